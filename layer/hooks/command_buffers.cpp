// Command buffers: their lifetime, and executing secondaries.

#include "hooks/foreign_objects.h"
#include "replay/replayer.h"

namespace rectify::hooks {
namespace {

using Inherited = VkCommandBufferInheritanceViewportScissorInfoNV;

// A primary's pInheritanceInfo is ignored, and may hold anything.
const Inherited* inheritedViewportsOf(const Recorder& recorder, const VkCommandBufferBeginInfo& info) {
  if (!recorder.device().traits.inheritsViewports || !recorder.isSecondary() || info.pInheritanceInfo == nullptr) {
    return nullptr;
  }
  const auto* inherited = findInChain<Inherited>(info.pInheritanceInfo->pNext);
  return inherited != nullptr && inherited->viewportScissor2D != VK_FALSE ? inherited : nullptr;
}

// Such a secondary must list the depths of every slot that its pipelines count, as the primary will have sent them.
VkResult beginInheriting(const Recorder& recorder, VkCommandBuffer handle, VkCommandBufferBeginInfo info) {
  const Rules& rules = recorder.device().rules;
  VkCommandBufferInheritanceInfo inheritance = *info.pInheritanceInfo;
  info.pInheritanceInfo = &inheritance;
  ChainEditor chain;
  std::array<VkViewport, kSlotCount> depths{};
  if (auto* inherited = chain.edit<Inherited>(inheritance.pNext)) {
    const auto given = spanOf(inherited->pViewportDepths, std::min(inherited->viewportDepthCount, rules.profile.slots));
    for (size_t slot = 0; slot < depths.size(); ++slot) {
      depths[slot] = kDisabledViewport;
      const size_t source = slot >= given.size() && rules.profile.missingViewportUsesSlotZero ? 0 : slot;
      if (source >= given.size()) continue;
      depths[slot] = place(rules, {0, 0, 1, 1, given[source].minDepth, given[source].maxDepth}).viewport;
    }
    inherited->viewportDepthCount = rules.limits.slots;
    inherited->pViewportDepths = depths.data();
  } else {
    recorder.suspect(MessageId::UnknownStructure, "vkBeginCommandBuffer",
                     [] { return std::string("in the chain of pInheritanceInfo"); });
  }
  return recorder.next().BeginCommandBuffer(handle, &info);
}

Continuation continuationOf(const Recorder& recorder, const VkCommandBufferBeginInfo& info) {
  if (!recorder.isSecondary() || (info.flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) == 0) return {};
  Target target;
  // Without a render pass, the framebuffer field is ignored and may hold anything.
  if (info.pInheritanceInfo != nullptr && info.pInheritanceInfo->renderPass != VK_NULL_HANDLE) {
    target.size = recorder.device().targets.framebuffers.find(keyOf(info.pInheritanceInfo->framebuffer));
    if (target.sizeIsKnown()) target.area = intersect(kEverything, boxOf(target.size));
    if (const auto* turned =
            findInChain<VkCommandBufferInheritanceRenderPassTransformInfoQCOM>(info.pInheritanceInfo->pNext)) {
      target = {intersect(kEverything, boxOf(turned->renderArea)), sizeBeforeTransform(target.size, turned->transform)};
    }
  }
  const bool inheritsViewports = inheritedViewportsOf(recorder, info) != nullptr;
  // One that inherits through the driver needs no copy.
  const bool isReplayed = recorder.replayer && !inheritsViewports;
  return {target, {inheritsViewports, !isReplayed && recorder.device().reporter.reportsSuspicions(), isReplayed}};
}

// For a secondary that continues a pass.
Attachments inheritedAttachmentsOf(const Device& device, const VkCommandBufferInheritanceInfo* inheritance) {
  if (inheritance == nullptr) return {};
  if (inheritance->renderPass != VK_NULL_HANDLE) {
    return device.targets.attachmentsOf(device.renderPasses.find(keyOf(inheritance->renderPass)), inheritance->subpass,
                                        inheritance->framebuffer);
  }
  const auto* rendering = findInChain<VkCommandBufferInheritanceRenderingInfo>(inheritance->pNext);
  if (rendering == nullptr) return {};
  Attachments attachments = Attachments::none(rendering->viewMask != 0);
  if (rendering->colorAttachmentCount != 0) attachments.addColor(0, {});
  const bool hasDepth = rendering->depthAttachmentFormat != VK_FORMAT_UNDEFINED;
  if (hasDepth || rendering->stencilAttachmentFormat != VK_FORMAT_UNDEFINED) attachments.addDepthStencil({}, hasDepth);
  return attachments;
}

}  // namespace

VKAPI_ATTR VkResult VKAPI_CALL AllocateCommandBuffers(VkDevice handle, const VkCommandBufferAllocateInfo* info,
                                                      VkCommandBuffer* buffers) {
  Device& device = deviceOf(handle);
  const VkResult result = device.next.AllocateCommandBuffers(handle, info, buffers);
  if (result != VK_SUCCESS) return result;
  const Level level = info->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY ? Level::Secondary : Level::Primary;
  return rememberOrUndo(
      result,
      [&] {
        for (VkCommandBuffer buffer : spanOf(buffers, info->commandBufferCount)) {
          device.foreignRecorders.erase(keyOf(buffer));
          device.commandPools.add(info->commandPool, makeRecorder(device, buffer, level, info->commandPool));
        }
      },
      [&] {
        // The layers below rely on it.
        for (VkCommandBuffer buffer : spanOf(buffers, info->commandBufferCount)) device.makeDispatchable(buffer);
        FreeCommandBuffers(handle, info->commandPool, info->commandBufferCount, buffers);
        std::fill_n(buffers, info->commandBufferCount, nullptr);
      });
}

// Here and in every other destroying hook, the layer forgets first: the driver may at once reuse the address.
VKAPI_ATTR void VKAPI_CALL FreeCommandBuffers(VkDevice handle, VkCommandPool pool, uint32_t count,
                                              const VkCommandBuffer* buffers) {
  Device& device = deviceOf(handle);
  for (VkCommandBuffer buffer : spanOf(buffers, count)) {
    device.foreignRecorders.erase(keyOf(buffer));
    if (const Recorder* recorder = recorders->find(keyOf(buffer))) CommandPools::remove(*recorder);
  }
  device.next.FreeCommandBuffers(handle, pool, count, buffers);
}

VKAPI_ATTR void VKAPI_CALL DestroyCommandPool(VkDevice handle, VkCommandPool pool,
                                              const VkAllocationCallbacks* allocator) {
  Device& device = deviceOf(handle);
  device.commandPools.removePool(pool);
  if (device.replay) ReplayDevice::of(device).poolKinds.erase(keyOf(pool));
  device.next.DestroyCommandPool(handle, pool, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL BeginCommandBuffer(VkCommandBuffer handle, const VkCommandBufferBeginInfo* info) {
  Recorder& recorder = recorderOf(handle);
  if (recorder.device().foreignRecorders.find(keyOf(handle)) != nullptr) {
    const bool continues = (info->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) != 0;
    recorder.setLevel(continues ? Level::Secondary : Level::Primary);
  }
  const bool inheritsViewports = inheritedViewportsOf(recorder, *info) != nullptr;
  recorder.begin(continuationOf(recorder, *info));
  if (recorder.continuation().active())
    recorder.inheritAttachments(inheritedAttachmentsOf(recorder.device(), info->pInheritanceInfo));
  if (recorder.replayer) Replayer::of(recorder).begin(*info);
  if (inheritsViewports && recorder.device().enforces()) return beginInheriting(recorder, handle, *info);
  return recorder.next().BeginCommandBuffer(handle, info);
}

VKAPI_ATTR VkResult VKAPI_CALL EndCommandBuffer(VkCommandBuffer handle) {
  Recorder& recorder = recorderOf(handle);
  const VkResult replayed = recorder.replayer ? Replayer::of(recorder).end() : VK_SUCCESS;
  recorder.end();
  const VkResult ended = recorder.next().EndCommandBuffer(handle);
  return ended != VK_SUCCESS ? ended : replayed;
}

VKAPI_ATTR void VKAPI_CALL CmdExecuteCommands(VkCommandBuffer handle, uint32_t count,
                                              const VkCommandBuffer* secondaries) {
  Recorder& recorder = recorderOf(handle);
  std::span<const VkCommandBuffer> executed = spanOf(secondaries, count);
  const auto isKnown = [&](VkCommandBuffer secondary) { return findOrAdopt(secondary, recorder.device()) != nullptr; };
  const bool knowsAll = !kIsEmbedded || std::ranges::all_of(executed, isKnown);
  if (recorder.replayer && knowsAll) executed = Replayer::of(recorder).substitute(executed);
  recorder.executeSecondaries(executed.first(knowsAll ? count : 0));
  recorder.next().CmdExecuteCommands(handle, count, executed.data());
  recorder.finishExecution();
}

VKAPI_ATTR void VKAPI_CALL CmdSetDeviceMask(VkCommandBuffer handle, uint32_t mask) {
  auto& recorder = recorderOf<Enforcer>(handle);
  recorder.suspect(MessageId::DeviceGroupState, "vkCmdSetDeviceMask",
                   [&] { return "the mask is " + std::to_string(mask); });
  recorder.setDeviceMask(mask);
}

}  // namespace rectify::hooks
