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

// For what has to outlive the program. Gives its wait status.
int runAndRelaySignals(char** command);

// Ends this process by a signal. Gives the shells' status for it, in case that fails.
int dieBy(int number);

}  // namespace rectify::launcher
