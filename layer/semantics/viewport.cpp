#include "semantics/viewport.h"

namespace rectify {
namespace {

// R11 on one axis. Targets start at 0, so what lies before 0 is given up first.
void cutToLimits(float& start, float& size, float maxSize, const RectifyLimits& limits) {
  // Whole numbers add exactly, so rounding cannot push the far edge back over a limit.
  const auto wholeEdge = [&](float edge) {
    return static_cast<float>(static_cast<int32_t>(std::clamp(edge, limits.lowestEdge, limits.highestEdge)));
  };
  float low = wholeEdge(std::min(start, start + size));
  float high = wholeEdge(std::max(start, start + size));
  low = std::max(low, std::min(0.0F, high - maxSize));
  high = std::min(high, low + maxSize);
  start = size < 0 ? high : low;
  size = size < 0 ? low - high : high - low;
}

}  // namespace

RECTIFY_COLD RECTIFY_NOINLINE Placement fitToDevice(const RectifyLimits& limits, Placement placement) {
  VkViewport& viewport = placement.viewport;
  if (viewport.height < 0 && limits.negativeHeight == VK_FALSE) {
    rectVectorOf(viewport).upsideDown().storeAsFloats(&viewport);
    placement.fit = Fit::Unflipped;
  }
  if (!isWithinLimits(limits, rectVectorOf(viewport))) placement.fit = Fit::OverLimit;
  if (!isWithinLimits(limits, {viewport.x, 0, viewport.width, 0}))
    cutToLimits(viewport.x, viewport.width, limits.maxWidth, limits);
  if (!isWithinLimits(limits, {0, viewport.y, 0, viewport.height}))
    cutToLimits(viewport.y, viewport.height, limits.maxHeight, limits);
  return isEmpty(viewport) ? Placement{kDisabledViewport, RectVector(), false, placement.fit} : placement;
}

}  // namespace rectify
