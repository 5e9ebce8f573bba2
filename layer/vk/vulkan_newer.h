#pragma once

// What the layer uses of Vulkan beyond the oldest headers that it builds with (1.3.239). These declarations are used
// in every build, so that one binary serves all drivers. vulkan_newer_check.cpp compares them with newer headers.

#include <vulkan/vulkan_core.h>

#include <array>

namespace rectify::newer {

constexpr VkStructureType structureType(int32_t value) { return static_cast<VkStructureType>(value); }

// A feature structure of which the layer reads at most the first feature.
template <int32_t Type, size_t Count>
struct Features {
  VkStructureType sType = structureType(Type);
  void* pNext = nullptr;
  VkBool32 first = VK_FALSE;
  std::array<VkBool32, Count - 1> others{};
};
// An array of no members would still take a byte.
template <int32_t Type>
struct Features<Type, 1> {
  VkStructureType sType = structureType(Type);
  void* pNext = nullptr;
  VkBool32 first = VK_FALSE;
};
using Vulkan14Features = Features<55, 21>;
using NestedCommandBufferFeatures = Features<1000451000, 3>;
using Maintenance5Features = Features<1000470000, 1>;
using ShaderObjectFeatures = Features<1000482000, 1>;
using CommandBufferInheritanceFeatures = Features<1000559000, 1>;
using DepthClampControlFeatures = Features<1000582000, 1>;
using DeviceGeneratedCommandsFeatures = Features<1000572000, 2>;

// VK_AMDX_shader_enqueue, which is provisional, so that vulkan_core.h lacks it.
inline constexpr int32_t kExecutionGraphBindPoint = 1000134000;
inline constexpr uint64_t kPipelineCreateExecutionGraph = 0x100000000;

// VK_QCOM_multiview_per_view_render_areas
inline constexpr VkStructureType kPerViewRenderAreasBeginInfo = structureType(1000510001);
struct PerViewRenderAreasBeginInfo {
  VkStructureType sType;
  const void* pNext;
  uint32_t perViewRenderAreaCount;
  const VkRect2D* pPerViewRenderAreas;
};

// VK_EXT_layer_settings
inline constexpr VkStructureType kLayerSettingsCreateInfo = structureType(1000496000);
enum class LayerSettingType : int32_t { Bool32, Int32, Int64, Uint32, Uint64, Float32, Float64, String };
struct LayerSetting {
  const char* pLayerName;
  const char* pSettingName;
  LayerSettingType type;
  uint32_t valueCount;
  const void* pValues;
};
struct LayerSettingsCreateInfo {
  VkStructureType sType;
  const void* pNext;
  uint32_t settingCount;
  const LayerSetting* pSettings;
};

// VK_KHR_maintenance5
inline constexpr VkStructureType kPipelineCreateFlags2CreateInfo = structureType(1000470005);
inline constexpr uint64_t kPipelineCreateIndirectBindable = 0x4000000000;
struct PipelineCreateFlags2CreateInfo {
  VkStructureType sType;
  const void* pNext;
  uint64_t flags;
};

// VK_EXT_nested_command_buffer, VK_KHR_maintenance7
inline constexpr VkRenderingFlags kRenderingContentsInline = 0x10;
inline constexpr int32_t kSubpassContentsInlineAndSecondary = 1000451000;

// VK_EXT_depth_clamp_control
inline constexpr VkStructureType kPipelineViewportDepthClampControlCreateInfo = structureType(1000582001);
inline constexpr auto kDynamicStateDepthClampRange = static_cast<VkDynamicState>(1000582000);
enum class DepthClampMode : int32_t { ViewportRange, UserDefinedRange };
struct DepthClampRange {
  float minDepthClamp;
  float maxDepthClamp;

