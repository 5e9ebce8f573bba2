#pragma once

#include <optional>

#include "semantics/short_box.h"
#include "semantics/slot_state.h"
#include "semantics/viewport.h"
#include "support/compiler.h"

namespace rectify {

// What a pass draws into. A secondary command buffer may know neither field.
struct Target {
  Box area = kEverything;
  VkExtent2D size{};

  bool sizeIsKnown() const { return size.width != 0; }
};

// The slot whose state serves a primitive sent to `slot`.
inline uint32_t servingSlot(const Profile& profile, const DrawState& state, uint32_t slot) {
  return profile.missingViewportUsesSlotZero && (slot >= profile.slots || !state.viewports.has(slot)) ? 0 : slot;
}

// The stored viewport of a slot or the profile's default; none if the slot is disabled.
inline std::optional<VkViewport> wantedViewport(const Profile& profile, const DrawState& state, const Target& target,
                                                uint32_t slot) {
  if (state.viewports.has(slot)) return state.viewports.items[slot];
  if (profile.defaultsToWholeTarget && target.sizeIsKnown()) return wholeTargetViewport(target.size);
  return std::nullopt;
}

RECTIFY_ALWAYS_INLINE Box wantedScissor(const Profile& profile, const DrawState& state, uint32_t slot) {
  if (!scissorTestIsOn(profile, state)) return kEverything;
  if (state.scissors.has(slot)) return state.scissors.box(slot);
  if (profile.oneScissorServesAll && state.scissors.set == 1) return state.scissors.box(0);
  return profile.defaultsToWholeTarget ? kEverything : Box{};
}

// Stored state becomes driver state in two steps, which are the one statement of R3 to R7 and R11: placeSlot() gives
// the viewport and what the scissor must be cut to, and cutScissor() cuts it.
struct PlacedSlot {
  Placement placement;
  // The render area, and the viewport's box where clipping would not keep to it.
  Box clip;
};

// `spills` says that primitives can cover pixels outside the clip volume, as wide points and lines do.
RECTIFY_ALWAYS_INLINE PlacedSlot placeSlot(const Rules& rules, const DrawState& state, const Target& target,
                                           bool spills, uint32_t slot) {
  slot = servingSlot(rules.profile, state, slot);
  VkViewport fallback;
  const VkViewport* viewport = &state.viewports.items[slot];
  if (!state.viewports.has(slot)) [[unlikely]] {
    // An empty viewport disables the slot (R7).
    viewport = &(fallback = wantedViewport(rules.profile, state, target, slot).value_or(VkViewport{}));
  }
  PlacedSlot placed{place(rules, *viewport), target.area};
  // Leaving the box out where it cannot matter spares the driver a scissor call for each new viewport.
  if (spills || !placed.placement.clipsToBox) placed.clip = intersect(target.area, placed.placement.box);
  return placed;
}

RECTIFY_ALWAYS_INLINE Box scissorOfSlot(const Profile& profile, const DrawState& state, uint32_t slot) {
  return wantedScissor(profile, state, servingSlot(profile, state, slot));
}

RECTIFY_ALWAYS_INLINE Words cutScissor(ShortBox scissor, ShortBox clip) {
  return intersect(scissor, clip).rectFields();
}

inline VkRect2D cutScissor(const Box& scissor, const Box& clip) {
  return std::bit_cast<VkRect2D>(cutScissor(ShortBox(scissor), ShortBox(clip)));
}

// The slots that may draw differently once those in `changed` have.
inline SlotMask withDependentSlots(const Profile& profile, SlotMask changed) {
  return profile.missingViewportUsesSlotZero && hasSlot(changed, 0) ? kAllSlots : changed;
}

// Both steps for one slot, for those who want to know its pixels.
struct DerivedSlot : PlacedSlot {
  // The application's scissor, or what stands in for it.
  Box scissor;

  Box visible() const { return intersect(intersect(scissor, clip), placement.box); }
};

DerivedSlot deriveSlot(const Rules& rules, const DrawState& state, const Target& target, uint32_t slot);

// R10: the pixels that vkCmdClearAttachments may touch.
inline Box clearBounds(const Rules& rules, const DrawState& state, const Target& target) {
  if (!rules.profile.clearsAreClipped) return target.area;
  const Box scissored = intersect(target.area, wantedScissor(rules.profile, state, 0));
  // The default viewport is the whole target, which cuts nothing even where its size is unknown.
  if (!state.viewports.has(0)) return scissored;
  return intersect(scissored, place(rules, state.viewports.items[0]).box);
}

}  // namespace rectify
