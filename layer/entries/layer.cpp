// The loader's way in: negotiation, and the links of its chains.

#include <vulkan/vk_layer.h>

#include "hooks/lookup.h"
#include "support/compiler.h"

namespace rectify {

const bool kIsEmbedded = false;

Instance& instanceOf(VkPhysicalDevice handle) { return *instances->find(dispatchKeyOf(handle)); }

namespace hooks {
namespace {

constexpr uint32_t kLoaderInterfaceVersion = 2;

// Takes this layer's link from the loader's own structure in the chain, which each layer advances for the next.
template <typename LoaderInfo>
auto* takeLink(const void* chain, VkStructureType type) {
  decltype(LoaderInfo{}.u.pLayerInfo) link = nullptr;
  for (const void* next = chain; next != nullptr; next = headerOf(next).pNext) {
    if (headerOf(next).sType != type) continue;
    auto* info = static_cast<LoaderInfo*>(const_cast<void*>(next));
    if (info->function != VK_LAYER_LINK_INFO) continue;
    link = info->u.pLayerInfo;
    if (link != nullptr) info->u.pLayerInfo = link->pNext;
    break;
  }
  return link;
}

VKAPI_ATTR VkResult VKAPI_CALL CreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                                              VkInstance* handle) {
  const auto* link = takeLink<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
  if (link == nullptr) return VK_ERROR_INITIALIZATION_FAILED;
  return createInstance(link->pfnNextGetInstanceProcAddr, info, allocator, handle);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                                            const VkAllocationCallbacks* allocator, VkDevice* handle) {
  const auto* link = takeLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
  if (link == nullptr) return VK_ERROR_INITIALIZATION_FAILED;
  return createDevice(instanceOf(physicalDevice), link->pfnNextGetInstanceProcAddr, link->pfnNextGetDeviceProcAddr,
                      physicalDevice, info, allocator, handle);
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetInstanceProcAddr(VkInstance handle, const char* name) {
  if (name == nullptr) return nullptr;
  const std::string_view wanted = name;
  if (wanted == "vkGetInstanceProcAddr") return addressOf<GetInstanceProcAddr>();
  if (wanted == "vkCreateInstance") return addressOf<CreateInstance>();
  // Layers above ask for these two without an instance.
  if (wanted == "vkCreateDevice") return addressOf<CreateDevice>();
  if (wanted == "vkGetDeviceProcAddr") return addressOf<GetDeviceProcAddr>();

  const Instance* instance = handle != VK_NULL_HANDLE ? instances->find(dispatchKeyOf(handle)) : nullptr;
  if (instance == nullptr) return nullptr;
  const Hook* hook = findInstanceHook(wanted);
  // The loader takes the device commands of instance extensions, such as these, from here and not from the device.
  const PFN_vkVoidFunction next = instance->next.GetInstanceProcAddr(handle, name);
  if (hook == nullptr && wanted.find("DebugUtils") != std::string_view::npos) {
    const PFN_vkVoidFunction taping = findTapingHook(wanted);
    if (taping != nullptr && next != nullptr && instance->hasReplayingDevice) return taping;
    hook = findDeviceHook(wanted);
  }
  return hookOrNext(*instance, hook, next);
}

}  // namespace

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL GetDeviceProcAddr(VkDevice handle, const char* name) {
  const Device* device = handle != VK_NULL_HANDLE && name != nullptr ? devices->find(dispatchKeyOf(handle)) : nullptr;
  return device != nullptr ? findDeviceCommand(*device, name) : nullptr;
}

}  // namespace hooks
}  // namespace rectify

// The layer's one export, by layer.map or layer.def.
extern "C" RECTIFY_EXPORT VKAPI_ATTR VkResult VKAPI_CALL
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* pVersionStruct) {
  using namespace rectify::hooks;
  if (pVersionStruct == nullptr || pVersionStruct->sType != LAYER_NEGOTIATE_INTERFACE_STRUCT ||
      pVersionStruct->loaderLayerInterfaceVersion < kLoaderInterfaceVersion) {
    return VK_ERROR_INITIALIZATION_FAILED;
  }
  rectify::platform::keepLibraryLoaded();
  pVersionStruct->loaderLayerInterfaceVersion = kLoaderInterfaceVersion;
  pVersionStruct->pfnGetInstanceProcAddr = GetInstanceProcAddr;
  pVersionStruct->pfnGetDeviceProcAddr = GetDeviceProcAddr;
  pVersionStruct->pfnGetPhysicalDeviceProcAddr = nullptr;
  return VK_SUCCESS;
}
