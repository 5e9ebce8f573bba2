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

// Both are for a viewport that passed R8.
Placement placeAny(const Rules& rules, VkViewport viewport);
inline Placement place(const Rules& rules, const VkViewport& viewport) {
  if (!rules.plainViewports.include(viewport)) return placeAny(rules, viewport);
  return {rules.options.flipY ? flipped(viewport) : viewport, boxOf(viewport), true};
}

constexpr VkViewport wholeTargetViewport(const VkExtent2D& size) {
  return {0, 0, static_cast<float>(size.width), static_cast<float>(size.height), 0, 1};
}

}  // namespace rectify
