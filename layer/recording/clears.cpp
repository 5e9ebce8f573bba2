#include "recording/clears.h"

namespace rectify {

Box sendClears(const DeviceDispatch& next, VkCommandBuffer handle, std::span<const VkClearAttachment> attachments,
               std::span<const VkClearRect> rects, const Box& bounds, bool isMultiview) {
  // Longer lists go in several calls, since recording allocates nothing.
  std::array<VkClearRect, 32> batch;
  uint32_t count = 0;
  const auto flush = [&] {
    if (count != 0 && !attachments.empty()) {
      next.CmdClearAttachments(handle, static_cast<uint32_t>(attachments.size()), attachments.data(), count,
                               batch.data());
    }
    count = 0;
  };
  Box reach;
  for (const VkClearRect& rect : rects) {
    const Box box = intersect(boxOf(rect.rect), bounds);
    if (box.empty() || rect.layerCount == 0) continue;
    reach = unite(reach, box);
    batch[count++] = {rectOf(box), isMultiview ? 0 : rect.baseArrayLayer, isMultiview ? 1 : rect.layerCount};
    if (count == batch.size()) flush();
  }
  flush();
  return reach;
}

}  // namespace rectify
