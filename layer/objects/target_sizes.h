#pragma once

#include <bit>
#include <span>

#include "objects/attachments.h"
#include "objects/render_passes.h"
#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// The sizes of one kind of object. An unknown object has size 0x0.
class SizeMap {
 public:
  VkExtent2D find(uint64_t key) const noexcept { return std::bit_cast<VkExtent2D>(sizes_.find(key)); }
  void insert(uint64_t key, VkExtent2D size) { sizes_.insert(key, std::bit_cast<uint64_t>(size)); }
  void share(uint64_t key, VkExtent2D size) { sizes_.share(key, std::bit_cast<uint64_t>(size)); }
  void erase(uint64_t key) noexcept { sizes_.erase(key); }

 private:
  HandleMap<uint64_t> sizes_;
};

// With VK_QCOM_render_pass_transform, the application's coordinates are those from before the turn.
inline VkExtent2D sizeBeforeTransform(VkExtent2D size, VkSurfaceTransformFlagBitsKHR transform) {
  const bool isSideways =
      (transform & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR)) != 0;
  return isSideways ? VkExtent2D{size.height, size.width} : size;
}

// All that is needed to know the whole target of a pass.
struct TargetSizes {
  struct Swapchain {
    VkExtent2D size;
    std::vector<VkImage> images;
  };

  void addImage(VkImage image, const VkImageCreateInfo& info);
  void removeImage(VkImage image) noexcept;
  void addView(VkImageView view, const VkImageViewCreateInfo& info);
  void addFramebuffer(VkFramebuffer framebuffer, const VkFramebufferCreateInfo& info);
  void addSwapchainImages(VkSwapchainKHR swapchain, std::span<const VkImage> swapchainImages);
  // Gives its images.
  std::vector<VkImage> removeSwapchain(VkSwapchainKHR swapchain) noexcept;

  // The smallest attached view, or with none, as far as the render area reaches.
  VkExtent2D sizeOf(const VkRenderingInfo& info, VkExtent2D areaEnd) const noexcept;

  Attachments attachmentsOf(const VkRenderingInfo& info) const noexcept;
  // `pass` and `framebuffer` may be null or not known.
  Attachments attachmentsOf(const RenderPassFacts* pass, uint32_t subpass, VkFramebuffer framebuffer) const noexcept;

  // False if an attachment was created outside the library.
  bool knowsSizesIn(const VkRenderingInfo& info) const noexcept;

  // In report mode: the smallest of these views that must hold the render area. Without any it is as large as can be.
  VkExtent2D roomIn(std::span<const VkImageView> attachments) const noexcept;

  SizeMap framebuffers;
  SizeMap framebufferRooms;
  // The size of each attachment, only for a framebuffer that is smaller than one of them.
  ObjectMap<std::vector<VkExtent2D>> framebufferViews;
  // Images and views for shading rates and densities, which are smaller than their pass by design.
  HandleMap<bool> coarseImages;
  HandleMap<bool> coarseViews;
  SizeMap images;
  // Only for images whose views can be smaller than their mip level.
  HandleMap<VkFormat> blockFormats;
  SizeMap views;
  ObjectMap<Swapchain> swapchains;
  // Two threads may ask for one swapchain's images at once.
  std::mutex swapchainImagesMutex;
};

}  // namespace rectify
