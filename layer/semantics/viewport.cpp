#include "semantics/viewport.h"

#include <cmath>

namespace rectify {
namespace {

constexpr float kDirect3D9DepthStep = 0.001F;

float truncated(float value) { return static_cast<float>(static_cast<int32_t>(value)); }

void widenDepths(VkViewport& viewport) {
  if (viewport.maxDepth <= viewport.minDepth) viewport.maxDepth = viewport.minDepth + kDirect3D9DepthStep;
  viewport.minDepth = std::clamp(viewport.minDepth, 0.0F, 1.0F);
  viewport.maxDepth = std::clamp(viewport.maxDepth, 0.0F, 1.0F);
}

// R11 on one axis. Targets start at 0, so what lies before 0 is given up first. Returns whether anything was cut.
bool cutToLimits(float& start, float& size, float maxSize, const Limits& limits) {
  float low = std::min(start, start + size);
  float high = std::max(start, start + size);
  if (std::abs(size) <= maxSize && low >= limits.lowestEdge && high <= limits.highestEdge) return false;

  // Whole numbers add exactly, so rounding cannot push the far edge back over a limit.
  low = truncated(std::clamp(low, limits.lowestEdge, limits.highestEdge));
  high = truncated(std::clamp(high, limits.lowestEdge, limits.highestEdge));
  low = std::max(low, std::min(0.0F, high - maxSize));
  high = std::min(high, low + maxSize);
  start = size < 0 ? high : low;
  size = size < 0 ? low - high : high - low;
  return true;
}

bool isOnWholePixels(const VkViewport& v) {
  return truncated(v.x) == v.x && truncated(v.y) == v.y && truncated(v.width) == v.width &&
         truncated(v.height) == v.height;
}

}  // namespace

Placement placeAny(const Rules& rules, VkViewport viewport) {
  if (rules.profile.wholePixelViewports) {
    for (float* field : {&viewport.x, &viewport.y, &viewport.width, &viewport.height}) *field = truncated(*field);
  }
  if (viewport.width == 0 || viewport.height == 0) return {};
  if (rules.profile.reversedDepth == ReversedDepth::Widened) widenDepths(viewport);

  const Box box = boxOf(viewport);
  viewport = oriented(rules.options, viewport);
  if (rules.options.halfPixel) {
    viewport.x += 0.5F;
    viewport.y += 0.5F;
  }

  Fit fit = Fit::Exact;
  if (viewport.height < 0 && !rules.limits.negativeHeight) {
    viewport = flipped(viewport);
    fit = Fit::Unflipped;
  }
  const bool cutX = cutToLimits(viewport.x, viewport.width, rules.limits.maxWidth, rules.limits);
  const bool cutY = cutToLimits(viewport.y, viewport.height, rules.limits.maxHeight, rules.limits);
  if (cutX || cutY) fit = Fit::OverLimit;
  if (viewport.width == 0 || viewport.height == 0) return {.box = {}, .fit = fit};
  return {viewport, box, fit == Fit::Exact && !rules.options.halfPixel && isOnWholePixels(viewport), fit};
}

}  // namespace rectify
