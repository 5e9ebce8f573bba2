#pragma once

#include "objects/instance.h"

namespace rectify::hooks {

// A device command that is asked of the instance. It must serve every device, also those not yet made, whatever their
// settings. For a layer, the loader does this.
PFN_vkVoidFunction findSharedCommand(const Instance& instance, std::string_view name, PFN_vkVoidFunction next);

}  // namespace rectify::hooks
