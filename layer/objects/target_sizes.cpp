#include "objects/target_sizes.h"

#include <algorithm>

#include "objects/texel_blocks.h"
#include "semantics/box.h"
#include "vk/chain.h"

namespace rectify {
namespace {

template <typename Visit>
void forEachView(const VkRenderingInfo& info, Visit visit) {
  const auto include = [&](const VkRenderingAttachmentInfo* attachment) {
    if (attachment != nullptr && attachment->imageView != VK_NULL_HANDLE) visit(attachment->imageView);
  };
  for (const auto& attachment : spanOf(info.pColorAttachments, info.colorAttachmentCount)) include(&attachment);
  include(info.pDepthAttachment);
  include(info.pStencilAttachment);
}

}  // namespace

void TargetSizes::addImage(VkImage image, const VkImageCreateInfo& info) {
  constexpr VkImageUsageFlags kAttachment =
      VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  // A chained structure can add or replace usage.
  if ((info.usage & kAttachment) == 0 && info.pNext == nullptr) return;
  images.share(keyOf(image), {info.extent.width, info.extent.height});
  constexpr VkImageUsageFlags kCoarse =
      VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR | VK_IMAGE_USAGE_FRAGMENT_DENSITY_MAP_BIT_EXT;
  if ((info.usage & kCoarse) != 0 || (info.usage & kAttachment) == 0) coarseImages.share(keyOf(image), true);
  if (texelBlockOf(info.format).width != 1) blockFormats.share(keyOf(image), info.format);
}

void TargetSizes::removeImage(VkImage image) noexcept {
  images.erase(keyOf(image));
  coarseImages.erase(keyOf(image));
  blockFormats.erase(keyOf(image));
}

void TargetSizes::addView(VkImageView view, const VkImageViewCreateInfo& info) {
  const VkExtent2D base = images.find(keyOf(info.image));
  if (base.width == 0) return;
  if (coarseImages.find(keyOf(info.image))) coarseViews.share(keyOf(view), true);
  TexelBlock block = texelBlockOf(blockFormats.find(keyOf(info.image)));
  const bool isLaterPlane =
      (info.subresourceRange.aspectMask & (VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT)) != 0;
  if (block.onlyLaterPlanes && !isLaterPlane) block = {};
  const auto pixels = [level = std::min(info.subresourceRange.baseMipLevel, 31U)](uint32_t texels, uint32_t perPixel) {
    return (std::max(texels >> level, 1U) + perPixel - 1) / perPixel;
  };
  views.share(keyOf(view), {pixels(base.width, block.width), pixels(base.height, block.height)});
}

void TargetSizes::addSwapchainImages(VkSwapchainKHR swapchain, std::span<const VkImage> swapchainImages) {
  Swapchain* known = swapchains.find(keyOf(swapchain));
  if (known == nullptr) return;
  const std::scoped_lock lock(swapchainImagesMutex);
  if (swapchainImages.size() > known->images.size())
    known->images.assign(swapchainImages.begin(), swapchainImages.end());
  for (VkImage image : swapchainImages) images.insert(keyOf(image), known->size);
}

std::vector<VkImage> TargetSizes::removeSwapchain(VkSwapchainKHR swapchain) noexcept {
  const std::unique_ptr<Swapchain> known = swapchains.erase(keyOf(swapchain));
  if (!known) return {};
  for (VkImage image : known->images) images.erase(keyOf(image));
  return std::move(known->images);
}

VkExtent2D TargetSizes::roomIn(std::span<const VkImageView> attachments) const noexcept {
  VkExtent2D room{kEverything.right, kEverything.right};
  for (VkImageView view : attachments) {
    const VkExtent2D size = views.find(keyOf(view));
    if (size.width != 0 && !coarseViews.find(keyOf(view)))
      room = {std::min(room.width, size.width), std::min(room.height, size.height)};
  }
  return room;
}

VkExtent2D TargetSizes::sizeOf(const VkRenderingInfo& info, VkExtent2D areaEnd) const noexcept {
  VkExtent2D smallest{UINT32_MAX, UINT32_MAX};
  forEachView(info, [&](VkImageView view) {
    const VkExtent2D size = views.find(keyOf(view));
    if (size.width != 0) smallest = {std::min(smallest.width, size.width), std::min(smallest.height, size.height)};
  });
  return smallest.width != UINT32_MAX ? smallest : areaEnd;
}

bool TargetSizes::knowsSizesIn(const VkRenderingInfo& info) const noexcept {
  bool knowsAll = true;
  forEachView(info, [&](VkImageView view) { knowsAll &= views.find(keyOf(view)).width != 0; });
  return knowsAll;
}

}  // namespace rectify
