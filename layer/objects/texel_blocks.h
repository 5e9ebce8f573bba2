#pragma once

#include <vulkan/vulkan_core.h>

#include <array>

namespace rectify {

// How many of an image's texels make one pixel of a view that can be drawn to: a block of a compressed image, or a
// sample of a subsampled plane.
struct TexelBlock {
  uint32_t width = 1;
  uint32_t height = 1;
  // The first plane has every texel.
  bool onlyLaterPlanes = false;
};

constexpr TexelBlock texelBlockOf(VkFormat format) {
  constexpr std::array<TexelBlock, 14> kAstc{{{4, 4},
                                              {5, 4},
                                              {5, 5},
                                              {6, 5},
                                              {6, 6},
                                              {8, 5},
                                              {8, 6},
                                              {8, 8},
                                              {10, 5},
                                              {10, 6},
                                              {10, 8},
                                              {10, 10},
                                              {12, 10},
                                              {12, 12}}};
  const auto within = [format](VkFormat first, VkFormat last) { return format >= first && format <= last; };
  if (within(VK_FORMAT_BC1_RGB_UNORM_BLOCK, VK_FORMAT_EAC_R11G11_SNORM_BLOCK)) return {4, 4};
  if (within(VK_FORMAT_ASTC_4x4_UNORM_BLOCK, VK_FORMAT_ASTC_12x12_SRGB_BLOCK)) {
    return kAstc[static_cast<size_t>(format - VK_FORMAT_ASTC_4x4_UNORM_BLOCK) / 2];
  }
  if (within(VK_FORMAT_ASTC_4x4_SFLOAT_BLOCK, VK_FORMAT_ASTC_12x12_SFLOAT_BLOCK)) {
    return kAstc[static_cast<size_t>(format - VK_FORMAT_ASTC_4x4_SFLOAT_BLOCK)];
  }
  // Each bit depth lists 4:2:0 with three planes and with two, and then the same for 4:2:2.
  for (const VkFormat first :
       {VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, VK_FORMAT_G10X6_B10X6_R10X6_3PLANE_420_UNORM_3PACK16,
        VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_420_UNORM_3PACK16, VK_FORMAT_G16_B16_R16_3PLANE_420_UNORM}) {
    if (format >= first && format - first < 4) return {2, format - first < 2 ? 2U : 1U, true};
  }
  return {};
}

}  // namespace rectify
