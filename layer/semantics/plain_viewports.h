#pragma once

#include <array>
#include <bit>

#include "semantics/box.h"

namespace rectify {

// Recognises, in few instructions, the viewports that every profile accepts and at most flips: whole pixels, not
// empty, with no negative or very large edge, and with rising depths in 0..1. Nearly all real ones are such.
class PlainViewports {
 public:
  // Includes none.
  PlainViewports() = default;
  explicit PlainViewports(float largest) : lowest_{0, 0, 1, -largest}, highest_{largest, largest, largest, largest} {}

  bool include(const VkViewport& v) const {
    // Adding this pushes the fraction out of a float.
    constexpr float kRounder = 0x1.8p23F;
    const Fields fields{v.x, v.y, v.width, v.height};
    const auto good = (fields >= lowest_) & (fields <= highest_) & (fields + kRounder - kRounder == fields);
    const auto halves = std::bit_cast<std::array<uint64_t, 2>>(good);
    // Floats from 0 up order like their bit patterns; negative ones and NaNs have larger patterns than 1 has.
    return (halves[0] & halves[1]) == UINT64_MAX && (v.height > 0 || (v.height < 0 && v.y >= -v.height)) &&
           bits(v.minDepth) < bits(v.maxDepth) && bits(v.maxDepth) <= bits(1);
  }

 private:
  // GCC's and Clang's portable vectors.
  using Fields [[gnu::vector_size(16)]] = float;

  static uint32_t bits(float value) { return std::bit_cast<uint32_t>(value); }

  Fields lowest_{1, 1, 1, 1};
  Fields highest_{};
};

}  // namespace rectify
