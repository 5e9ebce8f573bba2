#pragma once

namespace rectify::launcher {

// --check: makes an instance and each device as a program would, and prints what it finds. True if the layer is active.
bool checkInstallation();

}  // namespace rectify::launcher
