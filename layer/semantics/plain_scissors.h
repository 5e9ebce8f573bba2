#pragma once

#include <span>

#include "semantics/box.h"
#include "semantics/vectors.h"
#include "support/compiler.h"

namespace rectify {

// Recognises, in few instructions, the scissors that R5 and R6 leave as they are: not empty, and inside a box.
class PlainScissors {
 public:
  PlainScissors() : PlainScissors(Box{}) {}

  // For a box that was cut to non-negative edges.
  explicit PlainScissors(const Box& box) {
    const auto [offset, extent] = rectOf(box);
    least_ = Words{static_cast<uint32_t>(offset.x), static_cast<uint32_t>(offset.y), 1, 1};
    headroom_ = 0x80000000U - Words{extent.width, extent.height, extent.width, extent.height};
  }

  RECTIFY_ALWAYS_INLINE bool include(std::span<const VkRect2D> rects) const {
    // What is under the least, or reaches past the box, has its sign bit set in one of the two terms.
    Words signs{};
    for (const VkRect2D& rect : rects) {
      const Words excess = leadingWordsOf<Words>(rect) - least_;
      signs |= excess | (excess + originUnderSize(excess) + headroom_);
    }
    return !anyIsNegative(signs);
  }

 private:
  Words least_;
  Words headroom_;
};

}  // namespace rectify
