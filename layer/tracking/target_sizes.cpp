#include "tracking/target_sizes.h"

#include <algorithm>

#include "support/chain.h"

namespace rectify {

void TargetSizes::addView(VkImageView view, const VkImageViewCreateInfo& info) {
  const VkExtent2D base = images.find(keyOf(info.image));
  if (base.width == 0) return;
  const uint32_t level = std::min(info.subresourceRange.baseMipLevel, 31U);
  views.insert(keyOf(view), {std::max(base.width >> level, 1U), std::max(base.height >> level, 1U)});
}

void TargetSizes::addSwapchainImages(VkSwapchainKHR swapchain, std::span<const VkImage> swapchainImages) {
  Swapchain* known = swapchains.find(keyOf(swapchain));
  if (known == nullptr) return;
  const std::scoped_lock lock(swapchainImagesMutex);
  if (swapchainImages.size() > known->images.size())
    known->images.assign(swapchainImages.begin(), swapchainImages.end());
  for (VkImage image : swapchainImages) images.insert(keyOf(image), known->size);
}

void TargetSizes::removeSwapchain(VkSwapchainKHR swapchain) noexcept {
  if (const std::unique_ptr<Swapchain> known = swapchains.erase(keyOf(swapchain))) {
    for (VkImage image : known->images) images.erase(keyOf(image));
  }
}

VkExtent2D TargetSizes::sizeOf(const VkRenderingInfo& info, VkExtent2D areaEnd) const noexcept {
  VkExtent2D smallest{UINT32_MAX, UINT32_MAX};
  const auto include = [&](const VkRenderingAttachmentInfo* attachment) {
    const VkExtent2D size = attachment != nullptr ? views.find(keyOf(attachment->imageView)) : VkExtent2D{};
    if (size.width != 0) smallest = {std::min(smallest.width, size.width), std::min(smallest.height, size.height)};
  };
  for (const auto& attachment : spanOf(info.pColorAttachments, info.colorAttachmentCount)) include(&attachment);
  include(info.pDepthAttachment);
  include(info.pStencilAttachment);
  return smallest.width != UINT32_MAX ? smallest : areaEnd;
}

}  // namespace rectify
