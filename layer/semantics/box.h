#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "semantics/rect_vector.h"

namespace rectify {

// Pixels as half-open edges: unlike offset and extent, these intersect without overflow.
struct Box {
  int32_t left = 0;
  int32_t top = 0;
  int32_t right = 0;
  int32_t bottom = 0;

  constexpr bool empty() const { return right <= left || bottom <= top; }
  constexpr bool operator==(const Box& other) const {
    return left == other.left && top == other.top && right == other.right && bottom == other.bottom;
  }
};

// No target is larger, and some drivers keep only 16 bits of a scissor's edge.
inline constexpr Box kEverything{0, 0, 32767, 32767};

constexpr Box intersect(const Box& a, const Box& b) {
  return {std::max(a.left, b.left), std::max(a.top, b.top), std::min(a.right, b.right), std::min(a.bottom, b.bottom)};
}

constexpr Box unite(const Box& a, const Box& b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return {std::min(a.left, b.left), std::min(a.top, b.top), std::max(a.right, b.right), std::max(a.bottom, b.bottom)};
}

constexpr bool contains(const Box& outer, const Box& inner) {
  return inner.empty() || (inner.left >= outer.left && inner.top >= outer.top && inner.right <= outer.right &&
                           inner.bottom <= outer.bottom);
}

constexpr bool samePixels(const Box& a, const Box& b) { return a == b || (a.empty() && b.empty()); }

// Whether Vulkan forbids a rect for this axis, which is where R6 has a say.
constexpr bool overflows(int32_t offset, uint32_t extent) { return int64_t{offset} + extent > INT32_MAX; }

// R6: offset + extent saturates. An extent of 2^31 or more is a negative size that wrapped, and is empty; but offset 0
// with UINT32_MAX means everything.
constexpr int32_t farEdge(int32_t offset, uint32_t extent) {
  if (RECTIFY_UNLIKELY(extent > INT32_MAX)) return offset == 0 && extent == UINT32_MAX ? INT32_MAX : offset;
  return overflows(offset, extent) ? INT32_MAX : offset + static_cast<int32_t>(extent);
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

// An edge beyond 2^24 is rounded, which no intersection with a render area shows.
inline RectVector edgesOf(const Box& box) { return RectVector::ofIntegers(&box); }

RECTIFY_ALWAYS_INLINE RectVector edgesOf(const VkRect2D& rect) {
  // Floats hold these sums exactly, and R6 has no say in them.
  constexpr float kLargest = 1 << 23;
  const RectVector fields = RectVector::ofIntegers(&rect);
  const bool isOrdinary = fields.clamped(RectVector(0), RectVector(kLargest)) == fields;
  return RECTIFY_LIKELY(isOrdinary) ? fields.edges() : edgesOf(boxOf(rect));
}

// Beyond every target, and within an int32_t.
inline constexpr float kFarthestEdge = 0x1p30F;

inline Box boxOf(RectVector wholeEdges) {
  Box box;
  wholeEdges.clamped(RectVector(-kFarthestEdge), RectVector(kFarthestEdge)).storeAsIntegers(&box);
  return box;
}

// Compares bit patterns, so that a NaN equals itself.
template <typename T>
RECTIFY_ALWAYS_INLINE bool sameBits(const T& a, const T& b) {
  const auto* first = reinterpret_cast<const unsigned char*>(&a);
  const auto* second = reinterpret_cast<const unsigned char*>(&b);
  // Rects and viewports that differ mostly do so in their origin.
  constexpr size_t kOrigin = std::min<size_t>(sizeof(T), 8);
  return std::memcmp(first, second, kOrigin) == 0 &&
         std::memcmp(first + kOrigin, second + kOrigin, sizeof(T) - kOrigin) == 0;
}

}  // namespace rectify
