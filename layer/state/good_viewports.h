#pragma once

#include "semantics/viewport.h"
#include "support/compiler.h"

namespace rectify {

// Recognises, in few instructions, the viewports that R8 accepts in one profile and whose depths lie in 0..1.
class alignas(64) GoodViewports {
 public:
  constexpr GoodViewports() = default;
  constexpr explicit GoodViewports(const Profile& profile)
      : takesFallingDepths_(profile.reversedDepth != ReversedDepth::Rejected) {
    lowestEdges_.fill(profile.wholePixelViewports ? 0 : -profile.edgeRange);
    highestEdges_.fill(profile.edgeRange - 1);
  }

  RECTIFY_ALWAYS_INLINE bool include(const VkViewport& viewport) const {
    // No comparison holds for a NaN.
    const Floats edges = edgesOf(fieldsOf(viewport));
    if (!allHold((edges >= leadingWordsOf<Floats>(lowestEdges_)) & (edges <= leadingWordsOf<Floats>(highestEdges_))))
      return false;
    // Floats from 0 up order like their bit patterns, and all others have larger patterns than 1 has.
    const auto min = std::bit_cast<uint32_t>(viewport.minDepth);
    const auto max = std::bit_cast<uint32_t>(viewport.maxDepth);
    constexpr auto kOne = std::bit_cast<uint32_t>(1.0F);
    if (std::bit_cast<int32_t>(viewport.width) < 0 || max > kOne) return false;
    return min <= max || (min <= kOne && takesFallingDepths_);
  }

 private:
  std::array<float, 4> lowestEdges_{};
  std::array<float, 4> highestEdges_{};
  bool takesFallingDepths_ = false;
};

inline constexpr auto kGoodViewports = [] {
  std::array<GoodViewports, kProfiles.size()> all;
  for (const Profile& profile : kProfiles) all[profile.number] = GoodViewports(profile);
  return all;
}();

}  // namespace rectify
