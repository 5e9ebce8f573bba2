#pragma once

#include <utility>

#include "semantics/slot_state.h"
#include "support/compiler.h"

namespace rectify {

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

  // A change is put() for at least the unknown slots below the count, then one of the two ways to send.
  RECTIFY_ALWAYS_INLINE void put(uint32_t slot, const T& value) {
    if (held_.has(slot) && sameBits(held_.items[slot], value)) return;
    held_.items[slot] = value;
    unsent_ |= SlotMask{1} << slot;
  }

  // Sends the span from the first slot that changed to the last.
  RECTIFY_ALWAYS_INLINE void send(VkCommandBuffer handle) {
    if (unsent_ == 0) return;
    const SlotMask changed = takeUnsent();
    const auto first = static_cast<uint32_t>(std::countr_zero(changed));
    set_(handle, first, static_cast<uint32_t>(std::bit_width(changed)) - first, &held_.items[first]);
  }

  // This form can only send all.
  RECTIFY_NOINLINE void sendWithCount(VkCommandBuffer handle, uint32_t count, bool plainToo) {
    if (takeUnsent() == 0 && dynamicCount_ == count) return;
    if (plainToo) set_(handle, 0, count, held_.items.data());
    dynamicCount_ = count;
    setWithCount_(handle, count, held_.items.data());
  }

  // For slots that are known, and known to change: write them, then resend() them in the form last used.
  T* knownSlots() { return held_.items.data(); }
  RECTIFY_ALWAYS_INLINE void resend(VkCommandBuffer handle, SlotRange range) {
    if (dynamicCount_ != 0) return setWithCount_(handle, dynamicCount_, held_.items.data());
    set_(handle, static_cast<uint32_t>(range.first), static_cast<uint32_t>(range.count()), &held_.items[range.first]);
  }

  // For the plain form, with values that need no change.
  RECTIFY_ALWAYS_INLINE void passOn(VkCommandBuffer handle, uint32_t count, const T* values) const {
    set_(handle, 0, count, values);
  }

  // Like resend(), after slot 0 has been copied to the slots from `from` up to `end`.
  RECTIFY_NOINLINE void repeatSlotZero(VkCommandBuffer handle, size_t from, size_t end) {
    const T value = held_.items[0];
    const auto fields = leadingWordsOf<Words>(value);
#pragma GCC unroll 4
    for (size_t slot = from; slot < end; ++slot) copyWith(held_.items[slot], value, fields);
    resend(handle, {0, end});
  }

 private:
  SlotMask takeUnsent() {
    held_.set |= unsent_;
    return std::exchange(unsent_, 0);
  }

  Set set_;
  SetWithCount setWithCount_;
  // 0 while the plain form is in use.
  uint32_t dynamicCount_ = 0;
  SlotMask unsent_ = 0;
  SlotArray<T> held_;
};

}  // namespace rectify
