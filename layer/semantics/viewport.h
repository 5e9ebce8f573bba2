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

// R5. For a viewport that passed R8.
inline Box boxOf(const VkViewport& viewport) {
  using Integers [[gnu::vector_size(16)]] = int32_t;
  const Floats edges{viewport.x, viewport.y, viewport.x + viewport.width, viewport.y + viewport.height};
  const auto truncated = __builtin_convertvector(edges, Integers);
  // A comparison that holds gives -1.
  const Integers floors = truncated + (__builtin_convertvector(truncated, Floats) > edges);
  return {floors[0], std::min(floors[1], floors[3]), floors[2], std::max(floors[1], floors[3])};
}

constexpr VkViewport flipped(VkViewport viewport) {
  viewport.y += viewport.height;
  viewport.height = -viewport.height;
  return viewport;
}

inline VkViewport oriented(const Options& options, const VkViewport& viewport) {
  return options.flipY ? flipped(viewport) : viewport;
}

// Both are for a viewport that passed R8.
Placement placeAny(const Rules& rules, VkViewport viewport);
[[gnu::always_inline]] inline Placement place(const Rules& rules, const VkViewport& viewport) {
  if (!rules.plainViewports.include(viewport)) return placeAny(rules, viewport);
  return {oriented(rules.options, viewport), boxOf(viewport), true};
}

constexpr VkViewport wholeTargetViewport(const VkExtent2D& size) {
  return {0, 0, static_cast<float>(size.width), static_cast<float>(size.height), 0, 1};
}

}  // namespace rectify
