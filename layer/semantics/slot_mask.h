#pragma once

#include <bit>

#include "semantics/box.h"
#include "semantics/profile.h"
#include "semantics/vectors.h"
#include "support/compiler.h"

namespace rectify {

// Bit i stands for slot i.
using SlotMask = uint32_t;

constexpr SlotMask firstSlots(uint32_t count) { return (SlotMask{1} << std::min(count, kSlotCount)) - 1; }
inline constexpr SlotMask kAllSlots = firstSlots(kSlotCount);
constexpr bool areSlots(uint32_t first, uint32_t count) { return first < kSlotCount && count <= kSlotCount - first; }
constexpr bool hasSlot(SlotMask mask, uint32_t slot) { return ((mask >> slot) & 1U) != 0; }

template <typename Visit>
RECTIFY_ALWAYS_INLINE void forEachSlot(SlotMask mask, Visit visit) {
  for (; mask != 0; mask &= mask - 1) visit(static_cast<uint32_t>(std::countr_zero(mask)));
}

// The slots from `first` up to, and without, `end`.
struct SlotRange {
  size_t first = 0;
  size_t end = 0;

  bool empty() const { return first == end; }
  size_t count() const { return end - first; }
  SlotMask mask() const {
    if (first > kSlotCount || end > kSlotCount) __builtin_unreachable();
    return (SlotMask{1} << end) - (SlotMask{1} << first);
  }
};

// As sameBits(), in fewer instructions where the two are the same.
template <typename T>
RECTIFY_ALWAYS_INLINE bool sameVectors(const T& a, const T& b) {
  if (!allHold(leadingWordsOf<Words>(a) == leadingWordsOf<Words>(b))) return false;
  return std::memcmp(reinterpret_cast<const char*>(&a) + sizeof(Words),
                     reinterpret_cast<const char*>(&b) + sizeof(Words), sizeof(T) - sizeof(Words)) == 0;
}

// From the first slot in which two arrays differ to the last. `count` is not 0.
template <typename T>
RECTIFY_ALWAYS_INLINE SlotRange differingSlots(const T* a, const T* b, size_t count) {
  size_t first = 0;
  for (const T *x = a, *y = b; sameVectors(*x, *y); ++x, ++y) {
    if (++first == count) return {};
  }
  while (sameBits(a[count - 1], b[count - 1])) --count;
  return {first, count};
}

}  // namespace rectify
