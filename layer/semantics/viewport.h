#pragma once

#include "semantics/options.h"

namespace rectify {

// Vulkan has no empty viewport, so a disabled slot pairs this one with an empty scissor.
inline constexpr VkViewport kDisabledViewport{0, 0, 1, 1, 0, 1};

// This one draws nothing whatever the scissor is.
inline constexpr VkViewport kFarViewport{-2048, -2048, 1, 1, 0, 1};

constexpr VkViewport wholeTargetViewport(const VkExtent2D& size) {
  return {0, 0, static_cast<float>(size.width), static_cast<float>(size.height), 0, 1};
}

enum class Fit : uint8_t { Exact, OverLimit, Unflipped, Rounded };

// One stored viewport, as the driver should have it.
struct Placement {
  VkViewport viewport = kDisabledViewport;
  // The edges of its box (R5).
  RectVector edges;
  // Clipping alone keeps a filled triangle inside the box.
  bool clipsToBox = false;
  Fit fit = Fit::Exact;

  Box box() const { return boxOf(edges); }
};

inline RectVector rectVectorOf(const VkViewport& viewport) { return RectVector::ofFloats(&viewport); }

// R7: a viewport with zero width or height disables its slot.
inline bool isEmpty(RectVector rect) { return !rect.magnitudes().hasArea(); }
inline bool isEmpty(const VkViewport& viewport) { return isEmpty(rectVectorOf(viewport)); }

// R5: the box runs from floor(x), floor(y) to floor(x + width), floor(y + height), summed as floats, with top and
// bottom in order. For a viewport that passed R8.
RECTIFY_ALWAYS_INLINE RectVector boxEdgesOf(RectVector rect, ViewportBox kind) {
  const RectVector edges = rect.edges().inOrder().clamped(RectVector(-kFarthestEdge), RectVector(kFarthestEdge));
  return kind == ViewportBox::Floored ? edges.floored() : edges.roundedOutwards();
}

inline Box boxOf(const VkViewport& viewport, ViewportBox kind = ViewportBox::Floored) {
  return boxOf(boxEdgesOf(rectVectorOf(viewport), kind));
}

// Direct3D 9 has no empty or falling range of depths. Its getter gives this much.
inline void raiseMaxDepth(VkViewport& viewport) {
  if (viewport.maxDepth <= viewport.minDepth) viewport.maxDepth = viewport.minDepth + 0.001F;
}

inline void clampDepths(VkViewport& viewport) {
  viewport.minDepth = std::clamp(viewport.minDepth, 0.0F, 1.0F);
  viewport.maxDepth = std::clamp(viewport.maxDepth, 0.0F, 1.0F);
}

// What Direct3D 9 draws with.
inline void widenDepths(VkViewport& viewport) {
  raiseMaxDepth(viewport);
  clampDepths(viewport);
}

// R11: whether the device takes a viewport of that origin and size.
RECTIFY_ALWAYS_INLINE bool isWithinLimits(const RectifyLimits& limits, RectVector rect) {
  return rect.edges().isWithin(RectVector(limits.lowestEdge), RectVector(limits.highestEdge)) &&
         rect.magnitudes().isNoLargerThan(RectVector::ofFloats(&limits)) &&
         (limits.negativeHeight != VK_FALSE || rect.isAtLeast(RectVector(-INFINITY, -INFINITY, 0, 0)));
}

// R11: the nearest to `placement` that the device takes.
Placement fitToDevice(const RectifyLimits& limits, Placement placement);

// For a viewport that passed R8.
RECTIFY_ALWAYS_INLINE Placement place(const SlotRules& rules, const VkViewport& viewport) {
  const Profile& profile = rules.profile;
  RectVector rect = rectVectorOf(viewport);
  if (RECTIFY_UNLIKELY(profile.wholePixelViewports)) rect = rect.truncated();
  if (RECTIFY_UNLIKELY(isEmpty(rect))) return {};

  const RectVector edges = boxEdgesOf(rect, profile.box);
  const bool clipsToBox =
      !rules.dialect.halfPixel && (profile.box == ViewportBox::Enclosing || rect == rect.truncated());
  if (rules.dialect.flipY) rect = rect.upsideDown();
  if (rules.dialect.halfPixel) rect = rect + RectVector(0.5F, 0.5F, 0, 0);
  VkViewport sent = viewport;
  rect.storeAsFloats(&sent);
  if (profile.reversedDepth == ReversedDepth::Widened) widenDepths(sent);
  if (RECTIFY_UNLIKELY(!isWithinLimits(rules.limits, rect))) {
    const Placement fitted = fitToDevice(rules.limits, {sent, edges});
    return {fitted.viewport, fitted.edges, false, fitted.fit};
  }
  // The device's own rounding is the nearest result.
  const bool isRounded = RECTIFY_UNLIKELY(rules.limits.fractions == VK_FALSE) && !(rect == rect.truncated());
  return {sent, edges, clipsToBox, isRounded ? Fit::Rounded : Fit::Exact};
}

}  // namespace rectify
