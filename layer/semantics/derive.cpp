#include "semantics/derive.h"

namespace rectify {
namespace {

Box wantedScissor(const Profile& profile, const DrawState& state, uint32_t slot) {
  if (!scissorTestIsOn(profile, state)) return kEverything;
  if (state.scissors.has(slot)) return state.scissors.box(slot);
  if (profile.oneScissorServesAll && state.scissors.set == 1) return state.scissors.box(0);
  return profile.defaultsToWholeTarget ? kEverything : Box{};
}

}  // namespace

std::optional<VkViewport> wantedViewport(const Profile& profile, const DrawState& state, const Target& target,
                                         uint32_t slot) {
  if (state.viewports.has(slot)) return state.viewports.items[slot];
  if (profile.defaultsToWholeTarget && target.sizeIsKnown()) return wholeTargetViewport(target.size);
  return std::nullopt;
}

DerivedSlot deriveSlot(const Rules& rules, const DrawState& state, const Target& target, bool spills, uint32_t slot) {
  slot = servingSlot(rules.profile, state, slot);
  const auto viewport = wantedViewport(rules.profile, state, target, slot);
  const Placement placement = viewport ? place(rules, *viewport) : Placement{};
  // Leaving the box out where it cannot matter spares the driver a scissor call for each new viewport.
  const Box clip = placement.clipsToBox && !spills ? target.area : intersect(target.area, placement.box);
  return {placement, clip, wantedScissor(rules.profile, state, slot)};
}

Box clearBounds(const Rules& rules, const DrawState& state, const Target& target) {
  if (!rules.profile.clearsAreClipped) return target.area;
  const Box scissored = intersect(target.area, wantedScissor(rules.profile, state, 0));
  // The default viewport is the whole target, which cuts nothing even where its size is unknown.
  if (!state.viewports.has(0)) return scissored;
  return intersect(scissored, place(rules, state.viewports.items[0]).box);
}

}  // namespace rectify
