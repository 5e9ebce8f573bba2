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

void TargetSizes::addFramebuffer(VkFramebuffer framebuffer, const VkFramebufferCreateInfo& info) {
  framebuffers.share(keyOf(framebuffer), {info.width, info.height});
  std::vector<VkExtent2D> sizes;
  if ((info.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) == 0) {
    for (VkImageView view : spanOf(info.pAttachments, info.attachmentCount)) sizes.push_back(views.find(keyOf(view)));
  } else if (const auto* described = findInChain<VkFramebufferAttachmentsCreateInfo>(info.pNext)) {
    for (const auto& image : spanOf(described->pAttachmentImageInfos, described->attachmentImageInfoCount))
      sizes.push_back({image.width, image.height});
  }
  if (std::ranges::any_of(sizes, [&](VkExtent2D size) { return size.width > info.width || size.height > info.height; }))
    framebufferViews.share(keyOf(framebuffer), std::make_unique<std::vector<VkExtent2D>>(std::move(sizes)));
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

Attachments TargetSizes::attachmentsOf(const VkRenderingInfo& info) const noexcept {
  Attachments attachments = Attachments::none(info.viewMask != 0);
  for (uint32_t index = 0; index < info.colorAttachmentCount; ++index) {
    if (VkImageView view = info.pColorAttachments[index].imageView)
      attachments.addColor(index, views.find(keyOf(view)));
  }
  const auto addDepthStencil = [&](const VkRenderingAttachmentInfo* attachment, bool isDepth) {
    if (attachment != nullptr && attachment->imageView != VK_NULL_HANDLE)
      attachments.addDepthStencil(views.find(keyOf(attachment->imageView)), isDepth);
  };
  addDepthStencil(info.pDepthAttachment, true);
  addDepthStencil(info.pStencilAttachment, false);
  return attachments;
}

Attachments TargetSizes::attachmentsOf(const RenderPassFacts* pass, uint32_t subpass,
                                       VkFramebuffer framebuffer) const noexcept {
  if (pass == nullptr || subpass >= pass->subpasses.size()) return {};
  const VkExtent2D whole = framebuffers.find(keyOf(framebuffer));
  const std::vector<VkExtent2D>* sizes = framebufferViews.find(keyOf(framebuffer));
  const auto sizeAt = [&](uint32_t position) {
    return sizes != nullptr && position < sizes->size() && (*sizes)[position].width != 0 ? (*sizes)[position] : whole;
  };
  const RenderPassFacts::Subpass& used = pass->subpasses[subpass];
  Attachments attachments = Attachments::none(pass->isMultiview);
  for (uint32_t index = 0; index < used.colors.size(); ++index) {
    if (used.colors[index] != VK_ATTACHMENT_UNUSED) attachments.addColor(index, sizeAt(used.colors[index]));
  }
  if (used.depth != VK_ATTACHMENT_UNUSED) attachments.addDepthStencil(sizeAt(used.depth), !used.isStencilOnly);
  return attachments;
}

bool TargetSizes::knowsSizesIn(const VkRenderingInfo& info) const noexcept {
  bool knowsAll = true;
  forEachView(info, [&](VkImageView view) { knowsAll &= views.find(keyOf(view)).width != 0; });
  return knowsAll;
}

}  // namespace rectify
