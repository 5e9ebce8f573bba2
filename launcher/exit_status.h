#pragma once

namespace rectify::launcher {

// The last three follow env(1) and the shells.
enum ExitStatus : int {
  kCheckFailed = 1,
  kBadUsage = 2,
  kHasFindings = 3,
  kLauncherFailed = 125,
  kCannotRun = 126,
  kNotFound = 127,
};

}  // namespace rectify::launcher
