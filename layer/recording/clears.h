#pragma once

#include <span>

#include "dispatch/dispatch.h"
#include "semantics/box.h"

namespace rectify {

// R10: vkCmdClearAttachments with its rects cut to `bounds`, and with multiview, of the one layer that stands for all
// views. Gives all that they then touch.
Box sendClears(const DeviceDispatch& next, VkCommandBuffer handle, std::span<const VkClearAttachment> attachments,
               std::span<const VkClearRect> rects, const Box& bounds, bool isMultiview);

}  // namespace rectify
