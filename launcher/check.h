#pragma once

namespace rectify::launcher {

// --check: makes an instance and each device as a program would, and prints what it finds. True if the layer is active
// and no setting is bad.
bool checkInstallation();

}  // namespace rectify::launcher
