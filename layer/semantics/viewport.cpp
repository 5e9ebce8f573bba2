#include "semantics/viewport.h"

#include <cmath>

namespace rectify {
namespace {

float wholePart(float value) { return static_cast<float>(static_cast<int32_t>(value)); }

// R11 on one axis. Targets start at 0, so what lies before 0 is given up first. Returns whether anything was cut.
bool cutToLimits(float& start, float& size, float maxSize, const Limits& limits) {
  float low = std::min(start, start + size);
  float high = std::max(start, start + size);
  if (std::abs(size) <= maxSize && low >= limits.lowestEdge && high <= limits.highestEdge) return false;

  // Whole numbers add exactly, so rounding cannot push the far edge back over a limit.
  low = wholePart(std::clamp(low, limits.lowestEdge, limits.highestEdge));
  high = wholePart(std::clamp(high, limits.lowestEdge, limits.highestEdge));
  low = std::max(low, std::min(0.0F, high - maxSize));
  high = std::min(high, low + maxSize);
  start = size < 0 ? high : low;
  size = size < 0 ? low - high : high - low;
  return true;
}

}  // namespace

void widenDepths(VkViewport& viewport) {
  changeDepths(viewport, [](Floats depths) { return clampedDepths(raisedDepths(depths)); });
}

void fitToDevice(const Limits& limits, Placement& placement) {
  VkViewport& viewport = placement.viewport;
  if (viewport.height < 0 && !limits.negativeHeight) {
    viewport = flipped(viewport);
    placement.fit = Fit::Unflipped;
  }
  const bool cutX = cutToLimits(viewport.x, viewport.width, limits.maxWidth, limits);
  const bool cutY = cutToLimits(viewport.y, viewport.height, limits.maxHeight, limits);
  if (cutX || cutY) placement.fit = Fit::OverLimit;
  if (viewport.width == 0 || viewport.height == 0) placement = {.box = {}, .fit = placement.fit};
  placement.clipsToBox &= placement.fit == Fit::Exact;
}

}  // namespace rectify
