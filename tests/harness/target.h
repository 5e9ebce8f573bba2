#pragma once

#include <tuple>

#include "harness/gpu.h"
#include "harness/picture.h"

namespace rectify::test {

inline constexpr VkFormat kColorFormat = VK_FORMAT_R8_UINT;
inline constexpr VkFormat kDepthFormat = VK_FORMAT_D32_SFLOAT_S8_UINT;

// What a pipeline must know of a pass.
struct PassLayout {
  bool color = true;
  bool depth = false;
  uint32_t viewMask = 0;
  uint32_t subpasses = 1;
  // Subpass 0 may hold a barrier.
  bool waitsForItself = false;
  // Of one byte.
  VkFormat format = kColorFormat;

  auto fields() const { return std::tie(color, depth, viewMask, subpasses, waitsForItself, format); }
  bool operator<(const PassLayout& other) const { return fields() < other.fields(); }
};

VkRenderPass createRenderPass(const Gpu& gpu, Cleanup& cleanup, const PassLayout& layout);

struct TargetSpec {
  VkExtent2D size{64, 64};
  PassLayout layout{};
  uint32_t layers = 1;
  // The images are this many times twice as large, and are viewed at this level.
  uint32_t mipLevel = 0;
  // By how much the colour view is wider and higher than `size`, which the framebuffer and the depth view have.
  uint32_t colorExcess = 0;
  // Another target's, in place of one of its own. It is read back there.
  VkImageView sharedDepth = VK_NULL_HANDLE;
};

// Attachments that start at depth 1 with blank colour and stencil, and can be read back.
class Target {
 public:
  // Records the first clear into `setUp`.
  Target(const Gpu& gpu, const TargetSpec& targetSpec, VkCommandBuffer setUp);

  void recordReadBack(VkCommandBuffer commands) const;
  Picture color(uint32_t layer = 0) const;
  Picture stencil() const;
  float depth(uint32_t x, uint32_t y) const;

  TargetSpec spec;
  VkImageView colorView = VK_NULL_HANDLE;
  VkImageView depthView = VK_NULL_HANDLE;
  VkRenderPass renderPass = VK_NULL_HANDLE;
  VkFramebuffer framebuffer = VK_NULL_HANDLE;

 private:
  VkImage createImage(VkCommandBuffer setUp, VkFormat format, VkExtent2D size, VkImageView& view);
  VkExtent2D colorSize() const { return {spec.size.width + spec.colorExcess, spec.size.height + spec.colorExcess}; }

  const Gpu& gpu_;
  Cleanup cleanup_;
  VkImage color_ = VK_NULL_HANDLE;
  VkImage depth_ = VK_NULL_HANDLE;
  Buffer colorCopy_{};
  Buffer depthCopy_{};
  Buffer stencilCopy_{};
};

// Every image of the harness stays in the general layout, into which this puts a new one.
void recordFirstUse(const Gpu& gpu, VkCommandBuffer commands, VkImage image, const VkImageSubresourceRange& range);

inline VkRenderingAttachmentInfo attachmentOf(VkImageView view) {
  return {
      .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, .imageView = view, .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
}

// Orders everything before it with everything after it, the host's reads included.
void recordFullBarrier(const Gpu& gpu, VkCommandBuffer commands);

}  // namespace rectify::test
