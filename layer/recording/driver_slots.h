#pragma once

#include "dispatch/dispatch.h"
#include "objects/pipeline_facts.h"
#include "recording/calls.h"
#include "recording/driver_array.h"
#include "support/compiler.h"

namespace rectify {

// What the bound shaders ask of the arrays, other than a number of slots.
struct Demand {
  enum class Form : uint8_t { WithoutCount, WithCount, Both };

  const PipelineFacts* staticState = nullptr;
  bool spills = false;
  Form form = Form::WithoutCount;
  // None is set here, but they may come from another command buffer, so the scissors must not depend on them.
  bool viewportsMayFollow = false;

  bool operator==(const Demand&) const = default;
};

// The slots as the driver of one command buffer has them: which are out of date, and how to derive those and send what
// differs.
class DriverSlots {
 public:
  template <typename T>
  struct Array {
    DriverArray<T> driver;
    // The slots that must be derived before a draw may use them.
    SlotMask stale = kAllSlots;
    // After a change of device mask, the next call must reach the driver even if it repeats the last.
    bool mustBeSent = false;
    // The driver has it from another command buffer, so nothing is sent.
    bool isInherited = false;

    void forget() {
      driver.forget();
      stale = kAllSlots;
    }
  };

  // The slots that were derived, and those of them that need a message.
  struct Sent {
    SlotMask derived = 0;
    SlotMask misfits = 0;
    SlotMask pastTarget = 0;
  };

  explicit DriverSlots(const DeviceDispatch& next)
      : viewports{{next.CmdSetViewport, next.CmdSetViewportWithCount}},
        scissors{{next.CmdSetScissor, next.CmdSetScissorWithCount}} {}

  template <typename T>
  Array<T>& array() {
    if constexpr (kIsViewport<T>) {
      return viewports;
    } else {
      return scissors;
    }
  }

  const Demand& demand() const { return demand_; }
  uint32_t count() const { return count_; }
  SlotMask inUse() const { return inUse_; }
  SlotMask stale() const { return viewports.stale | scissors.stale; }
  // The slots whose scissor is cut to their viewport's box, and what slot 0's is cut to.
  SlotMask cutToViewport() const { return cutToViewport_; }
  RectVector clipOfSlotZero() const { return clipOfSlotZero_; }

  void use(uint32_t count) {
    count_ = count;
    inUse_ = (SlotMask{1} << count) - 1;
  }

  void forget() {
    viewports.forget();
    scissors.forget();
  }

  void outdate(const Profile& profile, SlotMask ofViewports, SlotMask ofScissors) {
    viewports.stale |= withDependentSlots(profile, ofViewports);
    scissors.stale |= withDependentSlots(profile, ofScissors);
  }

  void adopt(const Demand& demand);
  // The stored arrays, or what the demand puts in their place.
  DrawState stateInForce(const Rules& rules, const SlotState& stored) const {
    const DrawState state =
        demand_.staticState != nullptr ? demand_.staticState->stateOver(rules, stored) : drawStateOf(stored);
    const bool isFar = demand_.viewportsMayFollow && &state.viewports == &stored.viewports;
    return {isFar ? kFarViewports : state.viewports, state.scissors, state.scissorTest};
  }
  // Brings the slots in use up to date.
  template <bool HasOneSlot>
  Sent send(VkCommandBuffer handle, const Rules& rules, const DrawState& state, const Target& target);
  // Whether each of `slots` is as send() would make it.
  bool agreesWithRules(const Rules& rules, const DrawState& state, const Target& target, SlotMask slots) const;
  // `reach`, with all that a draw could touch now.
  Box widenedByDraw(Box reach, bool staysInViewport) const;

  Array<VkViewport> viewports;
  Array<VkRect2D> scissors;

 private:
  // For viewports that another command buffer may yet set. They draw nothing, and leave the scissors as they are.
  static const ViewportArray kFarViewports;

  template <typename T>
  void flush(VkCommandBuffer handle, Array<T>& own, SlotMask changed);

  Demand demand_;
  uint32_t count_ = 0;
  SlotMask inUse_ = 0;
  SlotMask cutToViewport_ = 0;
  // Those of the other slots are derived again, since they would add an eighth to the size of a command buffer.
  RectVector clipOfSlotZero_;
};

template <typename T>
RECTIFY_ALWAYS_INLINE void DriverSlots::flush(VkCommandBuffer handle, Array<T>& own, SlotMask changed) {
  if (RECTIFY_UNLIKELY(demand_.form != Demand::Form::WithoutCount)) {
    if ((changed != 0 || own.driver.dynamicCount() != count_) && !own.isInherited)
      own.driver.sendWithCount(handle, count_, demand_.form == Demand::Form::Both);
  } else if (changed != 0 && !own.isInherited) {
    own.driver.sendWithoutCount(handle, {lowestBit(changed), highestBit(changed) + 1});
  }
}

template <bool HasOneSlot>
RECTIFY_ALWAYS_INLINE DriverSlots::Sent DriverSlots::send(VkCommandBuffer handle, const Rules& rules,
                                                          const DrawState& state, const Target& target) {
  const SlotMask inUse = HasOneSlot ? 1 : inUse_;
  // A scissor may be cut to its viewport, so it is out of date with that.
  Sent sent{stale() & inUse};
  SlotMask changedViewports = 0;
  SlotMask changedScissors = 0;
  const auto derive = [&](uint32_t slot) {
    const SlotMask bit = SlotMask{1} << slot;
    RectVector clip = slot == 0 ? clipOfSlotZero_ : edgesOf(target.area);
    if ((viewports.stale & bit) != 0 || (slot != 0 && (cutToViewport_ & bit) != 0)) {
      const Placement placement = place(rules, wantedViewport(rules.profile, state, target.size, slot));
      changedViewports |= viewports.driver.put(slot, placement.viewport);
      clip = clipOf(placement, edgesOf(target.area), demand_.spills);
      if (slot == 0) clipOfSlotZero_ = clip;
      cutToViewport_ = needsBox(placement, demand_.spills) ? cutToViewport_ | bit : cutToViewport_ & ~bit;
      if (placement.fit != Fit::Exact) sent.misfits |= viewports.stale & bit;
    }
    const RectVector scissor = wantedScissor(rules.profile, state, slot);
    changedScissors |= scissors.driver.put(slot, cutScissor(scissor, clip));
    if (scissorPassesTarget(rules.profile, target.size, scissor) && state.scissors.has(slot)) sent.pastTarget |= bit;
  };
  if constexpr (HasOneSlot) {
    if (sent.derived != 0) derive(0);
  } else {
    forEachSlot(sent.derived, derive);
  }
  viewports.stale &= ~inUse;
  scissors.stale &= ~inUse;
  flush(handle, viewports, changedViewports);
  flush(handle, scissors, changedScissors);
  return sent;
}

}  // namespace rectify
