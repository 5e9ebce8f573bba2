#pragma once

#include "semantics/slot_state.h"

namespace rectify {

// What a pass draws into. A secondary command buffer may know neither field.
struct Target {
  Box area = kEverything;
  VkExtent2D size{};

  bool sizeIsKnown() const { return size.width != 0; }
};

// R4: the slot whose state serves a primitive sent to `slot`.
inline uint32_t servingSlot(const Profile& profile, const DrawState& state, uint32_t slot) {
  return profile.missingViewportUsesSlotZero && (slot >= profile.slots || !state.viewports.has(slot)) ? 0 : slot;
}

// The slots that may draw differently once those in `changed` have.
inline SlotMask withDependentSlots(const Profile& profile, SlotMask changed) {
  return profile.missingViewportUsesSlotZero && hasSlot(changed, 0) ? kAllSlots : changed;
}

// The slots whose scissor may differ once those in `changed` have, with the set ones `before` and `after` that. The
// first scissor may turn the test on, and one alone may serve all slots.
inline SlotMask withDependentScissors(const Profile& profile, SlotMask changed, SlotMask before, SlotMask after) {
  const bool oneServesAll = profile.oneScissorServesAll && (before == 1 || after == 1);
  return changed != 0 && (before == 0 || after == 0 || oneServesAll) ? kAllSlots : changed;
}

// The stored viewport of a slot, or else the profile's default, or else an empty one, which disables the slot (R3).
RECTIFY_ALWAYS_INLINE VkViewport wantedViewport(const Profile& profile, const DrawState& state,
                                                const VkExtent2D& targetSize, uint32_t slot) {
  slot = servingSlot(profile, state, slot);
  if (state.viewports.has(slot)) return state.viewports.items[slot];
  return profile.defaultsToWholeTarget ? wholeTargetViewport(targetSize) : VkViewport{};
}

// The edges of a slot's stored scissor, or of what stands in for it.
RECTIFY_ALWAYS_INLINE RectVector wantedScissor(const Profile& profile, const DrawState& state, uint32_t slot) {
  slot = servingSlot(profile, state, slot);
  if (!scissorTestIsOn(profile, state)) return edgesOf(kEverything);
  if (profile.oneScissorServesAll && state.scissors.set == 1) slot = 0;
  if (state.scissors.has(slot)) return state.scissors.edges(slot);
  return profile.defaultsToWholeTarget ? edgesOf(kEverything) : RectVector();
}

// `spills` says that primitives can cover pixels outside the clip volume, as wide points and lines do. Otherwise
// clipping mostly keeps to the box anyway, and leaving it out spares the driver a scissor call for each new viewport.
inline bool needsBox(const Placement& placement, bool spills) { return spills || !placement.clipsToBox; }

// R5: a draw covers at most the scissor, the viewport's box and the render area. This gives the last two, and
// cutScissor() adds the first.
inline RectVector clipOf(const Placement& placement, RectVector area, bool spills) {
  return needsBox(placement, spills) ? intersect(area, placement.edges) : area;
}

RECTIFY_ALWAYS_INLINE VkRect2D cutScissor(RectVector scissor, RectVector clip) {
  const RectVector rect = intersect(scissor, clip).originAndSize();
  VkRect2D cut;
  (RECTIFY_LIKELY(rect.hasArea()) ? rect : RectVector()).storeAsIntegers(&cut);
  return cut;
}

inline VkRect2D cutScissor(const Box& scissor, const Box& clip) { return cutScissor(edgesOf(scissor), edgesOf(clip)); }

// One slot under all the rules, for those who want to know the pixels of a draw of any kind.
struct DerivedSlot {
  Placement placement;
  Box clip;
  // The application's scissor, or what stands in for it.
  Box scissor;

  Box visible() const { return intersect(scissor, clip); }
};

inline DerivedSlot deriveSlot(const SlotRules& rules, const DrawState& state, const Target& target, uint32_t slot) {
  const Placement placement = place(rules, wantedViewport(rules.profile, state, target.size, slot));
  return {placement, boxOf(clipOf(placement, edgesOf(target.area), true)),
          boxOf(wantedScissor(rules.profile, state, slot))};
}

// R10: the pixels that vkCmdClearAttachments may touch.
inline Box clearBounds(const SlotRules& rules, const DrawState& state, const Target& target) {
  if (!rules.profile.clearsAreClipped) return target.area;
  const DerivedSlot derived = deriveSlot(rules, state, target, 0);
  // The default viewport is the whole target, which cuts nothing even where its size is unknown.
  return state.viewports.has(0) ? derived.visible() : intersect(derived.scissor, target.area);
}

// R10: what the profile's own API, which has no render area, may clear of an attachment.
inline Box clearBoundsOfApi(const SlotRules& rules, const DrawState& state, VkExtent2D target, VkExtent2D attachment) {
  const bool endsAtTarget = rules.profile.clearsAreClipped && !state.viewports.has(0);
  return clearBounds(rules, state, {intersect(boxOf(attachment), endsAtTarget ? boxOf(target) : kEverything), target});
}

}  // namespace rectify
