#pragma once

#include <optional>

#include "semantics/slot_state.h"
#include "semantics/viewport.h"

namespace rectify {

// What a pass draws into. A secondary command buffer may know neither field.
struct Target {
  Box area = kEverything;
  VkExtent2D size{};

  bool sizeIsKnown() const { return size.width != 0; }
};

struct DerivedSlot {
  Placement placement;
  // The render area, and the viewport's box where clipping would not keep to it.
  Box clip;
  // The application's scissor, or what stands in for it.
  Box scissor;

  VkRect2D driverScissor() const { return rectOf(intersect(scissor, clip)); }
  Box visible() const { return intersect(intersect(scissor, clip), placement.box); }
};

// The slot whose state serves a primitive sent to `slot`.
inline uint32_t servingSlot(const Profile& profile, const DrawState& state, uint32_t slot) {
  return profile.missingViewportUsesSlotZero && !state.viewports.has(slot) ? 0 : slot;
}

// The stored viewport of a slot or the profile's default; none if the slot is disabled.
std::optional<VkViewport> wantedViewport(const Profile& profile, const DrawState& state, const Target& target,
                                         uint32_t slot);

// The one place where stored state becomes driver state. `spills` says that primitives can cover pixels outside the
// clip volume, as wide points and lines do.
DerivedSlot deriveSlot(const Rules& rules, const DrawState& state, const Target& target, bool spills, uint32_t slot);

// R10: the pixels that vkCmdClearAttachments may touch.
Box clearBounds(const Rules& rules, const DrawState& state, const Target& target);

}  // namespace rectify
