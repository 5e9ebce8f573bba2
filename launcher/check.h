#pragma once

#include <string>

#include "launcher/loader.h"

namespace rectify::launcher {

// Why the layer is not on, and what to do about it.
std::string adviceWhenInactive(const Loader& loader);

// --check: makes an instance and each device as a program would, and prints what it finds. True if the layer is active
// and no setting is bad.
bool checkInstallation();

}  // namespace rectify::launcher
