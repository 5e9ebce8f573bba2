#pragma once

#include "hooks/hooks.h"
#include "support/compiler.h"

// The library can be passed by, so a dispatchable handle may be one that it never saw made, and a record may outlive
// its object. Neither can happen to the layer.
namespace rectify::hooks {

// Makes the kind of recorder that the device needs. The pool is null if it is not known.
std::unique_ptr<Recorder> makeRecorder(Device& device, VkCommandBuffer handle, Level level, VkCommandPool pool);

// These give null, and a message, for what belongs to a device that was created outside the library. A command buffer
// of a known device is adopted.
Device* findOrAdopt(VkDevice handle, const char* command) noexcept;
Recorder* findOrAdopt(VkCommandBuffer handle, const char* command) noexcept;
// For a command buffer that is known to belong to `device`. Null if memory runs out.
Recorder* findOrAdopt(VkCommandBuffer handle, Device& device) noexcept;
void reportForeignDevice(const char* command, bool isInDoubt = false) noexcept;
// The message foreign-device goes to the instance that was used last, since a device does not show its own.
void noteUseOf(const Instance& instance);

// What a hook stands before, as the instance gives it, which serves any device. Remembering throws std::bad_alloc.
void rememberCommandBehind(PFN_vkVoidFunction hook, PFN_vkVoidFunction next, bool isOfInstance);
PFN_vkVoidFunction commandBehind(PFN_vkVoidFunction hook) noexcept;

// For a hook without a gate that finds no recorder: gives the hook again if there is one now, or else its command.
RECTIFY_COLD PFN_vkVoidFunction adoptAndChooseCommand(VkCommandBuffer handle, PFN_vkVoidFunction hook) noexcept;

// The arguments come first, so that a hook can jump here as it is.
template <typename Function, typename... Arguments>
RECTIFY_COLD RECTIFY_NOINLINE auto callForForeignBuffer(VkCommandBuffer handle, Arguments... arguments, Function hook) {
  return reinterpret_cast<Function>(adoptAndChooseCommand(handle, reinterpret_cast<PFN_vkVoidFunction>(hook)))(
      handle, arguments...);
}

// A new object shows that the records with its handle, or with its table of the loader's, are of objects that are gone.
void forgetReplacedBy(VkInstance handle) noexcept;
void forgetReplacedBy(VkDevice handle) noexcept;
// For an instance that is being destroyed. Its remaining devices were leaked, or destroyed past the library.
void forgetChildrenOf(const Instance& instance) noexcept;

// Whose each physical device is, where the handles do not show it.
inline Immortal<HandleMap<Instance*>> physicalDevices;

}  // namespace rectify::hooks
