#include "vk/vulkan_newer.h"

// Compiles to nothing. With Vulkan 1.4 headers, it fails if one of our own declarations differs from the real one.
#ifdef VK_VERSION_1_4

#include <cstddef>
#include <type_traits>

#define SAME_VALUE(ours, real) static_assert(static_cast<uint64_t>(rectify::newer::ours) == static_cast<uint64_t>(real))
#define SAME_FIELD(type, suffix, field)                                     \
  static_assert(sizeof(rectify::newer::type) == sizeof(Vk##type##suffix) && \
                offsetof(rectify::newer::type, field) == offsetof(Vk##type##suffix, field))

#define SAME_FEATURES(ours, real, tag) \
  static_assert(sizeof(rectify::newer::ours) == sizeof(real) && rectify::newer::ours().sType == (tag))

SAME_FEATURES(Vulkan14Features, VkPhysicalDeviceVulkan14Features,
              VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES);
SAME_FEATURES(NestedCommandBufferFeatures, VkPhysicalDeviceNestedCommandBufferFeaturesEXT,
              VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_NESTED_COMMAND_BUFFER_FEATURES_EXT);
SAME_FEATURES(Maintenance5Features, VkPhysicalDeviceMaintenance5Features,
              VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES);
SAME_FEATURES(ShaderObjectFeatures, VkPhysicalDeviceShaderObjectFeaturesEXT,
              VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_OBJECT_FEATURES_EXT);
SAME_FEATURES(CommandBufferInheritanceFeatures, VkPhysicalDeviceCommandBufferInheritanceFeaturesNV,
              VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COMMAND_BUFFER_INHERITANCE_FEATURES_NV);
SAME_FEATURES(DeviceGeneratedCommandsFeatures, VkPhysicalDeviceDeviceGeneratedCommandsFeaturesEXT,
              VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_FEATURES_EXT);
SAME_FEATURES(DepthClampControlFeatures, VkPhysicalDeviceDepthClampControlFeaturesEXT,
              VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEPTH_CLAMP_CONTROL_FEATURES_EXT);

SAME_VALUE(kDynamicStateDepthClampRange, VK_DYNAMIC_STATE_DEPTH_CLAMP_RANGE_EXT);
SAME_VALUE(DepthClampMode::UserDefinedRange, VK_DEPTH_CLAMP_MODE_USER_DEFINED_RANGE_EXT);
SAME_VALUE(kPerViewRenderAreasBeginInfo, VK_STRUCTURE_TYPE_MULTIVIEW_PER_VIEW_RENDER_AREAS_RENDER_PASS_BEGIN_INFO_QCOM);
SAME_VALUE(kLayerSettingsCreateInfo, VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT);
SAME_VALUE(LayerSettingType::Bool32, VK_LAYER_SETTING_TYPE_BOOL32_EXT);
SAME_VALUE(LayerSettingType::Int32, VK_LAYER_SETTING_TYPE_INT32_EXT);
SAME_VALUE(LayerSettingType::Int64, VK_LAYER_SETTING_TYPE_INT64_EXT);
SAME_VALUE(LayerSettingType::Uint32, VK_LAYER_SETTING_TYPE_UINT32_EXT);
SAME_VALUE(LayerSettingType::Uint64, VK_LAYER_SETTING_TYPE_UINT64_EXT);
SAME_VALUE(LayerSettingType::String, VK_LAYER_SETTING_TYPE_STRING_EXT);
SAME_VALUE(kPipelineCreateFlags2CreateInfo, VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO);
SAME_VALUE(kPipelineCreateIndirectBindable, VK_PIPELINE_CREATE_2_INDIRECT_BINDABLE_BIT_EXT);
SAME_VALUE(kRenderingContentsInline, VK_RENDERING_CONTENTS_INLINE_BIT_KHR);
SAME_VALUE(kSubpassContentsInlineAndSecondary, VK_SUBPASS_CONTENTS_INLINE_AND_SECONDARY_COMMAND_BUFFERS_KHR);
SAME_VALUE(kPipelineViewportDepthClampControlCreateInfo,
           VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_DEPTH_CLAMP_CONTROL_CREATE_INFO_EXT);
SAME_VALUE(kPhysicalDeviceShaderObjectFeatures, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_OBJECT_FEATURES_EXT);
SAME_VALUE(kPhysicalDeviceShaderObjectProperties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_OBJECT_PROPERTIES_EXT);
SAME_VALUE(kShaderCreateInfo, VK_STRUCTURE_TYPE_SHADER_CREATE_INFO_EXT);
SAME_VALUE(kIncompatibleShaderBinary, VK_INCOMPATIBLE_SHADER_BINARY_EXT);
SAME_VALUE(kShaderCreateLinkStage, VK_SHADER_CREATE_LINK_STAGE_BIT_EXT);
SAME_VALUE(kShaderCreateNoTaskShader, VK_SHADER_CREATE_NO_TASK_SHADER_BIT_EXT);
SAME_VALUE(kShaderCreateIndirectBindable, VK_SHADER_CREATE_INDIRECT_BINDABLE_BIT_EXT);
SAME_VALUE(ShaderCodeType::Binary, VK_SHADER_CODE_TYPE_BINARY_EXT);
SAME_VALUE(ShaderCodeType::Spirv, VK_SHADER_CODE_TYPE_SPIRV_EXT);
SAME_VALUE(kPipelineBinaryInfo, VK_STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR);

SAME_FIELD(DepthClampRange, EXT, maxDepthClamp);
SAME_FIELD(LayerSetting, EXT, pLayerName);
SAME_FIELD(LayerSetting, EXT, pSettingName);
SAME_FIELD(LayerSetting, EXT, type);
SAME_FIELD(LayerSetting, EXT, valueCount);
SAME_FIELD(LayerSetting, EXT, pValues);
SAME_FIELD(LayerSettingsCreateInfo, EXT, settingCount);
SAME_FIELD(LayerSettingsCreateInfo, EXT, pSettings);
SAME_FIELD(PipelineCreateFlags2CreateInfo, KHR, flags);
SAME_FIELD(PipelineViewportDepthClampControlCreateInfo, EXT, depthClampMode);
SAME_FIELD(PipelineViewportDepthClampControlCreateInfo, EXT, pDepthClampRange);
SAME_FIELD(ShaderCreateInfo, EXT, flags);
SAME_FIELD(ShaderCreateInfo, EXT, stage);
SAME_FIELD(ShaderCreateInfo, EXT, nextStage);
SAME_FIELD(ShaderCreateInfo, EXT, codeType);
SAME_FIELD(ShaderCreateInfo, EXT, codeSize);
SAME_FIELD(ShaderCreateInfo, EXT, pCode);
SAME_FIELD(ShaderCreateInfo, EXT, pName);
SAME_FIELD(ShaderCreateInfo, EXT, setLayoutCount);
SAME_FIELD(ShaderCreateInfo, EXT, pSetLayouts);
SAME_FIELD(ShaderCreateInfo, EXT, pushConstantRangeCount);
SAME_FIELD(ShaderCreateInfo, EXT, pPushConstantRanges);
SAME_FIELD(ShaderCreateInfo, EXT, pSpecializationInfo);
SAME_FIELD(PhysicalDeviceShaderObjectProperties, EXT, shaderBinaryUUID);
SAME_FIELD(PipelineBinaryInfo, KHR, binaryCount);
SAME_FIELD(PipelineBinaryKey, KHR, keySize);
SAME_FIELD(PipelineBinaryKey, KHR, key);
SAME_FIELD(PipelineCreateInfo, KHR, pNext);
SAME_FIELD(PipelineBinaryCreateInfo, KHR, pPipelineCreateInfo);

namespace {

// A call is laid out by the sizes of its result and arguments.
template <typename R, typename... A, typename RealR, typename... RealA>
constexpr bool sameCall(R(VKAPI_PTR* /*ours*/)(A...), RealR(VKAPI_PTR* /*real*/)(RealA...)) {
  return std::is_same_v<R, RealR> && ((sizeof(A) == sizeof(RealA)) && ...);
}

}  // namespace

#define SAME_CALL(name) static_assert(sameCall(rectify::newer::PFN_##name{}, PFN_##name{}))

SAME_CALL(vkCreateShadersEXT);
SAME_CALL(vkDestroyShaderEXT);
SAME_CALL(vkGetShaderBinaryDataEXT);
SAME_CALL(vkCmdBindShadersEXT);
SAME_CALL(vkGetPipelineKeyKHR);
SAME_CALL(vkCreatePipelineBinariesKHR);
SAME_CALL(vkCmdExecuteGeneratedCommandsEXT);
SAME_CALL(vkCmdPreprocessGeneratedCommandsEXT);
SAME_CALL(vkCmdSetExclusiveScissorEnableNV);
#ifdef VK_KHR_maintenance10
SAME_CALL(vkCmdEndRendering2KHR);
#endif

#endif
