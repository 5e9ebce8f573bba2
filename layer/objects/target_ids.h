#pragma once

#include "objects/carried_state.h"
#include "support/handle_map.h"

namespace rectify {

// For target_reset = new_target: which image, level and layer a pass's first colour attachment is, or else its depth
// attachment. Images are numbered, since a new one may get the handle of one that is gone.
class TargetIds {
 public:
  // Otherwise it remembers nothing.
  explicit TargetIds(bool isWanted) : isWanted_(isWanted) {}

  void addImage(VkImage image);
  void addSwapchainImage(VkImage image);
  void addView(VkImageView view, const VkImageViewCreateInfo& info);
  template <typename RenderPassCreateInfo>
  void addRenderPass(VkRenderPass pass, const RenderPassCreateInfo& info);
  void addFramebuffer(VkFramebuffer framebuffer, const VkFramebufferCreateInfo& info);

  TargetId of(const VkRenderPassBeginInfo& info) const noexcept;
  TargetId of(const VkRenderingInfo& info) const noexcept;

  // The owner of each object erases it.
  HandleMap<uint64_t> images;
  HandleMap<TargetId> views;
  // One more than the position of the attachment that decides.
  HandleMap<uint32_t> renderPasses;
  HandleMap<TargetId> framebuffers;

 private:
  TargetId of(VkRenderPass pass, std::span<const VkImageView> attachments) const noexcept;

  bool isWanted_;
  std::atomic<uint64_t> lastImage_{0};
};

}  // namespace rectify
