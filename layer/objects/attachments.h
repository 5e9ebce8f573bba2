#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <array>

namespace rectify {

// What a subpass draws into. The defaults are for one of which nothing is known.
class Attachments {
 public:
  // Direct3D and Metal have no more. Later ones count as not known.
  static constexpr uint32_t kMostColors = 8;

  static Attachments none(bool isMultiview) {
    Attachments attachments;
    attachments.mayHaveAny_ = attachments.mayHaveDepth_ = false;
    attachments.isMultiview_ = isMultiview;
    return attachments;
  }

  // A size of 0x0 is not known.
  void addColor(uint32_t index, VkExtent2D size) {
    mayHaveAny_ = true;
    if (index < kMostColors) colors_[index] = Size(size);
  }
  void addDepthStencil(VkExtent2D size, bool hasDepth) {
    mayHaveAny_ = true;
    mayHaveDepth_ |= hasDepth;
    depthStencil_ = Size(size);
  }

  bool mayHaveAny() const { return mayHaveAny_; }
  bool mayHaveDepth() const { return mayHaveDepth_; }
  bool isMultiview() const { return isMultiview_; }

  // 0x0 if it is not there, or not known.
  VkExtent2D sizeOf(const VkClearAttachment& cleared) const {
    Size size = depthStencil_;
    if ((cleared.aspectMask & VK_IMAGE_ASPECT_COLOR_BIT) != 0)
      size = cleared.colorAttachment < kMostColors ? colors_[cleared.colorAttachment] : Size();
    return {size.width, size.height};
  }

 private:
  // Small, since every command buffer has these.
  struct Size {
    Size() = default;
    explicit Size(VkExtent2D size)
        : width(static_cast<uint16_t>(std::min<uint32_t>(size.width, INT16_MAX))),
          height(static_cast<uint16_t>(std::min<uint32_t>(size.height, INT16_MAX))) {}

    uint16_t width = 0;
    uint16_t height = 0;
  };

  std::array<Size, kMostColors> colors_{};
  Size depthStencil_;
  bool mayHaveAny_ = true;
  bool mayHaveDepth_ = true;
  bool isMultiview_ = false;
};

}  // namespace rectify
