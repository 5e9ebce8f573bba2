#include "objects/device_traits.h"

#include <algorithm>

namespace rectify {
namespace {

Limits limitsOf(DeviceRequest& request, bool enforces, uint32_t maxViewports) {
  const bool takesNegativeHeight = request.apiVersion() >= VK_API_VERSION_1_1 ||
                                   request.enables(VK_KHR_MAINTENANCE_1_EXTENSION_NAME) ||
                                   request.enables(VK_AMD_NEGATIVE_VIEWPORT_HEIGHT_EXTENSION_NAME);
  const bool needsMaintenance1 = !takesNegativeHeight && request.offers(VK_KHR_MAINTENANCE_1_EXTENSION_NAME);
  if (needsMaintenance1 && enforces) request.enable(VK_KHR_MAINTENANCE_1_EXTENSION_NAME);

  Limits limits;
  limits.viewports =
      viewportLimitsOf(request.properties(), takesNegativeHeight || needsMaintenance1 ? VK_TRUE : VK_FALSE);
  const bool hasSlots = request.enables(&VkPhysicalDeviceFeatures::multiViewport);
  const uint32_t offered = request.properties().limits.maxViewports;
  limits.slots = hasSlots ? std::clamp(offered, 1U, std::min(maxViewports + 1, kSlotCount)) : 1;
  limits.negativeHeightNeedsLayer = needsMaintenance1;
  limits.unrestrictedDepth = request.enables(VK_EXT_DEPTH_RANGE_UNRESTRICTED_EXTENSION_NAME);
  return limits;
}

spirv::RewriteLimits rewriteLimitsOf(const DeviceRequest& request, uint32_t slots) {
  const VkPhysicalDeviceLimits& device = request.properties().limits;
  const auto mesh = request.enables(VK_EXT_MESH_SHADER_EXTENSION_NAME)
                        ? request.query<VkPhysicalDeviceMeshShaderPropertiesEXT>()
                        : VkPhysicalDeviceMeshShaderPropertiesEXT{};
  spirv::RewriteLimits limits{slots, device.maxFragmentInputComponents, device.maxGeometryTotalOutputComponents};
  // The least of any stage. A stage that the device lacks has 0.
  for (const uint32_t outputs : {device.maxVertexOutputComponents, device.maxTessellationEvaluationOutputComponents,
                                 device.maxGeometryOutputComponents, mesh.maxMeshOutputComponents}) {
    if (outputs != 0) limits.interfaceComponents = std::min(limits.interfaceComponents, outputs);
  }
  if (mesh.maxMeshOutputMemorySize != 0) {
    limits.mesh = {mesh.maxMeshOutputMemorySize, mesh.maxMeshPayloadAndOutputMemorySize,
                   mesh.meshOutputPerVertexGranularity, mesh.meshOutputPerPrimitiveGranularity,
                   mesh.maxMeshMultiviewViewCount};
  }
  return limits;
}

// Gives what is missing, or null. In Vulkan, clamping turns clipping off unless that is set on its own.
const char* enableDepthClamp(DeviceRequest& request) {
  using Dynamic = VkPhysicalDeviceExtendedDynamicState3FeaturesEXT;
  const char* lack = nullptr;
  const auto need = [&](bool isEnabled, const char* what) {
    if (!isEnabled) lack = what;
    return isEnabled;
  };
  request.enableAllOrNothing([&] {
    return need(request.enable(&VkPhysicalDeviceFeatures::depthClamp), "depthClamp") &&
           need(request.canQuery() && request.enable(VK_EXT_DEPTH_CLIP_ENABLE_EXTENSION_NAME) &&
                    request.enable(&VkPhysicalDeviceDepthClipEnableFeaturesEXT::depthClipEnable),
                VK_EXT_DEPTH_CLIP_ENABLE_EXTENSION_NAME) &&
           need(!request.enables(&Dynamic::extendedDynamicState3DepthClampEnable) ||
                    request.enable(&Dynamic::extendedDynamicState3DepthClipEnable),
                "extendedDynamicState3DepthClipEnable");
  });
  return lack;
}

// That feature is Vulkan's promise that no two objects share a handle.
bool enablePrivateData(DeviceRequest& request) {
  using Core = VkPhysicalDeviceVulkan13Features;
  if (findInChain<Core>(request.info().pNext) != nullptr) return request.enable(&Core::privateData);
  const bool exists = request.apiVersion() >= VK_API_VERSION_1_3 ||
                      (request.canQuery() && request.enable(VK_EXT_PRIVATE_DATA_EXTENSION_NAME));
  return exists && request.enable(&VkPhysicalDevicePrivateDataFeatures::privateData);
}

}  // namespace

DeviceTraits::DeviceTraits(DeviceRequest& request, bool enforces, const Options& options)
    : programSetsDepthClip(request.enables(&VkPhysicalDeviceDepthClipEnableFeaturesEXT::depthClipEnable)),
      hasClampRanges(request.enables(&newer::DepthClampControlFeatures::first)),
      depthClampLack(enforces && options.depthClamp ? enableDepthClamp(request) : nullptr),
      clampsDepth(enforces && options.depthClamp && depthClampLack == nullptr),
      name(request.properties().deviceName),
      apiVersion(request.apiVersion()),
      limits(limitsOf(request, enforces, options.maxViewports)),
      rewriteLimits(rewriteLimitsOf(request, limits.slots)),
      multiview(request.enables(&VkPhysicalDeviceMultiviewFeatures::multiview) ||
                request.enables(&VkPhysicalDeviceVulkan11Features::multiview)),
      perViewViewports(
          request.enables(&VkPhysicalDeviceMultiviewPerViewViewportsFeaturesQCOM::multiviewPerViewViewports)),
      shaderObjects(request.enables(&newer::ShaderObjectFeatures::first)),
      generatedCommands(request.enables(&newer::DeviceGeneratedCommandsFeatures::first) ||
                        request.enables(&VkPhysicalDeviceDeviceGeneratedCommandsFeaturesNV::deviceGeneratedCommands)),
      inheritsViewports(
          request.enables(&VkPhysicalDeviceInheritedViewportScissorFeaturesNV::inheritedViewportScissor2D)),
      inheritsAllState(request.enables(&newer::CommandBufferInheritanceFeatures::first)),
      executionGraphs(request.enables("VK_AMDX_shader_enqueue")),
      pipelineBinaries(request.enables("VK_KHR_pipeline_binary")),
      forbidsSpareSlots(
          request.enables(&VkPhysicalDeviceFragmentShadingRateFeaturesKHR::primitiveFragmentShadingRate) &&
          request.query<VkPhysicalDeviceFragmentShadingRatePropertiesKHR>()
                  .primitiveFragmentShadingRateWithMultipleViewports == VK_FALSE),
      handlesAreUnique(enforces && enablePrivateData(request)) {
  if (request.info().queueCreateInfoCount == 1) queueFamily = request.info().pQueueCreateInfos->queueFamilyIndex;
  const auto* group = findInChain<VkDeviceGroupDeviceCreateInfo>(request.info().pNext);
  if (group != nullptr && group->physicalDeviceCount > 1)
    allDevices = UINT32_MAX >> (32 - std::min(group->physicalDeviceCount, 32U));
}

}  // namespace rectify
