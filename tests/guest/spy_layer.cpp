#include <vulkan/vk_layer.h>

#include <string_view>

#include "guest/spy.h"

namespace {

rectify::test::SpyLog spyLog;
PFN_vkGetInstanceProcAddr nextInstanceProcAddr = nullptr;
PFN_vkGetDeviceProcAddr nextDeviceProcAddr = nullptr;
VkInstance theInstance = VK_NULL_HANDLE;
VkDevice theDevice = VK_NULL_HANDLE;

#define NEXT(name) reinterpret_cast<PFN_##name>(nextDeviceProcAddr(theDevice, #name))

template <typename LoaderInfo>
auto takeLink(const void* chain, VkStructureType type) {
  const auto asInfo = [](const void* structure) { return static_cast<LoaderInfo*>(const_cast<void*>(structure)); };
  LoaderInfo* info = asInfo(chain);
  while (info->sType != type || info->function != VK_LAYER_LINK_INFO) info = asInfo(info->pNext);
  const auto link = *info->u.pLayerInfo;
  info->u.pLayerInfo = link.pNext;
  return link;
}

VkResult createInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                        VkInstance* instance) {
  nextInstanceProcAddr = takeLink<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO)
                             .pfnNextGetInstanceProcAddr;
  const VkResult result = reinterpret_cast<PFN_vkCreateInstance>(nextInstanceProcAddr(nullptr, "vkCreateInstance"))(
      info, allocator, instance);
  theInstance = *instance;
  return result;
}

VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info, const VkAllocationCallbacks* allocator,
                      VkDevice* device) {
  nextDeviceProcAddr = takeLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO)
                           .pfnNextGetDeviceProcAddr;
  const VkResult result = reinterpret_cast<PFN_vkCreateDevice>(nextInstanceProcAddr(theInstance, "vkCreateDevice"))(
      physical, info, allocator, device);
  theDevice = *device;
  spyLog = {};
  return result;
}

VkResult createModule(VkDevice device, const VkShaderModuleCreateInfo* info, const VkAllocationCallbacks* allocator,
                      VkShaderModule* module) {
  spyLog.modules.emplace_back(info->pCode, info->pCode + info->codeSize / 4);
  return NEXT(vkCreateShaderModule)(device, info, allocator, module);
}

VkResult createPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                         const VkGraphicsPipelineCreateInfo* infos, const VkAllocationCallbacks* allocator,
                         VkPipeline* pipelines) {
  spyLog.pipelineChain = infos->pNext;
  return NEXT(vkCreateGraphicsPipelines)(device, cache, count, infos, allocator, pipelines);
}

void setViewports(VkCommandBuffer commands, uint32_t first, uint32_t count, const VkViewport* values) {
  spyLog.setters.push_back("viewports " + std::to_string(first) + "+" + std::to_string(count));
  NEXT(vkCmdSetViewport)(commands, first, count, values);
}

void setScissors(VkCommandBuffer commands, uint32_t first, uint32_t count, const VkRect2D* values) {
  spyLog.setters.push_back("scissors " + std::to_string(first) + "+" + std::to_string(count));
  NEXT(vkCmdSetScissor)(commands, first, count, values);
}

template <typename Function>
PFN_vkVoidFunction address(Function function) {
  return reinterpret_cast<PFN_vkVoidFunction>(function);
}

PFN_vkVoidFunction getDeviceProcAddr(VkDevice device, const char* name) {
  const std::string_view wanted = name;
  if (wanted == "vkGetDeviceProcAddr") return address(getDeviceProcAddr);
  if (wanted == "vkCreateShaderModule") return address(createModule);
  if (wanted == "vkCreateGraphicsPipelines") return address(createPipelines);
  if (wanted == "vkCmdSetViewport") return address(setViewports);
  if (wanted == "vkCmdSetScissor") return address(setScissors);
  return nextDeviceProcAddr(device, name);
}

PFN_vkVoidFunction getInstanceProcAddr(VkInstance instance, const char* name) {
  const std::string_view wanted = name;
  if (wanted == "vkGetInstanceProcAddr") return address(getInstanceProcAddr);
  if (wanted == "vkCreateInstance") return address(createInstance);
  if (wanted == "vkCreateDevice") return address(createDevice);
  return instance != VK_NULL_HANDLE ? nextInstanceProcAddr(instance, name) : nullptr;
}

}  // namespace

extern "C" [[gnu::visibility("default")]] rectify::test::SpyLog* rectifySpyLog() { return &spyLog; }

extern "C" [[gnu::visibility("default")]] VkResult vkNegotiateLoaderLayerInterfaceVersion(
    VkNegotiateLayerInterface* pVersionStruct) {
  pVersionStruct->loaderLayerInterfaceVersion = 2;
  pVersionStruct->pfnGetInstanceProcAddr = getInstanceProcAddr;
  pVersionStruct->pfnGetDeviceProcAddr = getDeviceProcAddr;
  return VK_SUCCESS;
}
