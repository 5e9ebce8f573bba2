#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>

#include "support/compiler.h"

namespace rectify {

// Pixels as half-open edges: unlike offset and extent, these intersect without overflow.
struct Box {
  int32_t left = 0;
  int32_t top = 0;
  int32_t right = 0;
  int32_t bottom = 0;

  constexpr bool empty() const { return right <= left || bottom <= top; }
  constexpr bool operator==(const Box&) const = default;
};

inline constexpr int32_t kHighestEdge = 32767;

// No viewport reaches further (R8), and some drivers keep only 16 bits of a scissor edge.
inline constexpr Box kEverything{0, 0, kHighestEdge, kHighestEdge};

constexpr Box intersect(const Box& a, const Box& b) {
  return {std::max(a.left, b.left), std::max(a.top, b.top), std::min(a.right, b.right), std::min(a.bottom, b.bottom)};
}

constexpr Box unite(const Box& a, const Box& b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return {std::min(a.left, b.left), std::min(a.top, b.top), std::max(a.right, b.right), std::max(a.bottom, b.bottom)};
}

constexpr bool contains(const Box& outer, const Box& inner) {
  return inner.empty() || intersect(outer, inner) == inner;
}

constexpr bool samePixels(const Box& a, const Box& b) { return a == b || (a.empty() && b.empty()); }

// R6: the sum saturates, and an extent with its top bit set is a negative size that wrapped.
constexpr int32_t farEdge(int32_t offset, uint32_t extent) {
  constexpr int32_t kMax = std::numeric_limits<int32_t>::max();
  if (static_cast<int32_t>(extent) < 0) [[unlikely]] {
    return offset == 0 && extent == UINT32_MAX ? kMax : offset;
  }
  int32_t edge = 0;
  return __builtin_add_overflow(offset, static_cast<int32_t>(extent), &edge) ? kMax : edge;
}

constexpr Box boxOf(const VkRect2D& rect) {
  return {rect.offset.x, rect.offset.y, farEdge(rect.offset.x, rect.extent.width),
          farEdge(rect.offset.y, rect.extent.height)};
}

constexpr Box boxOf(const VkExtent2D& size) { return boxOf(VkRect2D{{0, 0}, size}); }

// For a box that was cut to non-negative edges.
constexpr VkRect2D rectOf(const Box& box) {
  if (box.empty()) return {};
  return {{box.left, box.top},
          {static_cast<uint32_t>(box.right - box.left), static_cast<uint32_t>(box.bottom - box.top)}};
}

// Bit patterns, so that a NaN equals itself and a comparison is a few integer instructions.
template <typename T>
RECTIFY_ALWAYS_INLINE bool sameBits(const T& a, const T& b) {
  if constexpr (sizeof(T) == 16 || sizeof(T) == 24) {
    // Word by word, which takes three instructions a word and mostly ends at the first.
    const auto same = [&](size_t word) {
      return std::memcmp(reinterpret_cast<const char*>(&a) + 8 * word, reinterpret_cast<const char*>(&b) + 8 * word,
                         8) == 0;
    };
    return same(0) && same(1) && (sizeof(T) == 16 || same(2));
  } else {
    return std::memcmp(static_cast<const void*>(&a), static_cast<const void*>(&b), sizeof(T)) == 0;
  }
}

// An assignment, with `fields` in place of the first four. It is two moves, where GCC makes six of a viewport.
template <typename T, typename Vector>
RECTIFY_ALWAYS_INLINE void copyWith(T& to, const T& from, Vector fields) {
  std::memcpy(&to, &fields, sizeof fields);
  if constexpr (sizeof(T) > sizeof fields) {
    std::memcpy(reinterpret_cast<char*>(&to) + sizeof fields, reinterpret_cast<const char*>(&from) + sizeof fields,
                sizeof(T) - sizeof fields);
  }
}

}  // namespace rectify
