#pragma once

#include "objects/carried_state.h"
#include "objects/render_passes.h"
#include "support/handle_map.h"

namespace rectify {

// For target_reset = new_target: which image, level and layer a pass's first colour attachment is, and its depth
// attachment. The images of a surface's swapchains are one image, the back buffer, for as long as their size stays.
// Other images are numbered, since a new one may get the handle of one that is gone.
class TargetIds {
 public:
  // With any other setting it remembers nothing.
  explicit TargetIds(const Rules& rules) : isWanted_(rules.resets(TargetReset::NewTarget)) {}

  void addImage(VkImage image, const VkImageCreateInfo& info);
  void addSwapchain(VkSwapchainKHR swapchain, const VkSwapchainCreateInfoKHR& info);
  void addSwapchainImage(VkSwapchainKHR swapchain, VkImage image);
  void addView(VkImageView view, const VkImageViewCreateInfo& info);
  // `pass` is null for a render pass that was created outside the library.
  void addFramebuffer(VkFramebuffer framebuffer, const VkFramebufferCreateInfo& info, const RenderPassFacts* pass);

  PassTargets of(const VkRenderPassBeginInfo& info, const RenderPassFacts* pass) const noexcept;
  PassTargets of(const VkRenderingInfo& info) const noexcept;

  // The owner of each object erases it.
  HandleMap<uint64_t> images;
  HandleMap<uint64_t> swapchains;
  HandleMap<TargetId> views;
  ObjectMap<PassTargets> framebuffers;

 private:
  PassTargets of(const RenderPassFacts* pass, std::span<const VkImageView> attachments) const noexcept;

  bool isWanted_;
  std::atomic<uint64_t> lastImage_{0};
};

}  // namespace rectify