  bool operator==(const DepthClampRange&) const = default;
};
struct PipelineViewportDepthClampControlCreateInfo {
  VkStructureType sType;
  const void* pNext;
  DepthClampMode depthClampMode;
  const DepthClampRange* pDepthClampRange;
};

// VK_EXT_shader_object
VK_DEFINE_NON_DISPATCHABLE_HANDLE(Shader)
inline constexpr VkStructureType kPhysicalDeviceShaderObjectFeatures = structureType(1000482000);
inline constexpr VkStructureType kPhysicalDeviceShaderObjectProperties = structureType(1000482001);
inline constexpr VkStructureType kShaderCreateInfo = structureType(1000482002);
inline constexpr auto kIncompatibleShaderBinary = static_cast<VkResult>(1000482000);
inline constexpr VkFlags kShaderCreateLinkStage = 0x1;
inline constexpr VkFlags kShaderCreateNoTaskShader = 0x8;
inline constexpr VkFlags kShaderCreateIndirectBindable = 0x80;
enum class ShaderCodeType : int32_t { Binary, Spirv };
struct ShaderCreateInfo {
  VkStructureType sType;
  const void* pNext;
  VkFlags flags;
  VkShaderStageFlagBits stage;
  VkShaderStageFlags nextStage;
  ShaderCodeType codeType;
  size_t codeSize;
  const void* pCode;
  const char* pName;
  uint32_t setLayoutCount;
  const VkDescriptorSetLayout* pSetLayouts;
  uint32_t pushConstantRangeCount;
  const VkPushConstantRange* pPushConstantRanges;
  const VkSpecializationInfo* pSpecializationInfo;
};
struct PhysicalDeviceShaderObjectProperties {
  VkStructureType sType;
  void* pNext;
  uint8_t shaderBinaryUUID[VK_UUID_SIZE];
  uint32_t shaderBinaryVersion;
};

// VK_KHR_pipeline_binary
inline constexpr VkStructureType kPipelineBinaryInfo = structureType(1000483002);
struct PipelineBinaryInfo {
  VkStructureType sType;
  const void* pNext;
  uint32_t binaryCount;
  const void* pPipelineBinaries;
};
struct PipelineBinaryKey {
  VkStructureType sType;
  void* pNext;
  uint32_t keySize;
  uint8_t key[32];
};
struct PipelineCreateInfo {
  VkStructureType sType;
  void* pNext;
};
struct PipelineBinaryCreateInfo {
  VkStructureType sType;
  const void* pNext;
  const void* pKeysAndDataInfo;
  VkPipeline pipeline;
  const PipelineCreateInfo* pPipelineCreateInfo;
};

// Structures that the layer only passes on are void here.
using PFN_vkCreateShadersEXT = VkResult(VKAPI_PTR*)(VkDevice, uint32_t, const ShaderCreateInfo*,
                                                    const VkAllocationCallbacks*, Shader*);
using PFN_vkDestroyShaderEXT = void(VKAPI_PTR*)(VkDevice, Shader, const VkAllocationCallbacks*);
using PFN_vkGetShaderBinaryDataEXT = VkResult(VKAPI_PTR*)(VkDevice, Shader, size_t*, void*);
using PFN_vkCmdBindShadersEXT = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, const VkShaderStageFlagBits*,
                                                 const Shader*);
using PFN_vkGetPipelineKeyKHR = VkResult(VKAPI_PTR*)(VkDevice, const PipelineCreateInfo*, PipelineBinaryKey*);
using PFN_vkCreatePipelineBinariesKHR = VkResult(VKAPI_PTR*)(VkDevice, const PipelineBinaryCreateInfo*,
                                                             const VkAllocationCallbacks*, void*);
using PFN_vkCmdExecuteGeneratedCommandsEXT = void(VKAPI_PTR*)(VkCommandBuffer, VkBool32, const void*);
using PFN_vkCmdPreprocessGeneratedCommandsEXT = void(VKAPI_PTR*)(VkCommandBuffer, const void*, VkCommandBuffer);
using PFN_vkCmdSetDepthClampRangeEXT = void(VKAPI_PTR*)(VkCommandBuffer, DepthClampMode, const DepthClampRange*);
using PFN_vkCmdEndRendering2KHR = void(VKAPI_PTR*)(VkCommandBuffer, const void*);
using PFN_vkCmdSetExclusiveScissorEnableNV = void(VKAPI_PTR*)(VkCommandBuffer, uint32_t, uint32_t, const VkBool32*);

}  // namespace rectify::newer
