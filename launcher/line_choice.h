#pragma once

#include "launcher/findings.h"

namespace rectify::launcher {

// Marks the frame to fix in each stack: the first that is not of a binding, a package or the system, and has none of
// `skipped` in its path or function.
void markLinesToFix(Findings& findings, const std::vector<std::string>& skipped);

}  // namespace rectify::launcher
