// With secondaries = replay: the objects that a tape or a copy may need after the application is done with them.

#include "hooks/hooks.h"
#include "replay/replayer.h"

namespace rectify::hooks {

VKAPI_ATTR VkResult VKAPI_CALL CreateDescriptorSetLayout(VkDevice handle, const VkDescriptorSetLayoutCreateInfo* info,
                                                         const VkAllocationCallbacks* /*allocator*/,
                                                         VkDescriptorSetLayout* layout) {
  Device& device = deviceOf(handle);
  return ReplayDevice::of(device).objects.setLayouts.keep(
      device.next.CreateDescriptorSetLayout(handle, info, nullptr, layout), handle, layout,
      device.next.DestroyDescriptorSetLayout);
}

VKAPI_ATTR void VKAPI_CALL DestroyDescriptorSetLayout(VkDevice handle, VkDescriptorSetLayout layout,
                                                      const VkAllocationCallbacks* allocator) {
  const Device& device = deviceOf(handle);
  if (!ReplayDevice::of(device).objects.setLayouts.release(keyOf(layout)))
    device.next.DestroyDescriptorSetLayout(handle, layout, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreatePipelineLayout(VkDevice handle, const VkPipelineLayoutCreateInfo* info,
                                                    const VkAllocationCallbacks* /*allocator*/,
                                                    VkPipelineLayout* layout) {
  Device& device = deviceOf(handle);
  KeptObjects& kept = ReplayDevice::of(device).objects;
  return kept.layouts.keep(device.next.CreatePipelineLayout(handle, info, nullptr, layout), handle, layout,
                           device.next.DestroyPipelineLayout, [&](KeptObject& object) {
                             for (VkDescriptorSetLayout set : spanOf(info->pSetLayouts, info->setLayoutCount))
                               kept.setLayouts.addAsSource(keyOf(set), object);
                           });
}

VKAPI_ATTR void VKAPI_CALL DestroyPipelineLayout(VkDevice handle, VkPipelineLayout layout,
                                                 const VkAllocationCallbacks* allocator) {
  const Device& device = deviceOf(handle);
  if (!ReplayDevice::of(device).objects.layouts.release(keyOf(layout)))
    device.next.DestroyPipelineLayout(handle, layout, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateDescriptorUpdateTemplate(VkDevice handle,
                                                              const VkDescriptorUpdateTemplateCreateInfo* info,
                                                              const VkAllocationCallbacks* /*allocator*/,
                                                              VkDescriptorUpdateTemplate* made) {
  Device& device = deviceOf(handle);
  KeptObjects& kept = ReplayDevice::of(device).objects;
  return kept.templates.keep(device.next.CreateDescriptorUpdateTemplate(handle, info, nullptr, made), handle, made,
                             device.next.DestroyDescriptorUpdateTemplate, [&](KeptObject& object) {
                               const auto entries =
                                   spanOf(info->pDescriptorUpdateEntries, info->descriptorUpdateEntryCount);
                               object.entries.assign(entries.begin(), entries.end());
                               // Only one that pushes can be taped, and for that kind the set layout is ignored.
                               if (info->templateType != VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET)
                                 kept.layouts.addAsSource(keyOf(info->pipelineLayout), object);
                             });
}

VKAPI_ATTR void VKAPI_CALL DestroyDescriptorUpdateTemplate(VkDevice handle, VkDescriptorUpdateTemplate made,
                                                           const VkAllocationCallbacks* allocator) {
  const Device& device = deviceOf(handle);
  if (!ReplayDevice::of(device).objects.templates.release(keyOf(made)))
    device.next.DestroyDescriptorUpdateTemplate(handle, made, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateCommandPool(VkDevice handle, const VkCommandPoolCreateInfo* info,
                                                 const VkAllocationCallbacks* allocator, VkCommandPool* pool) {
  Device& device = deviceOf(handle);
  return rememberOrDestroy(
      device.next.CreateCommandPool(handle, info, allocator, pool), handle, allocator, pool, DestroyCommandPool, [&] {
        const PoolKind kind{info->queueFamilyIndex, info->flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT};
        ReplayDevice::of(device).poolKinds.insert(keyOf(*pool), std::make_unique<PoolKind>(kind));
      });
}

VKAPI_ATTR VkResult VKAPI_CALL ResetCommandPool(VkDevice handle, VkCommandPool pool, VkCommandPoolResetFlags flags) {
  const Device& device = deviceOf(handle);
  const VkResult result = device.next.ResetCommandPool(handle, pool, flags);
  device.commandPools.forEachIn(
      pool, [](const PoolMember& member) { Replayer::of(static_cast<const Recorder&>(member)).reset(); });
  return result;
}

VKAPI_ATTR VkResult VKAPI_CALL ResetCommandBuffer(VkCommandBuffer handle, VkCommandBufferResetFlags flags) {
  const Recorder& recorder = recorderOf(handle);
  const VkResult result = recorder.next().ResetCommandBuffer(handle, flags);
  Replayer::of(recorder).reset();
  return result;
}

}  // namespace rectify::hooks
