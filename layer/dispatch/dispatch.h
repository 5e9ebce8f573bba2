#pragma once

#include <cstring>

#include <array>

#include "dispatch/commands.h"
#include "dispatch/draw_commands.h"
#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// These hide the declarations of newer headers, so that the layer is the same whichever it is built with.
using newer::PFN_vkCmdBindShadersEXT;
using newer::PFN_vkCmdEndRendering2KHR;
using newer::PFN_vkCmdExecuteGeneratedCommandsEXT;
using newer::PFN_vkCmdPreprocessGeneratedCommandsEXT;
using newer::PFN_vkCmdSetDepthClampRangeEXT;
using newer::PFN_vkCmdSetExclusiveScissorEnableNV;
using newer::PFN_vkCreatePipelineBinariesKHR;
using newer::PFN_vkCreateShadersEXT;
using newer::PFN_vkDestroyShaderEXT;
using newer::PFN_vkGetPipelineKeyKHR;
using newer::PFN_vkGetShaderBinaryDataEXT;

// When a command is hooked. Otherwise the application gets the next link's pointer, and pays nothing.
enum class Need : uint8_t { Always, Active, Enforcing, Reporting, DepthClamp, ClampRange, Replay, DeviceGroup };

#define RECTIFY_MEMBER(name, when) PFN_vk##name name = nullptr;

struct InstanceDispatch {
  InstanceDispatch() = default;
  InstanceDispatch(PFN_vkGetInstanceProcAddr next, VkInstance handle, uint32_t apiVersion);

  PFN_vkGetInstanceProcAddr GetInstanceProcAddr = nullptr;
  RECTIFY_MEMBER(EnumeratePhysicalDevices, Always)
  RECTIFY_MEMBER(GetPhysicalDeviceProperties, Always)
  RECTIFY_MEMBER(GetPhysicalDeviceFeatures, Always)
  RECTIFY_MEMBER(GetPhysicalDeviceFeatures2, Always)
  RECTIFY_MEMBER(EnumerateDeviceExtensionProperties, Always)
  RECTIFY_INSTANCE_COMMANDS(RECTIFY_MEMBER, RECTIFY_SKIP)
};

struct DeviceDispatch {
  DeviceDispatch() = default;
  DeviceDispatch(PFN_vkGetDeviceProcAddr next, VkDevice handle, uint32_t apiVersion);

  PFN_vkGetDeviceProcAddr GetDeviceProcAddr = nullptr;
  RECTIFY_DEVICE_COMMANDS(RECTIFY_MEMBER, RECTIFY_SKIP)
  // Indexed like kDrawCommands. Only report mode calls them.
  std::array<PFN_vkVoidFunction, kDrawCommands.size()> draws{};
};

#undef RECTIFY_MEMBER

// Whether this copy of the code is the library or the layer. Its entry says.
extern const bool kIsEmbedded;

// Khronos's loader puts a pointer to its own table first in every dispatchable object. An instance shares that pointer
// with its physical devices, and a device with its command buffers.
template <typename Handle>
uint64_t dispatchWordOf(Handle handle) {
  uintptr_t word = 0;
  std::memcpy(&word, handle, sizeof word);
  return word;
}

// Wine's loader has one number there for all, as drivers have.
constexpr bool identifiesOwner(uint64_t dispatchWord) { return dispatchWord != 0x01CDC0DE; }

// So the library goes by the handle.
template <typename Handle>
uint64_t dispatchKeyOf(Handle handle) {
  return kIsEmbedded ? keyOf(handle) : dispatchWordOf(handle);
}

}  // namespace rectify
