#pragma once

#include <rectify/rectify.h>

#include <new>
#include <type_traits>

#include "recording/recorder.h"
#include "vk/chain.h"

namespace rectify::hooks {

// Each hook takes its signature from the command's PFN type, so a definition that differs does not link.
#define RECTIFY_DECLARE(name, when) std::remove_pointer_t<PFN_vk##name> name;
RECTIFY_INSTANCE_COMMANDS(RECTIFY_DECLARE, RECTIFY_SKIP)
RECTIFY_DEVICE_COMMANDS(RECTIFY_DECLARE, RECTIFY_SKIP)
// Each entry has its own.
RECTIFY_DECLARE(GetDeviceProcAddr, Always)
#undef RECTIFY_DECLARE

// vkCreateInstance and vkCreateDevice, once an entry has found the next link.
VkResult createInstance(PFN_vkGetInstanceProcAddr getNext, const VkInstanceCreateInfo* info,
                        const VkAllocationCallbacks* allocator, VkInstance* handle);
VkResult createDevice(const Instance& instance, PFN_vkGetInstanceProcAddr getNextOfInstance,
                      PFN_vkGetDeviceProcAddr getNext, VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkDevice* handle);

template <typename Function>
inline constexpr bool kIsCalledAsVulkan = false;
template <typename Result, typename... Arguments>
inline constexpr bool kIsCalledAsVulkan<Result(VKAPI_PTR*)(Arguments...)> = true;

template <auto Function>
PFN_vkVoidFunction addressOf() {
  // Only on 32-bit Windows does it differ, and there the cast would hide a hook that corrupts the stack.
  static_assert(kIsCalledAsVulkan<decltype(Function)>, "a hook needs VKAPI_CALL");
  return reinterpret_cast<PFN_vkVoidFunction>(Function);
}

// The C API's setter, and the shortcuts before it.
std::remove_pointer_t<decltype(RectifyApi::cmdSetScissorRects)> cmdSetScissorRects, setScissorRectsByShortcut;

// Null unless the name is that of the C API's entry point, of a draw command, or of a command with a shortcut.
PFN_vkVoidFunction findApiEntry(std::string_view name);
PFN_vkVoidFunction findDrawHook(std::string_view name);
PFN_vkVoidFunction findShortcutHook(std::string_view name);

// In taping.cpp. Device::afterTaping must have tapedCommandCount() entries before loadTapedCommands().
size_t tapedCommandCount();
void loadTapedCommands(Device& device);
PFN_vkVoidFunction findTapingHook(std::string_view wanted);
bool isTaped(std::string_view name);
bool isLabelCommand(std::string_view name);
PFN_vkVoidFunction withTaping(const Instance& instance, std::string_view name, PFN_vkVoidFunction untaped);

// No exception leaves the layer. Running out of memory is the only one that its own code raises.
template <typename Work>
VkResult guarded(Work work) noexcept {
  try {
    if constexpr (std::is_void_v<decltype(work())>) {
      work();
      return VK_SUCCESS;
    } else {
      return work();
    }
  } catch (const std::bad_alloc&) {
    return VK_ERROR_OUT_OF_HOST_MEMORY;
  } catch (...) {
    return VK_ERROR_UNKNOWN;
  }
}

// Finishes the creation of objects: if the layer cannot remember them, they are undone and the call fails.
template <typename Remember, typename Undo>
VkResult rememberOrUndo(VkResult created, Remember remember, Undo undo) noexcept {
  const VkResult remembered = guarded(remember);
  if (remembered == VK_SUCCESS) return created;
  undo();
  return remembered;
}

template <typename Parent, typename Handle, typename Destroy>
void destroyAll(Parent parent, const VkAllocationCallbacks* allocator, std::span<Handle> objects, Destroy destroy) {
  for (Handle& object : objects) {
    if (object != VK_NULL_HANDLE) destroy(parent, object, allocator);
    object = VK_NULL_HANDLE;
  }
}

// rememberOrUndo() for one object, given the hook that destroys it.
template <typename Parent, typename Handle, typename Destroy, typename Remember>
VkResult rememberOrDestroy(VkResult created, Parent parent, const VkAllocationCallbacks* allocator, Handle* object,
                           Destroy destroy, Remember remember) noexcept {
  if (created != VK_SUCCESS) return created;
  return rememberOrUndo(created, remember, [&] { destroyAll(parent, allocator, std::span(object, 1), destroy); });
}

// Vulkan's two-call enumeration, over `total` items that `itemAt` gives.
template <typename T, typename ItemAt>
VkResult enumerate(uint32_t total, uint32_t* count, T* items, ItemAt itemAt) {
  *count = items != nullptr ? std::min(*count, total) : total;
  for (uint32_t i = 0; items != nullptr && i < *count; ++i) items[i] = itemAt(i);
  return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

}  // namespace rectify::hooks
