#include "dispatch/dispatch.h"

namespace rectify {

#define RECTIFY_LOAD(name, when) name = reinterpret_cast<PFN_vk##name>(next(handle, "vk" #name));
#define RECTIFY_LOAD_ALIAS(name, coreName, version) \
  preferAlias(coreName, next(handle, "vk" #name), VK_MAKE_API_VERSION(0, 1, version, 0) > apiVersion);

namespace {

// Some links answer for a core command that the application's version lacks, and calling that one is invalid.
template <typename Function>
void preferAlias(Function& core, PFN_vkVoidFunction alias, bool coreIsTooNew) {
  if (alias != nullptr && (core == nullptr || coreIsTooNew)) core = reinterpret_cast<Function>(alias);
}

}  // namespace

InstanceDispatch::InstanceDispatch(PFN_vkGetInstanceProcAddr next, VkInstance handle, uint32_t apiVersion)
    : GetInstanceProcAddr(next) {
  RECTIFY_INSTANCE_COMMANDS(RECTIFY_LOAD, RECTIFY_LOAD_ALIAS);
  RECTIFY_LOAD(EnumeratePhysicalDevices, Always);
  RECTIFY_LOAD(GetPhysicalDeviceProperties, Always);
  RECTIFY_LOAD(GetPhysicalDeviceFeatures, Always);
  RECTIFY_LOAD(GetPhysicalDeviceFeatures2, Always);
  RECTIFY_LOAD_ALIAS(GetPhysicalDeviceFeatures2KHR, GetPhysicalDeviceFeatures2, 1);
  RECTIFY_LOAD(EnumerateDeviceExtensionProperties, Always);
}

DeviceDispatch::DeviceDispatch(PFN_vkGetDeviceProcAddr next, VkDevice handle, uint32_t apiVersion)
    : GetDeviceProcAddr(next) {
  RECTIFY_DEVICE_COMMANDS(RECTIFY_LOAD, RECTIFY_LOAD_ALIAS)
  for (size_t i = 0; i < draws.size(); ++i) draws[i] = next(handle, kDrawCommands[i]);
}

}  // namespace rectify
