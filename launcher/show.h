#pragma once

#include "launcher/arguments.h"

namespace rectify::launcher {

// --show: presents saved reports as one. Gives the exit status, and throws if a report cannot be read.
int showReports(const Arguments& arguments);

}  // namespace rectify::launcher
