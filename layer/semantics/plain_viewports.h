#pragma once

#include <span>

#include "semantics/box.h"
#include "semantics/profile.h"
#include "semantics/vectors.h"
#include "support/compiler.h"

namespace rectify {

// Recognises, in few instructions, the viewports that R8 accepts and that no rule but flip_y changes: whole pixels, not
// empty, with no negative or very large corner, and with depths in 0..1. Nearly all real ones are such.
//
// Moderate viewports may also have fractions and negative corners. R7, R8, R11 and the rules for depths leave them
// alone.
class PlainViewports {
 public:
  // Includes none.
  PlainViewports() = default;

  // No field may pass `largest`.
  PlainViewports(const Profile& profile, float largest, bool halfPixel, bool keepsFractions) {
    if (!(largest >= 2)) return;
    // The margin is for half_pixel, and for R8's highest edge.
    if (keepsFractions) mostFields_ = Floats{} + (largest - 1);
    magnitudeMask_ = profile.wholePixelViewports ? ~Words{} : ~Words{1U << 31U, 1U << 31U, 0, 1U << 31U};
    takesEqualDepths_ = profile.reversedDepth != ReversedDepth::Widened;
    takesFallingDepths_ = profile.reversedDepth == ReversedDepth::Kept;
    if (halfPixel) return;
    rangeMask_ = Words{} + (std::bit_floor(static_cast<uint32_t>(largest)) - 1);
    // A negative height can give a negative corner, which feature level 9 refuses.
    signMask_ = Words{~0U, ~0U, ~0U, profile.wholePixelViewports ? ~0U : ~0U >> 1U};
  }

  RECTIFY_ALWAYS_INLINE bool include(std::span<const VkViewport> viewports) const {
    // Adding this leaves a field, less the least that it may be, as an integer in the low bits. Only a whole number in
    // range is the same after the way back.
    constexpr Floats kShift = 0x1p23F - Floats{0, 0, 1, 1};
    for (const VkViewport& v : viewports) {
      const Words fields = leadingWordsOf<Words>(v) & signMask_;
      const Words integers = std::bit_cast<Words>(std::bit_cast<Floats>(fields) + kShift) & rangeMask_;
      const auto back = std::bit_cast<Words>(std::bit_cast<Floats>(integers | exponents_) - kShift);
      if (!allHold(back == fields) || !includeDepths(bits(v.minDepth), bits(v.maxDepth))) return false;
    }
    return true;
  }

  RECTIFY_ALWAYS_INLINE bool include(const VkViewport& viewport) const { return include({&viewport, 1}); }

  RECTIFY_ALWAYS_INLINE bool isModerate(const VkViewport& viewport) const {
    const auto magnitudes = std::bit_cast<Floats>(leadingWordsOf<Words>(viewport) & magnitudeMask_);
    return allHold((magnitudes >= Floats{0, 0, 1, 1}) & (magnitudes <= mostFields_)) &&
           includeDepths(bits(viewport.minDepth), bits(viewport.maxDepth));
  }

 private:
  // Floats from 0 up order like their bit patterns; negative ones and NaNs have larger patterns than 1 has.
  static uint32_t bits(const float& value) {
    uint32_t pattern = 0;
    std::memcpy(&pattern, &value, sizeof pattern);
    return pattern;
  }

  RECTIFY_ALWAYS_INLINE bool includeDepths(uint32_t min, uint32_t max) const {
    if (min < max) [[likely]]
      return max <= bits(1);
    return min <= bits(1) && (min == max ? takesEqualDepths_ : takesFallingDepths_);
  }

  // With these, every width reads as 0.
  Words signMask_{};
  Words rangeMask_{};
  // In memory, since as a constant GCC 14 builds it anew for each call.
  Words exponents_ = Words{} + std::bit_cast<uint32_t>(0x1p23F);
  Words magnitudeMask_{};
  Floats mostFields_{};
  bool takesEqualDepths_ = false;
  bool takesFallingDepths_ = false;
};

}  // namespace rectify
