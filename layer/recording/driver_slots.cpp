#include "recording/driver_slots.h"

#include "support/compiler.h"

namespace rectify {

constinit const ViewportArray DriverSlots::kFarViewports = [] {
  ViewportArray array{.set = kAllSlots};
  array.items.fill(kFarViewport);
  return array;
}();

void DriverSlots::adopt(const Demand& demand) {
  const Demand before = std::exchange(demand_, demand);
  if (demand.form != before.form) forget();
  if (demand.spills != before.spills) viewports.stale = kAllSlots;
  if (demand.staticState != before.staticState || demand.viewportsMayFollow != before.viewportsMayFollow)
    viewports.stale = scissors.stale = kAllSlots;
}

bool DriverSlots::agreesWithRules(const Rules& rules, const DrawState& state, const Target& target,
                                  SlotMask slots) const {
  bool agrees = true;
  forEachSlot(slots, [&](uint32_t slot) {
    const DerivedSlot derived = deriveSlot(rules, state, target, slot);
    const RectVector clip = clipOf(derived.placement, edgesOf(target.area), demand_.spills);
    const VkViewport& wanted = derived.placement.viewport;
    const VkViewport& held = viewports.driver[slot];
    // By value, since the sign of a zero does not matter.
    agrees &= rectVectorOf(held) == rectVectorOf(wanted) && held.minDepth == wanted.minDepth &&
              held.maxDepth == wanted.maxDepth && (slot != 0 || clipOfSlotZero_ == clip) &&
              sameBits(scissors.driver[slot], cutScissor(edgesOf(derived.scissor), clip));
  });
  return agrees;
}

Box DriverSlots::widenedByDraw(Box reach, bool staysInViewport) const {
  forEachSlot(inUse_, [&](uint32_t slot) {
    const Box scissor = boxOf(scissors.driver[slot]);
    if (contains(reach, scissor)) return;
    reach = unite(
        reach, staysInViewport ? intersect(scissor, boxOf(viewports.driver[slot], ViewportBox::Enclosing)) : scissor);
  });
  return reach;
}

}  // namespace rectify
