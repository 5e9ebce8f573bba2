#pragma once

#include "objects/carried_state.h"
#include "support/handle_map.h"

namespace rectify {

// For target_reset = new_target: which image, level and layer a pass's first colour attachment is, or where the
// profile says so, else its depth attachment. A swapchain's images are one image, the back buffer. Images are numbered,
// since a new one may get the handle of one that is gone.
class TargetIds {
 public:
  // With any other setting it remembers nothing.
  explicit TargetIds(const Rules& rules)
      : isWanted_(rules.resets(TargetReset::NewTarget)), takesDepth_(rules.profile.depthIsTarget) {}

  void addImage(VkImage image, const VkImageCreateInfo& info);
  void addSwapchain(VkSwapchainKHR swapchain);
  void addSwapchainImage(VkSwapchainKHR swapchain, VkImage image);
  void addView(VkImageView view, const VkImageViewCreateInfo& info);
  template <typename RenderPassCreateInfo>
  void addRenderPass(VkRenderPass pass, const RenderPassCreateInfo& info);
  void addFramebuffer(VkFramebuffer framebuffer, const VkFramebufferCreateInfo& info);

  TargetId of(const VkRenderPassBeginInfo& info) const noexcept;
  TargetId of(const VkRenderingInfo& info) const noexcept;

  // The owner of each object erases it.
  HandleMap<uint64_t> images;
  HandleMap<uint64_t> swapchains;
  HandleMap<TargetId> views;
  // One more than the position of the attachment that decides.
  HandleMap<uint32_t> renderPasses;
  HandleMap<TargetId> framebuffers;

 private:
  TargetId of(VkRenderPass pass, std::span<const VkImageView> attachments) const noexcept;

  bool isWanted_;
  bool takesDepth_;
  std::atomic<uint64_t> lastImage_{0};
};

}  // namespace rectify
