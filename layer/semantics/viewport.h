#pragma once

#include "semantics/box.h"
#include "semantics/rules.h"
#include "support/compiler.h"

namespace rectify {

// Vulkan has no empty viewport, so a disabled slot pairs this one with an empty scissor.
inline constexpr VkViewport kDisabledViewport{0, 0, 1, 1, 0, 1};

// This one draws nothing whatever the scissor is.
inline constexpr VkViewport kFarViewport{-2048, -2048, 1, 1, 0, 1};

enum class Fit : uint8_t { Exact, OverLimit, Unflipped, Rounded };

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

RECTIFY_ALWAYS_INLINE Integers floored(Floats values) {
  // A comparison that holds gives -1.
  return __builtin_convertvector(values, Integers) + (truncated(values) > values);
}

// Left, top, right and bottom. A negative size goes to the near edge, and leaves the far one at the origin.
RECTIFY_ALWAYS_INLINE Floats orderedEdgesOf(Floats fields) {
  const Floats sizes = __builtin_shufflevector(fields, fields, 2, 3, 2, 3);
  const Integers takesSize = (sizes < 0) ^ Integers { 0, 0, -1, -1 };
  return __builtin_shufflevector(fields, fields, 0, 1, 0, 1) +
         std::bit_cast<Floats>(std::bit_cast<Integers>(sizes) & takesSize);
}

// R5. These are for a viewport that passed R8.
RECTIFY_ALWAYS_INLINE Integers boxEdgesOf(ViewportBox kind, Floats fields) {
  if (kind == ViewportBox::Floored && !anyIsNegative(std::bit_cast<Words>(fields))) [[likely]]
    return __builtin_convertvector(edgesOf(fields), Integers);
  const Floats edges = orderedEdgesOf(fields);
  if (kind == ViewportBox::Floored) return floored(edges);
  // The floor of the mirror image is the mirror image of the ceiling.
  constexpr Integers kMirrored{0, 0, -1, -1};
  return (floored(edges * Floats{1, 1, -1, -1}) ^ kMirrored) - kMirrored;
}

inline Box boxOf(Floats fields) { return std::bit_cast<Box>(boxEdgesOf(ViewportBox::Floored, fields)); }
inline Box enclosingBoxOf(Floats fields) { return std::bit_cast<Box>(boxEdgesOf(ViewportBox::Enclosing, fields)); }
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

// Gives a viewport's depths to `change` in the first two lanes, and takes them back from there.
template <typename Change>
RECTIFY_ALWAYS_INLINE void changeDepths(VkViewport& viewport, Change change) {
  uint64_t pair = 0;
  auto* const depths = reinterpret_cast<char*>(&viewport) + sizeof(Floats);
  std::memcpy(&pair, depths, sizeof pair);
  const Floats changed = change(std::bit_cast<Floats>(Halves{pair, 0}));
  std::memcpy(depths, &changed, sizeof pair);
}

// Direct3D 9 has no empty or falling range of depths. Its getter gives this much.
inline Floats raisedDepths(Floats depths) {
  const Floats lower = __builtin_shufflevector(depths, depths, 0, 0, 0, 0);
  return depths <= lower ? lower + Floats{0, 0.001F} : depths;
}

inline Floats clampedDepths(Floats depths) { return least(greatest(depths, Floats{}), Floats{} + 1); }

// What Direct3D 9 draws with.
void widenDepths(VkViewport& viewport);

// The steps of place(). They are all that a moderate viewport needs.
RECTIFY_ALWAYS_INLINE Floats fieldsInForce(const Profile& profile, const VkViewport& viewport) {
  if (profile.wholePixelViewports) [[unlikely]]
    return truncated(fieldsOf(viewport));
  return fieldsOf(viewport);
}

RECTIFY_ALWAYS_INLINE bool clipsToBox(const Rules& rules, Floats fields) {
  return !rules.options.halfPixel &&
         (rules.profile.box != ViewportBox::Floored || allHold(fields == truncated(fields)));
}

RECTIFY_ALWAYS_INLINE Floats moved(const Options& options, Floats fields) {
  if (options.flipY) fields = flipped(fields);
  return options.halfPixel ? fields + Floats{0.5F, 0.5F, 0, 0} : fields;
}

// For a viewport that passed R8.
inline Placement place(const Rules& rules, const VkViewport& viewport) {
  Placement placement;
  Floats fields = fieldsInForce(rules.profile, viewport);
  if (fields[2] == 0 || fields[3] == 0) return placement;

  placement.box = std::bit_cast<Box>(boxEdgesOf(rules.profile.box, fields));
  placement.clipsToBox = clipsToBox(rules, fields);
  fields = moved(rules.options, fields);
  copyWith(placement.viewport, viewport, fields);
  if (rules.profile.reversedDepth == ReversedDepth::Widened) widenDepths(placement.viewport);
  if (!allHold((fields >= rules.leastFields) & (fields <= rules.largestField))) [[unlikely]]
    fitToDevice(rules.limits, placement);
  // The device's own rounding is the nearest result.
  if (!rules.limits.keepsFractions && placement.fit == Fit::Exact && !allHold(fields == truncated(fields)))
    placement.fit = Fit::Rounded;
  return placement;
}

constexpr VkViewport wholeTargetViewport(const VkExtent2D& size) {
  return {0, 0, static_cast<float>(size.width), static_cast<float>(size.height), 0, 1};
}

}  // namespace rectify
