// Messengers, debug names and labels, and the layer's entry in the list of tools.

#include <cstdio>

#include "hooks/hooks.h"
#include "support/identity.h"

namespace rectify::hooks {
namespace {

void describeTool(VkPhysicalDeviceToolProperties& tool, Mode mode) {
  const auto copy = [](auto& field, const char* text) {
    // NOLINTNEXTLINE(cert-err33-c): it misses the cast in a generic lambda.
    static_cast<void>(std::snprintf(field, sizeof field, "%s", text));
  };
  copy(tool.name, "Rectify");
  copy(tool.version, kVersion);
  copy(tool.description, kDescription);
  copy(tool.layer, kLayerName);
  tool.purposes = VK_TOOL_PURPOSE_DEBUG_REPORTING_BIT_EXT |
                  (mode == Mode::Report ? VK_TOOL_PURPOSE_VALIDATION_BIT | VK_TOOL_PURPOSE_DEBUG_MARKERS_BIT_EXT
                                        : VK_TOOL_PURPOSE_MODIFYING_FEATURES_BIT);
}

// The two names are passed on apart, since some layers list themselves under only one.
template <auto Next>
VkResult listTools(VkPhysicalDevice physicalDevice, uint32_t* count, VkPhysicalDeviceToolProperties* tools) {
  const Instance& instance = instanceOf(physicalDevice);
  if (!instance.meets(Need::Active)) return (instance.next.*Next)(physicalDevice, count, tools);
  if (tools != nullptr && *count == 0) return VK_INCOMPLETE;
  uint32_t below = tools != nullptr ? *count - 1 : 0;
  const VkResult result = (instance.next.*Next)(physicalDevice, &below, tools != nullptr ? tools + 1 : nullptr);
  if (result < 0) return result;
  if (tools != nullptr) describeTool(tools[0], instance.mode);
  *count = below + 1;
  return result;
}

}  // namespace

VKAPI_ATTR VkResult VKAPI_CALL GetPhysicalDeviceToolProperties(VkPhysicalDevice physicalDevice, uint32_t* count,
                                                               VkPhysicalDeviceToolProperties* tools) {
  return listTools<&InstanceDispatch::GetPhysicalDeviceToolProperties>(physicalDevice, count, tools);
}

VKAPI_ATTR VkResult VKAPI_CALL GetPhysicalDeviceToolPropertiesEXT(VkPhysicalDevice physicalDevice, uint32_t* count,
                                                                  VkPhysicalDeviceToolProperties* tools) {
  return listTools<&InstanceDispatch::GetPhysicalDeviceToolPropertiesEXT>(physicalDevice, count, tools);
}

VKAPI_ATTR VkResult VKAPI_CALL CreateDebugUtilsMessengerEXT(VkInstance handle,
                                                            const VkDebugUtilsMessengerCreateInfoEXT* info,
                                                            const VkAllocationCallbacks* allocator,
                                                            VkDebugUtilsMessengerEXT* messenger) {
  Instance& instance = instanceOf(handle);
  return rememberOrDestroy(instance.next.CreateDebugUtilsMessengerEXT(handle, info, allocator, messenger), handle,
                           allocator, messenger, DestroyDebugUtilsMessengerEXT,
                           [&] { instance.log.addMessenger(keyOf(*messenger), *info); });
}

VKAPI_ATTR void VKAPI_CALL DestroyDebugUtilsMessengerEXT(VkInstance handle, VkDebugUtilsMessengerEXT messenger,
                                                         const VkAllocationCallbacks* allocator) {
  Instance& instance = instanceOf(handle);
  instance.log.removeMessengers(keyOf(messenger));
  instance.next.DestroyDebugUtilsMessengerEXT(handle, messenger, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL SetDebugUtilsObjectNameEXT(VkDevice handle, const VkDebugUtilsObjectNameInfoEXT* info) {
  Device& device = deviceOf(handle);
  const VkResult result = guarded([&] { device.names.set(*info); });
  if (result != VK_SUCCESS || device.next.SetDebugUtilsObjectNameEXT == nullptr) return result;
  return device.next.SetDebugUtilsObjectNameEXT(handle, info);
}

VKAPI_ATTR void VKAPI_CALL CmdBeginDebugUtilsLabelEXT(VkCommandBuffer handle, const VkDebugUtilsLabelEXT* label) {
  Recorder& recorder = recorderOf(handle);
  // Without memory, messages go without this label.
  guarded([&] { recorder.beginLabel(label->pLabelName != nullptr ? label->pLabelName : ""); });
  if (const auto next = recorder.next().CmdBeginDebugUtilsLabelEXT) next(handle, label);
}

VKAPI_ATTR void VKAPI_CALL CmdEndDebugUtilsLabelEXT(VkCommandBuffer handle) {
  Recorder& recorder = recorderOf(handle);
  recorder.endLabel();
  if (const auto next = recorder.next().CmdEndDebugUtilsLabelEXT) next(handle);
}

}  // namespace rectify::hooks
