// Instances and devices: joining the loader's chain, and leaving it.

#include <vulkan/vk_layer.h>

#include "hooks/hooks.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::hooks {
namespace {

// Takes this layer's link from the loader's own structure in the chain, which each layer advances for the next.
template <typename LoaderInfo>
auto* takeLink(const void* chain, VkStructureType type) {
  decltype(LoaderInfo{}.u.pLayerInfo) link = nullptr;
  for (const auto* next = static_cast<const VkBaseInStructure*>(chain); next != nullptr; next = next->pNext) {
    auto* info = reinterpret_cast<LoaderInfo*>(const_cast<VkBaseInStructure*>(next));
    if (next->sType != type || info->function != VK_LAYER_LINK_INFO) continue;
    link = info->u.pLayerInfo;
    if (link != nullptr) info->u.pLayerInfo = link->pNext;
    break;
  }
  return link;
}

uint32_t apiVersionOf(const VkInstanceCreateInfo& info) {
  return std::max(info.pApplicationInfo != nullptr ? info.pApplicationInfo->apiVersion : 0, VK_API_VERSION_1_0);
}

Message activeMessage(const Configuration& configuration, const DeviceTraits& traits) {
  std::string settings;
  for (size_t key = 0; key < kKeyCount; ++key)
    appendItem(settings, configuration.settings.describe(static_cast<Key>(key)));
  return {MessageId::Active, "vkCreateDevice",
          std::string("Rectify ") + kVersion + " on " + quote(traits.name) + " with " + settings};
}

}  // namespace

VKAPI_ATTR VkResult VKAPI_CALL CreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                                              VkInstance* handle) {
  const auto* link = takeLink<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
  if (link == nullptr) return VK_ERROR_INITIALIZATION_FAILED;
  const PFN_vkGetInstanceProcAddr getNext = link->pfnNextGetInstanceProcAddr;
  const auto create = reinterpret_cast<PFN_vkCreateInstance>(getNext(VK_NULL_HANDLE, "vkCreateInstance"));
  if (create == nullptr) return VK_ERROR_INITIALIZATION_FAILED;

  return guarded([&] {
    auto configuration = std::make_unique<Configuration>(*info);
    configuration->announce(*info);
    const VkResult result = create(info, allocator, handle);
    if (result != VK_SUCCESS) return result;

    const InstanceDispatch next(getNext, *handle, apiVersionOf(*info));
    return rememberOrUndo(
        result,
        [&] {
          instances->insert(dispatchKeyOf(*handle), std::make_unique<Instance>(Instance{
                                                        *handle, apiVersionOf(*info), next, std::move(configuration)}));
        },
        [&] { next.DestroyInstance(*handle, allocator); });
  });
}

VKAPI_ATTR void VKAPI_CALL DestroyInstance(VkInstance handle, const VkAllocationCallbacks* allocator) {
  if (handle == VK_NULL_HANDLE) return;
  if (const auto instance = instances->erase(dispatchKeyOf(handle))) instance->next.DestroyInstance(handle, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
  const Instance& instance = instanceOf(physicalDevice);
  const auto* link = takeLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
  if (link == nullptr) return VK_ERROR_INITIALIZATION_FAILED;
  const PFN_vkGetDeviceProcAddr getNext = link->pfnNextGetDeviceProcAddr;
  const auto create =
      reinterpret_cast<PFN_vkCreateDevice>(link->pfnNextGetInstanceProcAddr(instance.handle, "vkCreateDevice"));
  if (create == nullptr) return VK_ERROR_INITIALIZATION_FAILED;

  return guarded([&] {
    const Configuration& configuration = *instance.configuration;
    DeviceTraits traits(instance, physicalDevice, *info);
    VkDeviceCreateInfo extended = *info;
    std::vector<const char*> extensions;
    if (traits.addsMaintenance1) {
      extensions.assign(info->ppEnabledExtensionNames, info->ppEnabledExtensionNames + info->enabledExtensionCount);
      extensions.push_back(VK_KHR_MAINTENANCE_1_EXTENSION_NAME);
      extended.enabledExtensionCount = static_cast<uint32_t>(extensions.size());
      extended.ppEnabledExtensionNames = extensions.data();
    }
    configuration.log.write(activeMessage(configuration, traits));
    const VkResult result = create(physicalDevice, &extended, allocator, handle);
    if (result != VK_SUCCESS) return result;

    const DeviceDispatch next(getNext, *handle, traits.apiVersion);
    return rememberOrUndo(
        result,
        [&] {
          devices->insert(dispatchKeyOf(*handle),
                          std::make_unique<Device>(configuration, *handle, std::move(traits), next));
        },
        [&] { next.DestroyDevice(*handle, allocator); });
  });
}

VKAPI_ATTR void VKAPI_CALL DestroyDevice(VkDevice handle, const VkAllocationCallbacks* allocator) {
  std::unique_ptr<Device> device = handle != VK_NULL_HANDLE ? devices->erase(dispatchKeyOf(handle)) : nullptr;
  if (!device) return;
  device->reporter.summarize();
  const PFN_vkDestroyDevice destroy = device->next.DestroyDevice;
  // First, because another thread's device may get these command buffers' addresses as soon as the driver frees them.
  device.reset();
  destroy(handle, allocator);
}

}  // namespace rectify::hooks
