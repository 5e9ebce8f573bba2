#include "objects/device_request.h"

#include <algorithm>

#include "vk/enumerated.h"

namespace rectify {
namespace {

// No call gives the version of a host's instance, but what the program puts in the device's chain may show it.
uint32_t leastVersionOf(const Instance& instance, const VkDeviceCreateInfo& info) {
  if (!instance.isForeign) return instance.apiVersion;
  if (findInChain<VkPhysicalDeviceVulkan13Features>(info.pNext) != nullptr) return VK_API_VERSION_1_3;
  // Any structure of features needs either that extension or Vulkan 1.1.
  const void* link = info.pNext;
  while (link != nullptr && headerOf(link).sType == newer::kLayerSettingsCreateInfo) link = headerOf(link).pNext;
  return link != nullptr && !instance.hasProperties2Extension ? VK_API_VERSION_1_1 : VK_API_VERSION_1_0;
}

}  // namespace

DeviceRequest::DeviceRequest(const Instance& instance, VkPhysicalDevice physicalDevice,
                             const VkDeviceCreateInfo& original)
    : instance_(instance),
      instanceVersion_(leastVersionOf(instance, original)),
      physicalDevice_(physicalDevice),
      info_(original) {
  instance.next.GetPhysicalDeviceProperties(physicalDevice, &properties_);
  canQuery_ = apiVersion() >= VK_API_VERSION_1_1 || instance.hasProperties2Extension;
  const auto names = spanOf(original.ppEnabledExtensionNames, original.enabledExtensionCount);
  extensions_.assign(names.begin(), names.end());
}

bool DeviceRequest::offers(std::string_view extension) const {
  const auto offered = enumerated<VkExtensionProperties>([&](uint32_t* count, VkExtensionProperties* items) {
    return instance_.next.EnumerateDeviceExtensionProperties(physicalDevice_, nullptr, count, items);
  });
  return std::ranges::any_of(offered, [&](const auto& properties) { return extension == properties.extensionName; });
}

bool DeviceRequest::enables(std::string_view extension) const {
  return std::ranges::any_of(extensions_, [&](const char* name) { return extension == name; });
}

bool DeviceRequest::enables(VkBool32 VkPhysicalDeviceFeatures::*feature) const {
  const auto* chained = findInChain<VkPhysicalDeviceFeatures2>(info_.pNext);
  const VkPhysicalDeviceFeatures* features = chained != nullptr ? &chained->features : info_.pEnabledFeatures;
  return features != nullptr && features->*feature != VK_FALSE;
}

bool DeviceRequest::enable(const char* extension) {
  if (enables(extension)) return true;
  if (!offers(extension)) return false;
  extensions_.push_back(extension);
  info_.enabledExtensionCount = static_cast<uint32_t>(extensions_.size());
  info_.ppEnabledExtensionNames = extensions_.data();
  return true;
}

bool DeviceRequest::enable(VkBool32 VkPhysicalDeviceFeatures::*feature) {
  if (enables(feature)) return true;
  VkPhysicalDeviceFeatures offered{};
  if (const auto query = instance_.next.GetPhysicalDeviceFeatures) query(physicalDevice_, &offered);
  if (offered.*feature == VK_FALSE) return false;
  if (findInChain<VkPhysicalDeviceFeatures2>(info_.pNext) != nullptr) {
    auto* chained = chain_.edit<VkPhysicalDeviceFeatures2>(info_.pNext);
    if (chained != nullptr) chained->features.*feature = VK_TRUE;
    return chained != nullptr;
  }
  if (info_.pEnabledFeatures != nullptr) coreFeatures_ = *info_.pEnabledFeatures;
  coreFeatures_.*feature = VK_TRUE;
  info_.pEnabledFeatures = &coreFeatures_;
  return true;
}

void DeviceRequest::queryFeatures(void* chain) const {
  VkPhysicalDeviceFeatures2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, chain};
  if (canQuery_ && instance_.next.GetPhysicalDeviceFeatures2 != nullptr) {
    instance_.next.GetPhysicalDeviceFeatures2(physicalDevice_, &all);
  }
}

}  // namespace rectify
