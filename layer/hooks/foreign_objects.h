#pragma once

#include "hooks/hooks.h"
#include "support/compiler.h"

// The library can be passed by, so a dispatchable handle may be one that it never saw made, and a record may outlive
// its object. The layer meets neither.
namespace rectify::hooks {

// Of the kind that the device needs. The pool is null if it is not known.
std::unique_ptr<Recorder> makeRecorder(Device& device, VkCommandBuffer handle, Level level, VkCommandPool pool);

// These give null, and a message, for what belongs to a device that was made past the library. A command buffer of a
// known device is adopted.
Device* meet(VkDevice handle, const char* command) noexcept;
Recorder* meet(VkCommandBuffer handle, const char* command) noexcept;
// For one that must be of that device. Null without memory.
Recorder* meet(VkCommandBuffer handle, Device& device) noexcept;
void reportForeignDevice(const char* command, bool isInDoubt = false) noexcept;
// That message goes to the instance that was used last, since a device does not show its own.
void noteUseOf(const Instance& instance);

// What a hook stands before, as the instance gives it, which serves any device. Remembering throws std::bad_alloc.
void rememberCommandBehind(PFN_vkVoidFunction hook, PFN_vkVoidFunction next, bool isOfInstance);
PFN_vkVoidFunction commandBehind(PFN_vkVoidFunction hook) noexcept;

// For a hook without a gate that finds no recorder: gives the hook again if there is one now, or else its command.
RECTIFY_COLD PFN_vkVoidFunction afterMeeting(VkCommandBuffer handle, PFN_vkVoidFunction hook) noexcept;

// The arguments come first, so that a hook can jump here as it is.
template <typename Function, typename... Arguments>
RECTIFY_COLD RECTIFY_NOINLINE auto callForStranger(VkCommandBuffer handle, Arguments... arguments, Function hook) {
  return reinterpret_cast<Function>(afterMeeting(handle, reinterpret_cast<PFN_vkVoidFunction>(hook)))(handle,
                                                                                                      arguments...);
}

// A new object shows that the records with its handle, or with its table of the loader's, are of objects that are gone.
void forgetReplacedBy(VkInstance handle) noexcept;
void forgetReplacedBy(VkDevice handle) noexcept;
// Of an instance that goes. Its devices were leaked, or destroyed past the library.
void forgetPartsOf(const Instance& instance) noexcept;

// Whose each physical device is, where the handles do not show it.
inline Immortal<HandleMap<Instance*>> physicalDevices;

}  // namespace rectify::hooks
