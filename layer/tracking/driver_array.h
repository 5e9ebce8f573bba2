#pragma once

#include <span>

#include "semantics/slot_state.h"

namespace rectify {

// What the driver holds of one array in one command buffer, and the calls that change it.
template <typename T>
class DriverArray {
 public:
  using Set = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, uint32_t, const T*);
  using SetWithCount = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, const T*);

  DriverArray(Set set, SetWithCount setWithCount) : set_(set), setWithCount_(setWithCount) {}

  void forget() {
    sent_.set = 0;
    dynamicCount_ = 0;
  }

  // Sends the span from the first slot that differs to the last. The WithCount form can only send all.
  void send(VkCommandBuffer handle, std::span<const T> wanted, bool withCount) {
    if (withCount != (dynamicCount_ != 0)) forget();
    const auto count = static_cast<uint32_t>(wanted.size());
    SlotMask changed = 0;
    for (uint32_t slot = 0; slot < count; ++slot) {
      if (sent_.has(slot) && sameBits(sent_.items[slot], wanted[slot])) continue;
      sent_.items[slot] = wanted[slot];
      changed |= SlotMask{1} << slot;
    }
    sent_.set |= changed;

    if (withCount && (changed != 0 || dynamicCount_ != count)) {
      dynamicCount_ = count;
      setWithCount_(handle, count, wanted.data());
    } else if (changed != 0) {
      const auto first = static_cast<uint32_t>(std::countr_zero(changed));
      set_(handle, first, static_cast<uint32_t>(std::bit_width(changed)) - first, &wanted[first]);
    }
  }

  // These two are for when the last send() was of one slot.
  bool holdsInSlotZero(const T& value) const { return sameBits(sent_.items[0], value); }
  void sendSlotZero(VkCommandBuffer handle, const T& value) {
    sent_.items[0] = value;
    if (dynamicCount_ != 0) [[unlikely]]
      return setWithCount_(handle, 1, sent_.items.data());
    set_(handle, 0, 1, sent_.items.data());
  }

 private:
  Set set_;
  SetWithCount setWithCount_;
  // 0 unless the last call was of the WithCount form.
  uint32_t dynamicCount_ = 0;
  SlotArray<T> sent_;
};

}  // namespace rectify
