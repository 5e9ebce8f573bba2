#pragma once

#include <span>
#include <vector>

#include "vk/chain.h"

namespace rectify {

// What is remembered of a render pass: the positions of the attachments that each subpass draws into.
struct RenderPassFacts {
  struct Subpass {
    std::vector<uint32_t> colors;
    uint32_t depth = VK_ATTACHMENT_UNUSED;
    bool isStencilOnly = false;
  };

  template <typename RenderPassCreateInfo>
  RenderPassFacts(const RenderPassCreateInfo& info, bool hasViews) : isMultiview(hasViews) {
    subpasses.reserve(info.subpassCount);
    for (const auto& given : spanOf(info.pSubpasses, info.subpassCount)) {
      Subpass& subpass = subpasses.emplace_back();
      for (const auto& color : spanOf(given.pColorAttachments, given.colorAttachmentCount)) {
        subpass.colors.push_back(color.attachment);
        if (firstColor == VK_ATTACHMENT_UNUSED) firstColor = color.attachment;
      }
      if (given.pDepthStencilAttachment != nullptr) subpass.depth = given.pDepthStencilAttachment->attachment;
      subpass.isStencilOnly =
          subpass.depth < info.attachmentCount && info.pAttachments[subpass.depth].format == VK_FORMAT_S8_UINT;
      if (firstDepth == VK_ATTACHMENT_UNUSED) firstDepth = subpass.depth;
    }
  }

  std::vector<Subpass> subpasses;
  uint32_t firstColor = VK_ATTACHMENT_UNUSED;
  uint32_t firstDepth = VK_ATTACHMENT_UNUSED;
  bool isMultiview;
};

}  // namespace rectify
