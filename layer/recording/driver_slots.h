#pragma once

#include "dispatch/dispatch.h"
#include "objects/pipeline_facts.h"
#include "recording/calls.h"
#include "recording/driver_array.h"
#include "support/compiler.h"

namespace rectify {

// What the bound shaders ask of the arrays, other than a number of slots.
struct Demand {
  enum class Form : uint8_t { Plain, WithCount, Both };

  const PipelineFacts* staticState = nullptr;
  bool spills = false;
  Form form = Form::Plain;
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

  // The slots that were derived, and those of them of which there is something to say.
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
  // The slots whose clip is less than the render area.
  SlotMask boxed() const { return boxed_; }
  ShortBox clipOf(size_t slot) const { return ShortBox(clips_[slot]); }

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

  RECTIFY_ALWAYS_INLINE void setClip(size_t slot, ShortBox clip, bool isBoxed) {
    clips_[slot] = clip.packed();
    boxed_ = isBoxed ? boxed_ | SlotMask{1} << slot : boxed_ & ~(SlotMask{1} << slot);
  }

  // Returns whether other arrays are in force than before.
  bool adopt(const Demand& demand);
  // The stored arrays, or what the demand puts in their place.
  DrawState stateInForce(const Rules& rules, const SlotState& stored) const;
  // Brings the slots in use up to date.
  Sent send(VkCommandBuffer handle, const Rules& rules, const DrawState& state, const Target& target);
  // `reach`, with all that a draw could touch now.
  Box widenedByDraw(Box reach, bool staysInViewport) const;

  Array<VkViewport> viewports;
  Array<VkRect2D> scissors;

 private:
  template <typename T>
  void flush(VkCommandBuffer handle, Array<T>& own);

  Demand demand_;
  uint32_t count_ = 0;
  SlotMask inUse_ = 0;
  SlotMask boxed_ = 0;
  std::array<ShortBox::Packed, kSlotCount> clips_{};
};

}  // namespace rectify
