#pragma once

#include <vulkan/vk_layer.h>

#include "vk/registered_structures.h"
#include "vk/vulkan_newer.h"

// The structures that the layer looks for in a pNext chain, or may have to copy to reach one behind them.
// clang-format off
#define RECTIFY_STRUCTURES(X) \
  RECTIFY_REGISTERED_STRUCTURES(X) \
  X(VkLayerDeviceCreateInfo, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO) \
  X(newer::CommandBufferInheritanceFeatures, newer::CommandBufferInheritanceFeatures().sType) \
  X(newer::DepthClampControlFeatures, newer::DepthClampControlFeatures().sType) \
  X(newer::DeviceGeneratedCommandsFeatures, newer::DeviceGeneratedCommandsFeatures().sType) \
  X(newer::Maintenance5Features, newer::Maintenance5Features().sType) \
  X(newer::NestedCommandBufferFeatures, newer::NestedCommandBufferFeatures().sType) \
  X(newer::PerViewRenderAreasBeginInfo, newer::kPerViewRenderAreasBeginInfo) \
  X(newer::ShaderObjectFeatures, newer::ShaderObjectFeatures().sType) \
  X(newer::Vulkan14Features, newer::Vulkan14Features().sType) \
  X(newer::LayerSettingsCreateInfo, newer::kLayerSettingsCreateInfo) \
  X(newer::PhysicalDeviceShaderObjectProperties, newer::kPhysicalDeviceShaderObjectProperties) \
  X(newer::PipelineBinaryInfo, newer::kPipelineBinaryInfo) \
  X(newer::PipelineCreateFlags2CreateInfo, newer::kPipelineCreateFlags2CreateInfo) \
  X(newer::PipelineViewportDepthClampControlCreateInfo, newer::kPipelineViewportDepthClampControlCreateInfo)
// clang-format on

namespace rectify {

template <typename T>
struct StructureType;

#define RECTIFY_DECLARE(type, tag)                 \
  template <>                                      \
  struct StructureType<type> {                     \
    static constexpr VkStructureType kValue = tag; \
  };
RECTIFY_STRUCTURES(RECTIFY_DECLARE)
#undef RECTIFY_DECLARE

}  // namespace rectify
