#pragma once

#include "launcher/arguments.h"

namespace rectify::launcher {

// Runs the program, gathers the findings of all its processes, and when it ends prints and saves them. `reportFile` may
// be empty. Gives the exit status, or dies as the program died.
int superviseProgram(const Arguments& arguments, bool wantsReportMode, const std::string& reportFile);

}  // namespace rectify::launcher
