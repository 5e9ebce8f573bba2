#include "harness/swapchain.h"

#include "vk/enumerated.h"

namespace rectify::test {

GpuSpec Swapchain::specWith(const SettingValues& settings) {
  return {.instance = {.settings = settings,
                       .extensions = {VK_KHR_SURFACE_EXTENSION_NAME, VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME}},
          .extensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME}};
}

Swapchain::Swapchain(const Gpu& gpu, Cleanup& cleanup, VkExtent2D size, uint32_t spareImages)
    : gpu_(gpu), cleanup_(cleanup) {
  VkSurfaceKHR surface = cleanup.create(gpu.instance.handle(),
                                        gpu.instance.get<PFN_vkCreateHeadlessSurfaceEXT>("vkCreateHeadlessSurfaceEXT"),
                                        gpu.instance.get<PFN_vkDestroySurfaceKHR>("vkDestroySurfaceKHR"),
                                        {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT});
  VkSurfaceCapabilitiesKHR offered{};
  gpu.instance.get<PFN_vkGetPhysicalDeviceSurfaceCapabilitiesKHR>("vkGetPhysicalDeviceSurfaceCapabilitiesKHR")(
      gpu.physicalDevice, surface, &offered);
  info_ = {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
           .surface = surface,
           .minImageCount = offered.minImageCount + spareImages,
           .imageFormat = kFormat,
           .imageArrayLayers = 1,
           .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
           .preTransform = offered.currentTransform,
           .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
           .presentMode = VK_PRESENT_MODE_FIFO_KHR};
  require(offered.maxImageCount == 0 || info_.minImageCount <= offered.maxImageCount, "a longer swapchain");
  try {
    makeAnew(size);
  } catch (const VulkanError& error) {
    // Newer drivers export the memory of each image, which Mesa's stand-in for the kernel cannot do.
    const bool cannotExport =
        error.result == VK_ERROR_OUT_OF_DEVICE_MEMORY || error.result == VK_ERROR_TOO_MANY_OBJECTS;
    require(thisRun().withPixels || !cannotExport, "the hardware, for a swapchain");
    throw;
  }
}

void Swapchain::makeAnew(VkExtent2D size) {
  info_.imageExtent = size;
  info_.oldSwapchain = handle_;
  handle_ = cleanup_.create(gpu_.device, gpu_.vk.vkCreateSwapchainKHR, gpu_.vk.vkDestroySwapchainKHR, info_);
}

VkImageView Swapchain::acquire(VkCommandBuffer commands) {
  const VolkDeviceTable& vk = gpu_.vk;
  const auto images = enumerated<VkImage>(
      [&](uint32_t* count, VkImage* items) { return vk.vkGetSwapchainImagesKHR(gpu_.device, handle_, count, items); });
  VkFence acquired =
      cleanup_.create(gpu_.device, vk.vkCreateFence, vk.vkDestroyFence, {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO});
  uint32_t index = 0;
  check(vk.vkAcquireNextImageKHR(gpu_.device, handle_, UINT64_MAX, VK_NULL_HANDLE, acquired, &index),
        "vkAcquireNextImageKHR");
  check(vk.vkWaitForFences(gpu_.device, 1, &acquired, VK_TRUE, UINT64_MAX), "vkWaitForFences");
  const VkImageSubresourceRange range{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
  recordFirstUse(gpu_, commands, images.at(index), range);
  return cleanup_.create(
      gpu_.device, vk.vkCreateImageView, vk.vkDestroyImageView,
      {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, images[index], VK_IMAGE_VIEW_TYPE_2D, kFormat, {}, range});
}

}  // namespace rectify::test
