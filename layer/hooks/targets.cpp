// The objects that a pass draws into, as far as the rules need them. The library forgets a handle before it remembers
// it, since an earlier object with that handle may have been destroyed past it.

#include "hooks/hooks.h"
#include "replay/replay_device.h"

namespace rectify::hooks {
namespace {

void forgetFramebuffer(Device& device, VkFramebuffer framebuffer) {
  device.targets.framebuffers.erase(keyOf(framebuffer));
  device.targets.framebufferViews.erase(keyOf(framebuffer));
  device.targets.framebufferRooms.erase(keyOf(framebuffer));
  device.targetIds.framebuffers.erase(keyOf(framebuffer));
}

void forgetImage(Device& device, VkImage image) {
  device.targets.removeImage(image);
  device.targetIds.images.erase(keyOf(image));
}

void forgetView(Device& device, VkImageView view) {
  device.targets.views.erase(keyOf(view));
  device.targets.coarseViews.erase(keyOf(view));
  device.targetIds.views.erase(keyOf(view));
}

void rememberSwapchain(Device& device, VkSwapchainKHR swapchain, const VkSwapchainCreateInfoKHR& info) {
  device.targets.swapchains.insert(
      keyOf(swapchain), std::make_unique<TargetSizes::Swapchain>(TargetSizes::Swapchain{info.imageExtent, {}}));
  device.targetIds.addSwapchain(swapchain, info);
}

template <typename Info, typename Create>
VkResult createRenderPass(Device& device, Create create, const Info& info, bool isMultiview,
                          const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
  VkResult result = create(device.handle, &info, device.replay ? nullptr : allocator, pass);
  if (device.replay)
    result =
        ReplayDevice::of(device).objects.renderPasses.keep(result, device.handle, pass, device.next.DestroyRenderPass);
  return rememberOrDestroy(result, device.handle, allocator, pass, DestroyRenderPass, [&] {
    if (kIsEmbedded) device.renderPasses.erase(keyOf(*pass));
    device.renderPasses.share(keyOf(*pass), std::make_unique<RenderPassFacts>(info, isMultiview));
  });
}

}  // namespace

// Either all subpasses have a view mask or none has.
VKAPI_ATTR VkResult VKAPI_CALL CreateRenderPass(VkDevice handle, const VkRenderPassCreateInfo* info,
                                                const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
  Device& device = deviceOf(handle);
  const auto* views = findInChain<VkRenderPassMultiviewCreateInfo>(info->pNext);
  const bool isMultiview = views != nullptr && views->subpassCount != 0 && views->pViewMasks[0] != 0;
  return createRenderPass(device, device.next.CreateRenderPass, *info, isMultiview, allocator, pass);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateRenderPass2(VkDevice handle, const VkRenderPassCreateInfo2* info,
                                                 const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
  Device& device = deviceOf(handle);
  return createRenderPass(device, device.next.CreateRenderPass2, *info, info->pSubpasses[0].viewMask != 0, allocator,
                          pass);
}

VKAPI_ATTR void VKAPI_CALL DestroyRenderPass(VkDevice handle, VkRenderPass pass,
                                             const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  device.renderPasses.erase(keyOf(pass));
  if (device.replay && ReplayDevice::of(device).objects.renderPasses.release(keyOf(pass))) return;
  device.next.DestroyRenderPass(handle, pass, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateFramebuffer(VkDevice handle, const VkFramebufferCreateInfo* info,
                                                 const VkAllocationCallbacks* allocator, VkFramebuffer* framebuffer) {
  Device& device = deviceOf(handle);
  return rememberOrDestroy(
      device.next.CreateFramebuffer(handle, info, allocator, framebuffer), handle, allocator, framebuffer,
      DestroyFramebuffer, [&] {
        if (kIsEmbedded) forgetFramebuffer(device, *framebuffer);
        device.targets.addFramebuffer(*framebuffer, *info);
        device.targetIds.addFramebuffer(*framebuffer, *info, device.renderPasses.find(keyOf(info->renderPass)));
        if (device.enforces() || (info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0) return;
        device.targets.framebufferRooms.share(keyOf(*framebuffer),
                                              device.targets.roomIn(spanOf(info->pAttachments, info->attachmentCount)));
      });
}

VKAPI_ATTR void VKAPI_CALL DestroyFramebuffer(VkDevice handle, VkFramebuffer framebuffer,
                                              const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  forgetFramebuffer(device, framebuffer);
  device.next.DestroyFramebuffer(handle, framebuffer, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateImage(VkDevice handle, const VkImageCreateInfo* info,
                                           const VkAllocationCallbacks* allocator, VkImage* image) {
  Device& device = deviceOf(handle);
  return rememberOrDestroy(device.next.CreateImage(handle, info, allocator, image), handle, allocator, image,
                           DestroyImage, [&] {
                             if (kIsEmbedded) forgetImage(device, *image);
                             device.targets.addImage(*image, *info);
                             device.targetIds.addImage(*image, *info);
                           });
}

VKAPI_ATTR void VKAPI_CALL DestroyImage(VkDevice handle, VkImage image, const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  forgetImage(device, image);
  device.next.DestroyImage(handle, image, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateImageView(VkDevice handle, const VkImageViewCreateInfo* info,
                                               const VkAllocationCallbacks* allocator, VkImageView* view) {
  Device& device = deviceOf(handle);
  return rememberOrDestroy(device.next.CreateImageView(handle, info, allocator, view), handle, allocator, view,
                           DestroyImageView, [&] {
                             if (kIsEmbedded) forgetView(device, *view);
                             device.targets.addView(*view, *info);
                             device.targetIds.addView(*view, *info);
                           });
}

VKAPI_ATTR void VKAPI_CALL DestroyImageView(VkDevice handle, VkImageView view, const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  forgetView(device, view);
  device.next.DestroyImageView(handle, view, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateSwapchainKHR(VkDevice handle, const VkSwapchainCreateInfoKHR* info,
                                                  const VkAllocationCallbacks* allocator, VkSwapchainKHR* swapchain) {
  Device& device = deviceOf(handle);
  return rememberOrDestroy(device.next.CreateSwapchainKHR(handle, info, allocator, swapchain), handle, allocator,
                           swapchain, DestroySwapchainKHR, [&] { rememberSwapchain(device, *swapchain, *info); });
}

VKAPI_ATTR VkResult VKAPI_CALL CreateSharedSwapchainsKHR(VkDevice handle, uint32_t count,
                                                         const VkSwapchainCreateInfoKHR* infos,
                                                         const VkAllocationCallbacks* allocator,
                                                         VkSwapchainKHR* swapchains) {
  Device& device = deviceOf(handle);
  const VkResult result = device.next.CreateSharedSwapchainsKHR(handle, count, infos, allocator, swapchains);
  if (result != VK_SUCCESS) return result;
  return rememberOrUndo(
      result,
      [&] {
        for (uint32_t i = 0; i < count; ++i) rememberSwapchain(device, swapchains[i], infos[i]);
      },
      [&] { destroyAll(handle, allocator, std::span(swapchains, count), DestroySwapchainKHR); });
}

VKAPI_ATTR VkResult VKAPI_CALL GetSwapchainImagesKHR(VkDevice handle, VkSwapchainKHR swapchain, uint32_t* count,
                                                     VkImage* images) {
  Device& device = deviceOf(handle);
  return guarded([&] {
    const VkResult result = device.next.GetSwapchainImagesKHR(handle, swapchain, count, images);
    if (result < 0) return result;
    device.targets.addSwapchainImages(swapchain, spanOf(images, *count));
    for (VkImage image : spanOf(images, *count)) device.targetIds.addSwapchainImage(swapchain, image);
    return result;
  });
}

VKAPI_ATTR void VKAPI_CALL DestroySwapchainKHR(VkDevice handle, VkSwapchainKHR swapchain,
                                               const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  for (VkImage image : device.targets.removeSwapchain(swapchain)) device.targetIds.images.erase(keyOf(image));
  device.targetIds.swapchains.erase(keyOf(swapchain));
  device.next.DestroySwapchainKHR(handle, swapchain, allocator);
}

}  // namespace rectify::hooks
