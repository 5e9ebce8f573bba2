#pragma once

#include "semantics/box.h"

namespace rectify {

inline constexpr uint32_t kSlotCount = 16;

// Bit i stands for slot i.
using SlotMask = uint32_t;

constexpr SlotMask firstSlots(uint32_t count) { return (SlotMask{1} << std::min(count, kSlotCount)) - 1; }
inline constexpr SlotMask kAllSlots = firstSlots(kSlotCount);
constexpr SlotMask slotsOfCall(uint32_t first, uint32_t count) {
  return firstSlots(first + count) & ~firstSlots(first);
}
constexpr bool areSlots(uint32_t first, uint32_t count) { return first < kSlotCount && count <= kSlotCount - first; }
constexpr bool hasSlot(SlotMask mask, uint32_t slot) { return ((mask >> slot) & 1U) != 0; }
// The number of slots up to the last that is in the mask.
inline uint32_t lengthOf(SlotMask mask) { return mask != 0 ? highestBit(mask) + 1 : 0; }

template <typename Visit>
RECTIFY_ALWAYS_INLINE void forEachSlot(SlotMask mask, Visit visit) {
  for (; mask != 0; mask &= mask - 1) visit(lowestBit(mask));
}

}  // namespace rectify
