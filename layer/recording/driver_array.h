#pragma once

#include <utility>

#include "semantics/slot_state.h"

namespace rectify {

// The slots from `first` up to, and without, `end`.
struct SlotRange {
  size_t first = 0;
  size_t end = 0;
};

// What the driver holds of one array in one command buffer, and the calls that change it.
template <typename T>
class DriverArray {
 public:
  using Set = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, uint32_t, const T*);
  using SetWithCount = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, const T*);

  DriverArray(Set set, SetWithCount setWithCount) : set_(set), setWithCount_(setWithCount) {}

  const T& operator[](uint32_t slot) const { return held_.items[slot]; }
  uint32_t dynamicCount() const { return dynamicCount_; }

  void forget() {
    held_.set = 0;
    dynamicCount_ = 0;
  }

  // Gives the slot's bit if the driver has to be sent it.
  RECTIFY_ALWAYS_INLINE SlotMask put(uint32_t slot, const T& value) { return held_.put(slot, value); }
  // For writing slots that the driver is known to hold, with other values.
  T* heldValues() { return held_.items.data(); }

  // In the form that was last used. The one with a count can only send all.
  RECTIFY_ALWAYS_INLINE void send(VkCommandBuffer handle, SlotRange range) {
    if (RECTIFY_UNLIKELY(dynamicCount_ != 0)) return setWithCount_(handle, dynamicCount_, held_.items.data());
    sendWithoutCount(handle, range);
  }

  RECTIFY_ALWAYS_INLINE void sendWithoutCount(VkCommandBuffer handle, SlotRange range) {
    set_(handle, static_cast<uint32_t>(range.first), static_cast<uint32_t>(range.end - range.first),
         &held_.items[range.first]);
  }

  // Copies slot 0 to the slots of that range, which is not empty, and sends all up to its end.
  RECTIFY_NOINLINE void sendWithSlotZeroIn(VkCommandBuffer handle, SlotRange range) {
    const T value = held_.items[0];
    T* copy = &held_.items[range.first];
    do {
      std::memcpy(copy, &value, sizeof value);
    } while (++copy != held_.items.data() + range.end);
    send(handle, {0, range.end});
  }

  RECTIFY_NOINLINE void sendWithCount(VkCommandBuffer handle, uint32_t count, bool withoutCountToo) {
    if (withoutCountToo) set_(handle, 0, count, held_.items.data());
    dynamicCount_ = count;
    send(handle, {});
  }

 private:
  Set set_;
  SetWithCount setWithCount_;
  // 0 while the form without a count is in use.
  uint32_t dynamicCount_ = 0;
  SlotArray<T> held_;
};

}  // namespace rectify
