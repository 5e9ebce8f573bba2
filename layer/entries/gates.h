#pragma once

#include "objects/device.h"

// The library's answers for the commands that it may hook. A gate stands before each hook, and asks whose the handle is
// and whether that wants the hook. The hooks that run for each draw have none, and ask by themselves.
namespace rectify::hooks {

// A device command that is asked of the instance must serve every device, also those not yet made, whatever their
// settings. For a layer, the loader does this.
PFN_vkVoidFunction findGatedCommand(const Instance& instance, const char* name, PFN_vkVoidFunction next);
PFN_vkVoidFunction findGatedCommand(const Device& device, const char* name);

// Gives `chosen`, after noting what it stands before. Without memory that is null, since no hook may go out that would
// have nothing to pass a foreign call on to.
PFN_vkVoidFunction handOut(PFN_vkVoidFunction chosen, PFN_vkVoidFunction next, bool isOfInstance);

}  // namespace rectify::hooks
