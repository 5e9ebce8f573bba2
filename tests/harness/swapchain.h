#pragma once

#include "harness/target.h"

namespace rectify::test {

// A real swapchain on a surface without a display. Its images stay in the general layout, and are not presented.
class Swapchain {
 public:
  static constexpr VkFormat kFormat = VK_FORMAT_B8G8R8A8_UNORM;

  // With the extensions that it needs.
  static GpuSpec specWith(const SettingValues& settings);

  // `spareImages` can be acquired, and one more.
  Swapchain(const Gpu& gpu, Cleanup& cleanup, VkExtent2D size, uint32_t spareImages = 0);

  // A view of another image each time. Its first use is recorded into `commands`.
  VkImageView acquire(VkCommandBuffer commands);
  // With oldSwapchain, as after Alt-Tab or a resize.
  void makeAnew(VkExtent2D size);

 private:
  const Gpu& gpu_;
  Cleanup& cleanup_;
  VkSwapchainCreateInfoKHR info_{};
  VkSwapchainKHR handle_ = VK_NULL_HANDLE;
};

}  // namespace rectify::test
