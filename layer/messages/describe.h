#pragma once

#include <string>

#include "semantics/finding.h"
#include "semantics/slot_state.h"

// Vulkan values in the words of a message.
namespace rectify {

std::string describe(float value);
std::string describe(const VkViewport& viewport);
std::string describe(const VkRect2D& rect);
// In the form of a rect.
std::string describe(const Box& box);

template <typename T>
std::string describeSlot(const SlotArray<T>& array, uint32_t slot) {
  return array.has(slot) ? describe(array.items[slot]) : "unset";
}

std::string describeRange(uint32_t first, uint32_t count);

template <typename T>
std::string describeFault(const Finding& fault, uint32_t first, uint32_t count, const T* values) {
  if (fault.id == MessageId::SlotOutOfRange || fault.id == MessageId::NullArray) return describeRange(first, count);
  return "slot " + std::to_string(fault.slot) + " is " + describe(values[fault.slot - first]);
}

}  // namespace rectify
