#include "recording/driver_slots.h"

#include "semantics/check.h"
#include "support/compiler.h"

namespace rectify {
namespace {

// For viewports that another command buffer may yet set. They draw nothing, and leave the scissors as they are.
constexpr ViewportArray kFarViewports = [] {
  ViewportArray array{.set = kAllSlots};
  array.items.fill(kFarViewport);
  return array;
}();

}  // namespace

bool DriverSlots::adopt(const Demand& demand) {
  const Demand before = std::exchange(demand_, demand);
  if (demand.form != before.form) forget();
  if (demand.spills != before.spills) viewports.stale = kAllSlots;
  if (demand.staticState == before.staticState && demand.viewportsMayFollow == before.viewportsMayFollow) return false;
  viewports.stale = scissors.stale = kAllSlots;
  return true;
}

DrawState DriverSlots::stateInForce(const Rules& rules, const SlotState& stored) const {
  const PipelineFacts& fixed = demand_.staticState != nullptr ? *demand_.staticState : kOrdinaryPipeline;
  const ViewportArray& dynamic = demand_.viewportsMayFollow ? kFarViewports : stored.viewports;
  return {fixed.holdsViewports(rules) ? fixed.staticViewports : dynamic,
          fixed.hasStaticScissors ? fixed.staticScissors : stored.scissors, stored.scissorTest};
}

template <typename T>
inline void DriverSlots::flush(VkCommandBuffer handle, Array<T>& own) {
  own.stale &= ~inUse_;
  if (own.isInherited) return;
  if (demand_.form == Demand::Form::Plain) return own.driver.send(handle);
  own.driver.sendWithCount(handle, count_, demand_.form == Demand::Form::Both);
}

RECTIFY_FLATTEN DriverSlots::Sent DriverSlots::send(VkCommandBuffer handle, const Rules& rules, const DrawState& state,
                                                    const Target& target) {
  // A scissor may be cut to its viewport, so it is out of date with that.
  Sent sent{stale() & inUse_};
  forEachSlot(viewports.stale & inUse_, [&](uint32_t slot) {
    const PlacedSlot placed = placeSlot(rules, state, target, demand_.spills, slot);
    viewports.driver.put(slot, placed.placement.viewport);
    setClip(slot, ShortBox(placed.clip), demand_.spills || !placed.placement.clipsToBox);
    if (placed.placement.fit != Fit::Exact) sent.misfits |= SlotMask{1} << slot;
  });
  flush(handle, viewports);
  forEachSlot(sent.derived, [&](uint32_t slot) {
    const Box scissor = scissorOfSlot(rules.profile, state, slot);
    scissors.driver.put(slot, std::bit_cast<VkRect2D>(cutScissor(ShortBox(scissor), clipOf(slot))));
    if (scissorPassesTarget(rules.profile, target, scissor) && state.scissors.has(slot))
      sent.pastTarget |= SlotMask{1} << slot;
  });
  flush(handle, scissors);
  return sent;
}

Box DriverSlots::widenedByDraw(Box reach, bool staysInViewport) const {
  forEachSlot(inUse_, [&](uint32_t slot) {
    const Box scissor = boxOf(scissors.driver[slot]);
    if (contains(reach, scissor)) return;
    reach =
        unite(reach, staysInViewport ? intersect(scissor, enclosingBoxOf(fieldsOf(viewports.driver[slot]))) : scissor);
  });
  return reach;
}

}  // namespace rectify
