#pragma once

#include <utility>

#include "semantics/slot_state.h"

namespace rectify {

// What the driver holds of one array in one command buffer, and the calls that change it.
template <typename T>
class DriverArray {
 public:
  using Set = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, uint32_t, const T*);
  using SetWithCount = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, const T*);

  DriverArray(Set set, SetWithCount setWithCount) : set_(set), setWithCount_(setWithCount) {}

  SlotMask known() const { return held_.set; }

  void forget() {
    held_.set = 0;
    dynamicCount_ = 0;
  }

  // A change is use(), then put() for at least the unknown slots below the count, then send().
  void use(bool withCount) {
    if (std::exchange(withCount_, withCount) != withCount) forget();
  }

  void put(uint32_t slot, const T& value) {
    if (held_.has(slot) && sameBits(held_.items[slot], value)) return;
    held_.items[slot] = value;
    unsent_ |= SlotMask{1} << slot;
  }

  // Sends the span from the first slot that changed to the last. The WithCount form can only send all.
  void send(VkCommandBuffer handle, uint32_t count) {
    const SlotMask changed = std::exchange(unsent_, 0);
    held_.set |= changed;
    if (withCount_ && (changed != 0 || dynamicCount_ != count)) {
      dynamicCount_ = count;
      setWithCount_(handle, count, held_.items.data());
    } else if (changed != 0) {
      const auto first = static_cast<uint32_t>(std::countr_zero(changed));
      set_(handle, first, static_cast<uint32_t>(std::bit_width(changed)) - first, &held_.items[first]);
    }
  }

  // These two are for when the last send() had a count of 1.
  bool holdsInSlotZero(const T& value) const { return sameBits(held_.items[0], value); }
  void sendSlotZero(VkCommandBuffer handle, const T& value) {
    held_.items[0] = value;
    if (withCount_) return setWithCount_(handle, 1, held_.items.data());
    set_(handle, 0, 1, held_.items.data());
  }

 private:
  Set set_;
  SetWithCount setWithCount_;
  bool withCount_ = false;
  uint32_t dynamicCount_ = 0;
  SlotMask unsent_ = 0;
  SlotArray<T> held_;
};

}  // namespace rectify
