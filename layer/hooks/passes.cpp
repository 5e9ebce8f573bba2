// Render pass instances, classic and dynamic, and the clears inside them.

#include "hooks/hooks.h"
#include "messages/describe.h"
#include "replay/replayer.h"

namespace rectify::hooks {
namespace {

// A device group's own areas replace the one in the begin info.
Box areaOf(const Recorder& recorder, const char* command, const VkRect2D& renderArea, const void* chain) {
  Box area = boxOf(renderArea);
  const auto* group = findInChain<VkDeviceGroupRenderPassBeginInfo>(chain);
  if (group != nullptr && group->deviceRenderAreaCount != 0) {
    area = boxOf(group->pDeviceRenderAreas[0]);
    for (const VkRect2D& other : spanOf(group->pDeviceRenderAreas, group->deviceRenderAreaCount)) {
      if (boxOf(other) != area && recorder.device().enforces()) {
        recorder.suspect(MessageId::DeviceGroupState, command,
                         [&] { return "the areas include " + describe(area) + " and " + describe(other); });
      }
      area = unite(area, boxOf(other));
    }
  }
  const auto* views = findInChain<newer::PerViewRenderAreasBeginInfo>(chain);
  if (views != nullptr && views->perViewRenderAreaCount != 0 && recorder.device().enforces()) {
    recorder.suspect(MessageId::PerViewRenderArea, command,
                     [&] { return "the first is " + describe(views->pPerViewRenderAreas[0]); });
  }
  return intersect(area, kEverything);
}

uint32_t deviceMaskOf(const void* chain) {
  const auto* group = findInChain<VkDeviceGroupRenderPassBeginInfo>(chain);
  return group != nullptr ? group->deviceMask : kAllDevices;
}

Pass withContents(Pass pass, VkSubpassContents contents) {
  // An integer, since newer headers than the layer's define more values.
  const auto kind = static_cast<int32_t>(contents);
  pass.takesInlineCommands = kind == VK_SUBPASS_CONTENTS_INLINE || kind == newer::kSubpassContentsInlineAndSecondary;
  pass.takesSecondaries = kind != VK_SUBPASS_CONTENTS_INLINE;
  return pass;
}

VkExtent2D farCornerOf(const Box& area) {
  return {static_cast<uint32_t>(std::max(area.right, 0)), static_cast<uint32_t>(std::max(area.bottom, 0))};
}

void reportForeignTarget(const Recorder& recorder, const char* command, const char* what, VkExtent2D taken) {
  recorder.report(MessageId::ForeignTarget, command,
                  [&] { return what + (" is not known, and the target is taken to be " + describe(boxOf(taken))); });
}

Pass passOf(const Recorder& recorder, const char* command, const VkRenderPassBeginInfo& info) {
  const Device& device = recorder.device();
  const RenderPassFacts* facts = device.renderPasses.find(keyOf(info.renderPass));
  const bool isMultiview = facts != nullptr && facts->isMultiview;
  VkExtent2D size = device.targets.framebuffers.find(keyOf(info.framebuffer));
  const Box area = areaOf(recorder, command, info.renderArea, info.pNext);
  if (kIsEmbedded && size.width == 0 && device.rules.profile.defaultsToWholeTarget) {
    size = farCornerOf(area);
    reportForeignTarget(recorder, command, "the framebuffer", size);
  }
  if (!device.enforces()) {
    // A framebuffer that is larger than its attachments is the slip that report mode looks for.
    const auto* given = findInChain<VkRenderPassAttachmentBeginInfo>(info.pNext);
    const VkExtent2D room = given != nullptr && given->attachmentCount != 0
                                ? device.targets.roomIn(spanOf(given->pAttachments, given->attachmentCount))
                                : device.targets.framebufferRooms.find(keyOf(info.framebuffer));
    if (room.width != 0) size = {std::min(size.width, room.width), std::min(size.height, room.height)};
  }
  if (const auto* turned = findInChain<VkRenderPassTransformBeginInfoQCOM>(info.pNext))
    size = sizeBeforeTransform(size, turned->transform);
  return {.target = {area, size},
          .deviceMask = deviceMaskOf(info.pNext),
          .hasMultiviewSubpasses = isMultiview,
          // The render pass may have been created outside the library.
          .isMultiview = isMultiview || (kIsEmbedded && device.traits.multiview),
          .attachments = device.targets.attachmentsOf(facts, 0, info.framebuffer),
          .renderPass = info.renderPass,
          .framebuffer = info.framebuffer};
}

Pass passOf(const Recorder& recorder, const char* command, const VkRenderingInfo& info) {
  const Box area = areaOf(recorder, command, info.renderArea, info.pNext);
  const Device& device = recorder.device();
  const VkExtent2D size = device.targets.sizeOf(info, farCornerOf(area));
  if (kIsEmbedded && device.rules.profile.defaultsToWholeTarget && !device.targets.knowsSizesIn(info)) {
    reportForeignTarget(recorder, command, "an attachment's image or view", size);
  }
  const bool takesSecondaries = (info.flags & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT) != 0;
  return {.target = {area, size},
          .deviceMask = deviceMaskOf(info.pNext),
          .takesInlineCommands = !takesSecondaries || (info.flags & newer::kRenderingContentsInline) != 0,
          .takesSecondaries = takesSecondaries,
          .isMultiview = info.viewMask != 0,
          .suspends = (info.flags & VK_RENDERING_SUSPENDING_BIT) != 0,
          .attachments = device.targets.attachmentsOf(info)};
}

PassTargets targetsOf(const Device& device, const VkRenderPassBeginInfo& info) {
  return device.targetIds.of(info, device.renderPasses.find(keyOf(info.renderPass)));
}

template <typename Forward>
void beginPass(Recorder& recorder, const char* command, const Pass& pass, PassTargets targets, Forward forward) {
  if (pass.target.area.empty())
    recorder.report(MessageId::AreaEmpty, command, [&] { return "the area is " + describe(pass.target.area); });
  recorder.preparePass(targets);
  recorder.prepareSubpass(command, pass);
  forward();
  recorder.beginSubpass(command, pass);
}

template <typename Forward>
void nextSubpass(Recorder& recorder, const char* command, VkSubpassContents contents, Forward forward) {
  recorder.expectPass(command);
  const Device& device = recorder.device();
  Pass subpass = withContents(recorder.pass(), contents);
  subpass.attachments = device.targets.attachmentsOf(device.renderPasses.find(keyOf(subpass.renderPass)),
                                                     ++subpass.subpass, subpass.framebuffer);
  if (recorder.pass().takesInlineCommands) recorder.prepareSubpass(command, subpass);
  forward();
  recorder.beginSubpass(command, subpass);
}

}  // namespace

VKAPI_ATTR void VKAPI_CALL CmdBeginRenderPass(VkCommandBuffer handle, const VkRenderPassBeginInfo* info,
                                              VkSubpassContents contents) {
  Recorder& recorder = recorderOf(handle);
  constexpr const char* kCommand = "vkCmdBeginRenderPass";
  beginPass(recorder, kCommand, withContents(passOf(recorder, kCommand, *info), contents),
            targetsOf(recorder.device(), *info), [&] { recorder.next().CmdBeginRenderPass(handle, info, contents); });
}

VKAPI_ATTR void VKAPI_CALL CmdBeginRenderPass2(VkCommandBuffer handle, const VkRenderPassBeginInfo* info,
                                               const VkSubpassBeginInfo* subpass) {
  Recorder& recorder = recorderOf(handle);
  constexpr const char* kCommand = "vkCmdBeginRenderPass2";
  beginPass(recorder, kCommand, withContents(passOf(recorder, kCommand, *info), subpass->contents),
            targetsOf(recorder.device(), *info), [&] { recorder.next().CmdBeginRenderPass2(handle, info, subpass); });
}

VKAPI_ATTR void VKAPI_CALL CmdBeginRendering(VkCommandBuffer handle, const VkRenderingInfo* info) {
  Recorder& recorder = recorderOf(handle);
  constexpr const char* kCommand = "vkCmdBeginRendering";
  beginPass(recorder, kCommand, passOf(recorder, kCommand, *info), recorder.device().targetIds.of(*info),
            [&] { recorder.next().CmdBeginRendering(handle, info); });
}

VKAPI_ATTR void VKAPI_CALL CmdNextSubpass(VkCommandBuffer handle, VkSubpassContents contents) {
  Recorder& recorder = recorderOf(handle);
  nextSubpass(recorder, "vkCmdNextSubpass", contents, [&] { recorder.next().CmdNextSubpass(handle, contents); });
}

VKAPI_ATTR void VKAPI_CALL CmdNextSubpass2(VkCommandBuffer handle, const VkSubpassBeginInfo* begin,
                                           const VkSubpassEndInfo* end) {
  Recorder& recorder = recorderOf(handle);
  nextSubpass(recorder, "vkCmdNextSubpass2", begin->contents,
              [&] { recorder.next().CmdNextSubpass2(handle, begin, end); });
}

VKAPI_ATTR void VKAPI_CALL CmdEndRenderPass(VkCommandBuffer handle) {
  Recorder& recorder = recorderOf(handle);
  recorder.endPass("vkCmdEndRenderPass");
  recorder.next().CmdEndRenderPass(handle);
}

VKAPI_ATTR void VKAPI_CALL CmdEndRenderPass2(VkCommandBuffer handle, const VkSubpassEndInfo* end) {
  Recorder& recorder = recorderOf(handle);
  recorder.endPass("vkCmdEndRenderPass2");
  recorder.next().CmdEndRenderPass2(handle, end);
}

VKAPI_ATTR void VKAPI_CALL CmdEndRendering(VkCommandBuffer handle) {
  Recorder& recorder = recorderOf(handle);
  recorder.endPass("vkCmdEndRendering");
  recorder.next().CmdEndRendering(handle);
}

VKAPI_ATTR void VKAPI_CALL CmdEndRendering2KHR(VkCommandBuffer handle, const void* end) {
  Recorder& recorder = recorderOf(handle);
  recorder.endPass("vkCmdEndRendering2KHR");
  recorder.next().CmdEndRendering2KHR(handle, end);
}

VKAPI_ATTR void VKAPI_CALL CmdClearAttachments(VkCommandBuffer handle, uint32_t attachmentCount,
                                               const VkClearAttachment* attachments, uint32_t rectCount,
                                               const VkClearRect* rects) {
  Recorder& recorder = recorderOf(handle);
  recorder.expectPass("vkCmdClearAttachments");
  if (recorder.tape != nullptr) Replayer::of(recorder).bundle()->noteClear();
  recorder.clearAttachments(attachmentCount, attachments, rectCount, rects);
}

}  // namespace rectify::hooks
