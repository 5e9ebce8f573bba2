#include "objects/device_traits.h"

#include <algorithm>

#include "vk/chain.h"
#include "vk/enumerated.h"

namespace rectify {
namespace {

bool enables(const VkDeviceCreateInfo& info, std::string_view extension) {
  return std::ranges::any_of(spanOf(info.ppEnabledExtensionNames, info.enabledExtensionCount),
                             [&](const char* name) { return extension == name; });
}

template <typename Features>
bool enables(const VkDeviceCreateInfo& info, VkBool32 Features::*feature) {
  const auto* features = findInChain<Features>(info.pNext);
  return features != nullptr && features->*feature != VK_FALSE;
}

bool offers(const Instance& instance, VkPhysicalDevice physicalDevice, std::string_view extension) {
  const auto offered = enumerated<VkExtensionProperties>([&](uint32_t* count, VkExtensionProperties* items) {
    return instance.next.EnumerateDeviceExtensionProperties(physicalDevice, nullptr, count, items);
  });
  return std::ranges::any_of(offered, [&](const auto& properties) { return extension == properties.extensionName; });
}

bool enablesMultiViewport(const VkDeviceCreateInfo& info) {
  const auto* chained = findInChain<VkPhysicalDeviceFeatures2>(info.pNext);
  const VkPhysicalDeviceFeatures* features = chained != nullptr ? &chained->features : info.pEnabledFeatures;
  return features != nullptr && features->multiViewport != VK_FALSE;
}

bool hasShadingRateWithSeveralViewports(const Instance& instance, VkPhysicalDevice physicalDevice) {
  VkPhysicalDeviceFragmentShadingRatePropertiesKHR rates{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAGMENT_SHADING_RATE_PROPERTIES_KHR};
  VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &rates};
  if (const auto query = instance.next.GetPhysicalDeviceProperties2) query(physicalDevice, &properties);
  return rates.primitiveFragmentShadingRateWithMultipleViewports != VK_FALSE;
}

// The least of any stage. A stage that the device lacks has 0.
uint32_t interfaceComponentsOf(const VkPhysicalDeviceLimits& limits) {
  uint32_t components = limits.maxFragmentInputComponents;
  for (const uint32_t outputs : {limits.maxVertexOutputComponents, limits.maxTessellationEvaluationOutputComponents,
                                 limits.maxGeometryOutputComponents}) {
    if (outputs != 0) components = std::min(components, outputs);
  }
  return components;
}

}  // namespace

DeviceTraits::DeviceTraits(const Instance& instance, VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo& info)
    : multiview(enables(info, &VkPhysicalDeviceMultiviewFeatures::multiview) ||
                enables(info, &VkPhysicalDeviceVulkan11Features::multiview)),
      perViewViewports(
          enables(info, &VkPhysicalDeviceMultiviewPerViewViewportsFeaturesQCOM::multiviewPerViewViewports)),
      inheritsViewports(enables(info, &VkPhysicalDeviceInheritedViewportScissorFeaturesNV::inheritedViewportScissor2D)),
      pipelineBinaries(enables(info, "VK_KHR_pipeline_binary")),
      forbidsSpareSlots(enables(info, &VkPhysicalDeviceFragmentShadingRateFeaturesKHR::primitiveFragmentShadingRate) &&
                        !hasShadingRateWithSeveralViewports(instance, physicalDevice)) {
  VkPhysicalDeviceProperties properties{};
  instance.next.GetPhysicalDeviceProperties(physicalDevice, &properties);
  name = properties.deviceName;
  apiVersion = std::min(instance.apiVersion, properties.apiVersion);

  const bool takesNegativeHeight = apiVersion >= VK_API_VERSION_1_1 ||
                                   enables(info, VK_KHR_MAINTENANCE_1_EXTENSION_NAME) ||
                                   enables(info, VK_AMD_NEGATIVE_VIEWPORT_HEIGHT_EXTENSION_NAME);
  const bool needsMaintenance1 =
      !takesNegativeHeight && offers(instance, physicalDevice, VK_KHR_MAINTENANCE_1_EXTENSION_NAME);

  const VkPhysicalDeviceLimits& device = properties.limits;
  limits = {.slots = enablesMultiViewport(info) ? std::clamp(device.maxViewports, 1U, kSlotCount) : 1,
            .maxWidth = static_cast<float>(device.maxViewportDimensions[0]),
            .maxHeight = static_cast<float>(device.maxViewportDimensions[1]),
            .lowestEdge = device.viewportBoundsRange[0],
            .highestEdge = device.viewportBoundsRange[1],
            .negativeHeight = takesNegativeHeight || needsMaintenance1,
            .negativeHeightNeedsLayer = needsMaintenance1,
            .unrestrictedDepth = enables(info, VK_EXT_DEPTH_RANGE_UNRESTRICTED_EXTENSION_NAME)};
  rewriteLimits = {limits.slots, interfaceComponentsOf(device), device.maxGeometryTotalOutputComponents};

  const auto* group = findInChain<VkDeviceGroupDeviceCreateInfo>(info.pNext);
  isGroup = group != nullptr && group->physicalDeviceCount > 1;
}

}  // namespace rectify
