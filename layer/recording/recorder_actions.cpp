// What a recorder does at the commands that touch pixels: clears, and in report mode draws.

#include "messages/describe.h"
#include "recording/recorder.h"

namespace rectify {

void Recorder::clearAttachments(std::span<const VkClearAttachment> attachments, std::span<const VkClearRect> rects) {
  const Box bounds = clearBounds(device_.rules, drawState(), pass_.target);
  // Longer lists go in several calls, since recording allocates nothing.
  std::array<VkClearRect, 32> batch;
  uint32_t count = 0;
  const auto flush = [&] {
    if (count == 0 || attachments.empty()) return;
    next().CmdClearAttachments(handle_, static_cast<uint32_t>(attachments.size()), attachments.data(), count,
                               batch.data());
  };

  for (const VkClearRect& rect : rects) {
    const Box box = intersect(boxOf(rect.rect), bounds);
    if (box.empty() || rect.layerCount == 0) continue;
    if (continuation_.active) continuation_.reach = unite(continuation_.reach, box);
    batch[count++] = {rectOf(box), rect.baseArrayLayer, rect.layerCount};
    if (count == batch.size()) {
      flush();
      count = 0;
    }
  }
  flush();
}

void Recorder::judgeClear(std::span<const VkClearRect> rects) {
  const Box bounds = clearBounds(device_.rules, drawState(), pass_.target);
  for (const VkClearRect& rect : rects) {
    const Box box = intersect(boxOf(rect.rect), bounds);
    if (continuation_.active) continuation_.reach = unite(continuation_.reach, box);
    if (const auto id = rectify::judgeClear(rect, bounds, pass_.target)) {
      report(*id, "vkCmdClearAttachments", [&] {
        return "the rect is " + describe(rect.rect) + ", and " + describe(rect.layerCount != 0 ? box : Box{}) +
               " would be cleared";
      });
    }
  }
}

void Recorder::judgeDraw(const char* command) noexcept {
  const PipelineFacts* facts = binding_.facts();
  // What an inheriting secondary draws with is not known until it runs.
  if (facts == nullptr || continuation_.inheritsViewports) return;
  const Draw draw{device_.rules,   drawState(),  auditor_->native,
                  facts->declared, pass_.target, facts->spill() == Spill::Always};
  try {
    for (const Finding& finding : rectify::judgeDraw(draw)) {
      report(finding.id, command, [&] { return describeFinding(draw, finding); });
    }
  } catch (const std::bad_alloc&) {
    // The draw itself must still go on.
  }
  if (!continuation_.active) return;
  for (uint32_t slot = 0; slot < (facts->shaders.usesAllSlots ? kSlotCount : 1); ++slot) {
    continuation_.reach =
        unite(continuation_.reach, deriveSlot(draw.rules, draw.state, draw.target, true, slot).visible());
  }
}

}  // namespace rectify
