#pragma once

#include "launcher/findings.h"

namespace rectify::launcher {

// One HTML page that needs no other file, and runs no script.
std::string pageOf(const Findings& findings, const std::string& program);

}  // namespace rectify::launcher
