#pragma once

#include <bit>
#include <cmath>

#include "semantics/box.h"
#include "semantics/rules.h"

namespace rectify {

// Vulkan has no empty viewport, so a disabled slot pairs this one with an empty scissor.
inline constexpr VkViewport kDisabledViewport{0, 0, 1, 1, 0, 1};

enum class Fit : uint8_t { Exact, OverLimit, Unflipped };

// One stored viewport, as the driver should have it.
struct Placement {
  VkViewport viewport = kDisabledViewport;
  Box box;
  // Clipping alone keeps a filled triangle inside the box.
  bool clipsToBox = false;
  Fit fit = Fit::Exact;
};

// For a viewport that passed R8.
Placement place(const Rules& rules, VkViewport viewport);

// R5. For a viewport that passed R8.
inline Box boxOf(const VkViewport& viewport) {
  const auto floor = [](float edge) {
    const auto truncated = static_cast<int32_t>(edge);
    return truncated - (static_cast<float>(truncated) > edge ? 1 : 0);
  };
  const int32_t y0 = floor(viewport.y);
  const int32_t y1 = floor(viewport.y + viewport.height);
  return {floor(viewport.x), std::min(y0, y1), floor(viewport.x + viewport.width), std::max(y0, y1)};
}

constexpr VkViewport flipped(VkViewport viewport) {
  viewport.y += viewport.height;
  viewport.height = -viewport.height;
  return viewport;
}

constexpr VkViewport wholeTargetViewport(const VkExtent2D& size) {
  return {0, 0, static_cast<float>(size.width), static_cast<float>(size.height), 0, 1};
}

// Recognises, in few instructions, the viewports that every profile accepts and that place() would at most flip:
// whole pixels, not empty, well inside the limits, with rising depths in 0..1.
class PlainViewports {
 public:
  explicit PlainViewports(const Rules& rules)
      : sizeLimit_(rules.options.halfPixel || !rules.limits.negativeHeight
                       ? 0
                       : bits(std::min({rules.limits.maxWidth, rules.limits.maxHeight, rules.limits.highestEdge / 2,
                                        float{kHighestEdge} / 2}))) {}

  bool include(const VkViewport& v) const {
    // Non-negative floats order like their bit patterns, and negative ones and NaNs have larger patterns than any
    // limit.
    constexpr uint32_t kMagnitude = 0x7FFFFFFF;
    return bits(v.x) <= sizeLimit_ && bits(v.y) <= sizeLimit_ && bits(v.width) - 1 < sizeLimit_ &&
           (bits(v.height) & kMagnitude) - 1 < sizeLimit_ && bits(v.minDepth) < bits(v.maxDepth) &&
           bits(v.maxDepth) <= bits(1) && isWhole(v.x) && isWhole(v.y) && isWhole(v.width) && isWhole(v.height) &&
           v.y + v.height >= 0;
  }

 private:
  static uint32_t bits(float value) { return std::bit_cast<uint32_t>(value); }
  static bool isWhole(float value) { return bits(static_cast<float>(static_cast<int32_t>(value))) == bits(value); }

  uint32_t sizeLimit_;
};

}  // namespace rectify
