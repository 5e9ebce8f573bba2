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

// Becomes the program, so that its signals and exit status are its own. Returns only if it cannot.
int becomeProgram(char** command);

// For --fail-on-findings, which has to outlive the program. Passes signals on, and dies as the program died.
int superviseProgram(char** command);

}  // namespace rectify::launcher
