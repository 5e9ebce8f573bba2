#pragma once

#include "semantics/viewport.h"

// Filters for the values that no rule changes, which nearly all real ones are. They state no rule: each takes a range
// well inside what the rules allow, and leaves the rest to them. Unit tests hold them to that.
namespace rectify {

// Whole pixels, not empty, with no negative or very large origin, and with depths in 0..1. Only flip_y changes these.
class UnchangedViewports {
 public:
  explicit UnchangedViewports(const SlotRules& rules)
      : takesAny_(!rules.dialect.halfPixel && rules.limits.negativeHeight != VK_FALSE),
        takesEqualDepths_(rules.profile.reversedDepth != ReversedDepth::Widened),
        takesFallingDepths_(rules.profile.reversedDepth == ReversedDepth::Kept) {
    const RectifyLimits& limits = rules.limits;
    // Halves, because an origin and a size add up to an edge.
    const float largest = std::min({limits.maxWidth, limits.maxHeight, limits.highestEdge / 2, -limits.lowestEdge / 2,
                                    rules.profile.highestEdge / 2, -rules.profile.lowestEdge / 2});
    largest_ = RectVector(largest).truncated();
    takesAny_ &= largest >= 1;
    // A negative height can give a negative corner, which feature level 9 refuses.
    if (!rules.profile.wholePixelViewports && !rules.profile.refusesNegativeHeight)
      eitherSign_ = RectVector(0, 0, 0, -0.0F);
  }

  bool includeAny() const { return takesAny_; }

  // For when includeAny() holds.
  RECTIFY_ALWAYS_INLINE bool include(const VkViewport& viewport) const {
    const RectVector rect = rectVectorOf(viewport).magnitudes(eitherSign_);
    if (!(rect.truncated().clamped(RectVector(0, 0, 1, 1), largest_) == rect)) return false;
    const uint32_t min = bitsOf(viewport.minDepth);
    const uint32_t max = bitsOf(viewport.maxDepth);
    if (RECTIFY_UNLIKELY(min >= max)) return min <= bitsOf(1) && (min == max ? takesEqualDepths_ : takesFallingDepths_);
    return max <= bitsOf(1);
  }

 private:
  // Floats from 0 up order like their bit patterns. Negative ones and NaNs have larger patterns than 1 has.
  static uint32_t bitsOf(const float& value) {
    uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
  }

  RectVector largest_;
  RectVector eitherSign_;
  bool takesAny_;
  bool takesEqualDepths_;
  bool takesFallingDepths_;
};

// Not empty, and inside a box that was cut to non-negative edges.
class UnchangedScissors {
 public:
  UnchangedScissors() : UnchangedScissors(Box{}) {}
  explicit UnchangedScissors(const Box& box)
      : least_(static_cast<float>(box.left), static_cast<float>(box.top), 1, 1),
        farthest_(static_cast<float>(box.right), static_cast<float>(box.bottom), static_cast<float>(box.right),
                  static_cast<float>(box.bottom)) {}

  // For at least one.
  RECTIFY_ALWAYS_INLINE bool include(const VkRect2D* first, const VkRect2D* end) const {
    // An extent that wrapped is negative here.
    RectVector lowest = RectVector::ofIntegers(first);
    RectVector farthest = lowest.edges();
    while (++first != end) {
      const RectVector rect = RectVector::ofIntegers(first);
      lowest = least(lowest, rect);
      farthest = greatest(farthest, rect.edges());
    }
    return RectVector::areInOrder(least_, lowest, farthest, farthest_);
  }

  bool operator==(const UnchangedScissors& other) const {
    return least_ == other.least_ && farthest_ == other.farthest_;
  }

 private:
  RectVector least_;
  RectVector farthest_;
};

}  // namespace rectify
