#include "objects/target_ids.h"

#include "vk/chain.h"

namespace rectify {
namespace {

// An object that was made past the library has only its handle to be known by. This stays clear of the numbers that
// images get, and fits where those do.
template <typename Handle>
uint64_t idOf(const HandleMap<uint64_t>& ids, Handle handle) {
  return ids.find(keyOf(handle), uint64_t{1} << 42U | keyOf(handle) * 0x9E3779B97F4A7C15U >> 22U);
}

}  // namespace

void TargetIds::addImage(VkImage image, const VkImageCreateInfo& info) {
  if (!isWanted_) return;
  // It will be bound to the memory of one of that swapchain's.
  const auto* alias = findInChain<VkImageSwapchainCreateInfoKHR>(info.pNext);
  const uint64_t backBuffer = alias != nullptr ? swapchains.find(keyOf(alias->swapchain)) : 0;
  images.share(keyOf(image), backBuffer != 0 ? backBuffer : ++lastImage_);
}

void TargetIds::addSwapchain(VkSwapchainKHR swapchain) {
  if (isWanted_) swapchains.insert(keyOf(swapchain), ++lastImage_);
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

template <typename RenderPassCreateInfo>
void TargetIds::addRenderPass(VkRenderPass pass, const RenderPassCreateInfo& info) {
  if (!isWanted_) return;
  uint32_t color = VK_ATTACHMENT_UNUSED;
  uint32_t depth = VK_ATTACHMENT_UNUSED;
  for (const auto& subpass : spanOf(info.pSubpasses, info.subpassCount)) {
    for (const auto& reference : spanOf(subpass.pColorAttachments, subpass.colorAttachmentCount)) {
      if (color == VK_ATTACHMENT_UNUSED) color = reference.attachment;
    }
    if (takesDepth_ && depth == VK_ATTACHMENT_UNUSED && subpass.pDepthStencilAttachment != nullptr) {
      depth = subpass.pDepthStencilAttachment->attachment;
    }
  }
  // VK_ATTACHMENT_UNUSED becomes 0.
  renderPasses.share(keyOf(pass), (color != VK_ATTACHMENT_UNUSED ? color : depth) + 1);
}

template void TargetIds::addRenderPass(VkRenderPass, const VkRenderPassCreateInfo&);
template void TargetIds::addRenderPass(VkRenderPass, const VkRenderPassCreateInfo2&);

void TargetIds::addFramebuffer(VkFramebuffer framebuffer, const VkFramebufferCreateInfo& info) {
  if (!isWanted_) return;
  const bool isImageless = (info.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0;
  framebuffers.share(keyOf(framebuffer),
                     isImageless ? 0 : of(info.renderPass, spanOf(info.pAttachments, info.attachmentCount)));
}

TargetId TargetIds::of(VkRenderPass pass, std::span<const VkImageView> attachments) const noexcept {
  // Of a render pass that is not known, the first attachment decides.
  const uint32_t position = renderPasses.find(keyOf(pass), 1) - 1;
  return position < attachments.size() ? idOf(views, attachments[position]) : 0;
}

TargetId TargetIds::of(const VkRenderPassBeginInfo& info) const noexcept {
  if (!isWanted_) return 0;
  const auto* imageless = findInChain<VkRenderPassAttachmentBeginInfo>(info.pNext);
  if (imageless == nullptr || imageless->attachmentCount == 0) return idOf(framebuffers, info.framebuffer);
  return of(info.renderPass, spanOf(imageless->pAttachments, imageless->attachmentCount));
}

TargetId TargetIds::of(const VkRenderingInfo& info) const noexcept {
  if (!isWanted_) return 0;
  for (const VkRenderingAttachmentInfo& color : spanOf(info.pColorAttachments, info.colorAttachmentCount)) {
    if (color.imageView != VK_NULL_HANDLE) return idOf(views, color.imageView);
  }
  for (const VkRenderingAttachmentInfo* other : {info.pDepthAttachment, info.pStencilAttachment}) {
    if (takesDepth_ && other != nullptr && other->imageView != VK_NULL_HANDLE) return idOf(views, other->imageView);
  }
  return 0;
}

}  // namespace rectify
