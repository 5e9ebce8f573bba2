#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "semantics/profile.h"
#include "vk/chain.h"

// NVIDIA's per-viewport arrays must be as long as the viewport count, which the layer raises. They are filled up with
// values that change nothing.
namespace rectify {

inline constexpr VkViewportWScalingNV kNoWScaling{0, 0};
inline constexpr VkViewportSwizzleNV kNoSwizzle{
    VK_VIEWPORT_COORDINATE_SWIZZLE_POSITIVE_X_NV, VK_VIEWPORT_COORDINATE_SWIZZLE_POSITIVE_Y_NV,
    VK_VIEWPORT_COORDINATE_SWIZZLE_POSITIVE_Z_NV, VK_VIEWPORT_COORDINATE_SWIZZLE_POSITIVE_W_NV};
inline constexpr VkRect2D kNoExclusiveScissor{};
inline constexpr VkShadingRatePaletteEntryNV kFullShadingRate = VK_SHADING_RATE_PALETTE_ENTRY_1_INVOCATION_PER_PIXEL_NV;
inline constexpr VkShadingRatePaletteNV kFullRatePalette{1, &kFullShadingRate};

template <typename T>
std::array<T, kSlotCount> padded(std::span<const T> values, const T& neutral) {
  std::array<T, kSlotCount> result;
  result.fill(neutral);
  std::ranges::copy(values.first(std::min<size_t>(values.size(), kSlotCount)), result.begin());
  return result;
}

}  // namespace rectify
