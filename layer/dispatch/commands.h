#pragma once

// The one list of the commands that the layer hooks. It makes the dispatch tables, the hooks' declarations and the
// answers of vkGet*ProcAddr.
//
//   COMMAND(name, when)               hooked if the next link has it and `when` holds (see Need in dispatch.h)
//   ALIAS(name, coreName, version)    an extension's name for a command, which shares its hook. Below Vulkan
//                                     1.`version` it is also the name by which the next link is called.

// clang-format off
#define RECTIFY_INSTANCE_COMMANDS(COMMAND, ALIAS) \
  COMMAND(DestroyInstance, Always) \
  COMMAND(GetPhysicalDeviceQueueFamilyProperties, Always) \
  COMMAND(CreateDebugUtilsMessengerEXT, Active) \
  COMMAND(DestroyDebugUtilsMessengerEXT, Active) \
  COMMAND(GetPhysicalDeviceProperties2, Enforcing) \
  ALIAS(GetPhysicalDeviceProperties2KHR, GetPhysicalDeviceProperties2, 1) \
  COMMAND(GetPhysicalDeviceToolProperties, Active) \
  COMMAND(GetPhysicalDeviceToolPropertiesEXT, Active)

#define RECTIFY_DEVICE_COMMANDS(COMMAND, ALIAS) \
  COMMAND(DestroyDevice, Always) \
  COMMAND(CreateCommandPool, Replay) \
  COMMAND(ResetCommandPool, Replay) \
  COMMAND(ResetCommandBuffer, Replay) \
  COMMAND(CreateDescriptorSetLayout, Replay) \
  COMMAND(DestroyDescriptorSetLayout, Replay) \
  COMMAND(CreatePipelineLayout, Replay) \
  COMMAND(DestroyPipelineLayout, Replay) \
  COMMAND(CreateDescriptorUpdateTemplate, Replay) \
  ALIAS(CreateDescriptorUpdateTemplateKHR, CreateDescriptorUpdateTemplate, 1) \
  COMMAND(DestroyDescriptorUpdateTemplate, Replay) \
  ALIAS(DestroyDescriptorUpdateTemplateKHR, DestroyDescriptorUpdateTemplate, 1) \
  COMMAND(DestroyCommandPool, Active) \
  COMMAND(AllocateCommandBuffers, Active) \
  COMMAND(FreeCommandBuffers, Active) \
  COMMAND(BeginCommandBuffer, Active) \
  COMMAND(EndCommandBuffer, Active) \
  COMMAND(CmdExecuteCommands, Active) \
  COMMAND(CmdExecuteGeneratedCommandsEXT, Active) \
  COMMAND(CmdExecuteGeneratedCommandsNV, Active) \
  COMMAND(CmdPreprocessGeneratedCommandsEXT, Enforcing) \
  COMMAND(CmdSetDeviceMask, DeviceGroup) \
  ALIAS(CmdSetDeviceMaskKHR, CmdSetDeviceMask, 1) \
  COMMAND(CmdSetViewport, Active) \
  COMMAND(CmdSetScissor, Active) \
  COMMAND(CmdSetViewportWithCount, Active) \
  ALIAS(CmdSetViewportWithCountEXT, CmdSetViewportWithCount, 3) \
  COMMAND(CmdSetScissorWithCount, Active) \
  ALIAS(CmdSetScissorWithCountEXT, CmdSetScissorWithCount, 3) \
  COMMAND(CmdBindPipeline, Active) \
  COMMAND(CmdBindPipelineShaderGroupNV, Active) \
  COMMAND(CmdBindShadersEXT, Active) \
  COMMAND(CmdSetPrimitiveTopology, Active) \
  ALIAS(CmdSetPrimitiveTopologyEXT, CmdSetPrimitiveTopology, 3) \
  COMMAND(CmdSetPolygonModeEXT, Active) \
  COMMAND(CmdSetConservativeRasterizationModeEXT, Active) \
  COMMAND(CmdSetRasterizerDiscardEnable, Active) \
  ALIAS(CmdSetRasterizerDiscardEnableEXT, CmdSetRasterizerDiscardEnable, 3) \
  COMMAND(CmdSetDepthClampEnableEXT, DepthClamp) \
  COMMAND(CmdSetDepthClipEnableEXT, DepthClamp) \
  COMMAND(CmdSetDepthClampRangeEXT, ClampRange) \
  COMMAND(CmdSetDepthBias, Reporting) \
  COMMAND(CmdSetDepthBiasEnable, Reporting) \
  ALIAS(CmdSetDepthBiasEnableEXT, CmdSetDepthBiasEnable, 3) \
  COMMAND(CmdSetRasterizationSamplesEXT, Reporting) \
  COMMAND(CmdClearAttachments, Active) \
  COMMAND(CmdSetViewportWScalingNV, Enforcing) \
  COMMAND(CmdSetViewportSwizzleNV, Enforcing) \
  COMMAND(CmdSetViewportShadingRatePaletteNV, Enforcing) \
  COMMAND(CmdSetExclusiveScissorNV, Enforcing) \
  COMMAND(CmdSetExclusiveScissorEnableNV, Enforcing) \
  COMMAND(CmdBeginRenderPass, Active) \
  COMMAND(CmdBeginRenderPass2, Active) \
  ALIAS(CmdBeginRenderPass2KHR, CmdBeginRenderPass2, 2) \
  COMMAND(CmdNextSubpass, Active) \
  COMMAND(CmdNextSubpass2, Active) \
  ALIAS(CmdNextSubpass2KHR, CmdNextSubpass2, 2) \
  COMMAND(CmdEndRenderPass, Active) \
  COMMAND(CmdEndRenderPass2, Active) \
  ALIAS(CmdEndRenderPass2KHR, CmdEndRenderPass2, 2) \
  COMMAND(CmdBeginRendering, Active) \
  ALIAS(CmdBeginRenderingKHR, CmdBeginRendering, 3) \
  COMMAND(CmdEndRendering, Active) \
  ALIAS(CmdEndRenderingKHR, CmdEndRendering, 3) \
  COMMAND(CmdEndRendering2KHR, Active) \
  ALIAS(CmdEndRendering2EXT, CmdEndRendering2KHR, 0) \
  COMMAND(CreateRenderPass, Active) \
  COMMAND(CreateRenderPass2, Active) \
  ALIAS(CreateRenderPass2KHR, CreateRenderPass2, 2) \
  COMMAND(DestroyRenderPass, Active) \
  COMMAND(CreateFramebuffer, Active) \
  COMMAND(DestroyFramebuffer, Active) \
  COMMAND(CreateImage, Active) \
  COMMAND(DestroyImage, Active) \
  COMMAND(CreateImageView, Active) \
  COMMAND(DestroyImageView, Active) \
  COMMAND(CreateSwapchainKHR, Active) \
  COMMAND(CreateSharedSwapchainsKHR, Active) \
  COMMAND(GetSwapchainImagesKHR, Active) \
  COMMAND(DestroySwapchainKHR, Active) \
  COMMAND(CreateShaderModule, Active) \
  COMMAND(DestroyShaderModule, Active) \
  COMMAND(CreateGraphicsPipelines, Active) \
  COMMAND(DestroyPipeline, Active) \
  COMMAND(CreateShadersEXT, Active) \
  COMMAND(DestroyShaderEXT, Active) \
  COMMAND(GetShaderBinaryDataEXT, Enforcing) \
  COMMAND(GetShaderModuleIdentifierEXT, Enforcing) \
  COMMAND(GetShaderModuleCreateInfoIdentifierEXT, Enforcing) \
  COMMAND(GetPipelineKeyKHR, Enforcing) \
  COMMAND(CreatePipelineBinariesKHR, Enforcing) \
  COMMAND(SetDebugUtilsObjectNameEXT, Reporting) \
  COMMAND(CmdBeginDebugUtilsLabelEXT, Reporting) \
  COMMAND(CmdEndDebugUtilsLabelEXT, Reporting)
// clang-format on

#define RECTIFY_SKIP(...)
