#pragma once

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

inline Floats fieldsOf(const VkViewport& viewport) { return leadingWordsOf<Floats>(viewport); }

// (x, y, x + width, y + height), summed as floats.
inline Floats edgesOf(Floats fields) {
  return fields + std::bit_cast<Floats>(originUnderSize(std::bit_cast<Words>(fields)));
}

// For values that fit an integer.
inline Floats truncated(Floats values) {
  return __builtin_convertvector(__builtin_convertvector(values, Integers), Floats);
}

// R5. For a viewport that passed R8.
[[gnu::always_inline]] inline Box boxOf(Floats fields) {
  const Floats edges = edgesOf(fields);
  // A comparison that holds gives -1.
  const Integers floors = __builtin_convertvector(edges, Integers) + (truncated(edges) > edges);
  return {floors[0], std::min(floors[1], floors[3]), floors[2], std::max(floors[1], floors[3])};
}

inline Box enclosingBoxOf(Floats fields) {
  const Box floored = boxOf(fields);
  // The floor of the mirror image is the mirror image of the ceiling.
  const Box mirrored = boxOf(-fields);
  return {floored.left, floored.top, -mirrored.right, -mirrored.top};
}

inline Box boxOf(const VkViewport& viewport) { return boxOf(fieldsOf(viewport)); }

// The height is added to y, and subtracted twice from itself.
inline Floats flipped(Floats fields) {
  return fields + __builtin_shufflevector(fields, fields, 3, 3, 3, 3) * Floats{0, 1, 0, -2};
}

inline VkViewport flipped(const VkViewport& viewport) {
  VkViewport result;
  copyWith(result, viewport, flipped(fieldsOf(viewport)));
  return result;
}

// R11: makes it the nearest that the device takes.
void fitToDevice(const Limits& limits, Placement& placement);
// Direct3D 9 has no empty or falling range of depths.
void widenDepths(VkViewport& viewport);

// For a viewport that passed R8.
[[gnu::always_inline]] inline Placement place(const Rules& rules, const VkViewport& viewport) {
  Placement placement;
  const Floats whole = truncated(fieldsOf(viewport));
  Floats fields = rules.profile.wholePixelViewports ? whole : fieldsOf(viewport);
  if (fields[2] == 0 || fields[3] == 0) return placement;

  const bool floors = rules.profile.box == ViewportBox::Floored;
  placement.box = floors ? boxOf(fields) : enclosingBoxOf(fields);
  placement.clipsToBox = !rules.options.halfPixel && (!floors || allHold(fields == whole));
  if (rules.options.flipY) fields = flipped(fields);
  if (rules.options.halfPixel) fields += Floats{0.5F, 0.5F, 0, 0};
  copyWith(placement.viewport, viewport, fields);
  if (rules.profile.reversedDepth == ReversedDepth::Widened && !(viewport.minDepth == 0 && viewport.maxDepth == 1)) {
    widenDepths(placement.viewport);
  }
  if (!allHold((fields >= rules.leastFields) & (fields <= rules.largestField))) [[unlikely]]
    fitToDevice(rules.limits, placement);
  return placement;
}

constexpr VkViewport wholeTargetViewport(const VkExtent2D& size) {
  return {0, 0, static_cast<float>(size.width), static_cast<float>(size.height), 0, 1};
}

}  // namespace rectify
