#include "objects/target_ids.h"

#include "vk/chain.h"

namespace rectify {
namespace {

// For what is known only by a handle. This stays clear of the numbers that images get, and fits where those do.
uint64_t hashedId(uint64_t key) { return uint64_t{1} << 42U | key * 0x9E3779B97F4A7C15U >> 22U; }

// An object that was created outside the library has only its handle to be known by.
template <typename Handle>
uint64_t idOf(const HandleMap<uint64_t>& ids, Handle handle) {
  return ids.find(keyOf(handle), hashedId(keyOf(handle)));
}

}  // namespace

void TargetIds::addImage(VkImage image, const VkImageCreateInfo& info) {
  if (!isWanted_) return;
  // It will be bound to the memory of one of that swapchain's.
  const auto* alias = findInChain<VkImageSwapchainCreateInfoKHR>(info.pNext);
  const uint64_t backBuffer = alias != nullptr ? swapchains.find(keyOf(alias->swapchain)) : 0;
  images.share(keyOf(image), backBuffer != 0 ? backBuffer : ++lastImage_);
}

void TargetIds::addSwapchain(VkSwapchainKHR swapchain, const VkSwapchainCreateInfoKHR& info) {
  if (!isWanted_) return;
  const uint64_t size = uint64_t{info.imageExtent.width} << 20U | info.imageExtent.height;
  swapchains.insert(keyOf(swapchain), hashedId(hashedId(keyOf(info.surface)) ^ size));
}

void TargetIds::addSwapchainImage(VkSwapchainKHR swapchain, VkImage image) {
  if (const uint64_t backBuffer = swapchains.find(keyOf(swapchain))) images.insert(keyOf(image), backBuffer);
}

void TargetIds::addView(VkImageView view, const VkImageViewCreateInfo& info) {
  const VkImageSubresourceRange& range = info.subresourceRange;
  if (!isWanted_) return;
  // No device has 32 levels or 65,536 layers.
  views.share(keyOf(view),
              idOf(images, info.image) << 21U | (range.baseMipLevel & 31U) << 16U | (range.baseArrayLayer & 0xFFFFU));
}

void TargetIds::addFramebuffer(VkFramebuffer framebuffer, const VkFramebufferCreateInfo& info,
                               const RenderPassFacts* pass) {
  if (!isWanted_) return;
  const bool isImageless = (info.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0;
  const PassTargets targets = isImageless ? PassTargets{} : of(pass, spanOf(info.pAttachments, info.attachmentCount));
  framebuffers.share(keyOf(framebuffer), std::make_unique<PassTargets>(targets));
}

PassTargets TargetIds::of(const RenderPassFacts* pass, std::span<const VkImageView> attachments) const noexcept {
  const auto at = [&](uint32_t position) {
    return position < attachments.size() ? idOf(views, attachments[position]) : 0;
  };
  // Of a render pass that is not known, the first attachment decides.
  return pass != nullptr ? PassTargets{at(pass->firstColor), at(pass->firstDepth)} : PassTargets{at(0)};
}

PassTargets TargetIds::of(const VkRenderPassBeginInfo& info, const RenderPassFacts* pass) const noexcept {
  if (!isWanted_) return {};
  const auto* imageless = findInChain<VkRenderPassAttachmentBeginInfo>(info.pNext);
  if (imageless != nullptr && imageless->attachmentCount != 0)
    return of(pass, spanOf(imageless->pAttachments, imageless->attachmentCount));
  const PassTargets* known = framebuffers.find(keyOf(info.framebuffer));
  return known != nullptr ? *known : PassTargets{hashedId(keyOf(info.framebuffer))};
}

PassTargets TargetIds::of(const VkRenderingInfo& info) const noexcept {
  PassTargets targets;
  if (!isWanted_) return targets;
  const auto takeFirst = [&](TargetId& id, const VkRenderingAttachmentInfo* attachment) {
    if (id == 0 && attachment != nullptr && attachment->imageView != VK_NULL_HANDLE)
      id = idOf(views, attachment->imageView);
  };
  for (const auto& color : spanOf(info.pColorAttachments, info.colorAttachmentCount)) takeFirst(targets.color, &color);
  takeFirst(targets.depth, info.pDepthAttachment);
  takeFirst(targets.depth, info.pStencilAttachment);
  return targets;
}

}  // namespace rectify
