#pragma once

#include "objects/instance.h"
#include "vk/chain.h"

namespace rectify {

// The VkDeviceCreateInfo that the next link gets: the application's, with what the layer enables for itself.
class DeviceRequest {
 public:
  DeviceRequest(const Instance& instance, VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo& original);
  DeviceRequest(const DeviceRequest&) = delete;
  DeviceRequest& operator=(const DeviceRequest&) = delete;

  const VkDeviceCreateInfo& info() const { return info_; }
  const VkPhysicalDeviceProperties& properties() const { return properties_; }
  uint32_t apiVersion() const { return std::min(instanceVersion_, properties_.apiVersion); }

  // Whether extensions with feature structures can be used.
  bool canQuery() const { return canQuery_; }
  bool offers(std::string_view extension) const;
  bool enables(std::string_view extension) const;
  bool enables(VkBool32 VkPhysicalDeviceFeatures::*feature) const;

  template <typename Features>
  bool enables(VkBool32 Features::*feature) const {
    const auto* features = findInChain<Features>(info_.pNext);
    return features != nullptr && features->*feature != VK_FALSE;
  }

  // Zeros where the instance cannot ask.
  template <typename Properties>
  Properties query() const {
    Properties wanted{StructureType<Properties>::kValue};
    VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &wanted};
    if (canQuery_ && instance_.next.GetPhysicalDeviceProperties2 != nullptr) {
      instance_.next.GetPhysicalDeviceProperties2(physicalDevice_, &all);
    }
    return wanted;
  }

  // These say whether it is now enabled. It is not if the device lacks it, or if its structure stands behind one that
  // the layer cannot copy.
  bool enable(const char* extension);
  bool enable(VkBool32 VkPhysicalDeviceFeatures::*feature);

  // The feature's extension must be enabled, or be core.
  template <typename Features>
  bool enable(VkBool32 Features::*feature) {
    if (enables(feature)) return true;
    Features offered{StructureType<Features>::kValue};
    queryFeatures(&offered);
    return offered.*feature != VK_FALSE && switchOn(feature);
  }

  // For a feature that the device is known to have.
  template <typename Features>
  bool switchOn(VkBool32 Features::*feature) {
    const Features added{StructureType<Features>::kValue, const_cast<void*>(info_.pNext)};
    const void* head = findInChain<Features>(info_.pNext) != nullptr ? info_.pNext : &added;
    Features* features = chain_.edit<Features>(head);
    if (features == nullptr) return false;
    features->*feature = VK_TRUE;
    info_.pNext = head;
    return true;
  }

  // Runs `enableAll`, and if that gives false, takes back what it enabled. For the first change to the request.
  template <typename EnableAll>
  bool enableAllOrNothing(EnableAll enableAll) {
    const VkDeviceCreateInfo before = info_;
    if (enableAll()) return true;
    info_ = before;
    extensions_.resize(before.enabledExtensionCount);
    return false;
  }

  // Vulkan allows them only in an instance's chain.
  void removeLayerSettings() {
    while (chain_.remove<newer::LayerSettingsCreateInfo>(info_.pNext)) {
    }
  }

 private:
  void queryFeatures(void* chain) const;

  const Instance& instance_;
  uint32_t instanceVersion_;
  VkPhysicalDevice physicalDevice_;
  VkDeviceCreateInfo info_;
  VkPhysicalDeviceProperties properties_{};
  bool canQuery_;
  VkPhysicalDeviceFeatures coreFeatures_{};
  std::vector<const char*> extensions_;
  ChainEditor chain_;
};

}  // namespace rectify
