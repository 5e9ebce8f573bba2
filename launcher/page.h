#pragma once

#include "launcher/findings.h"
#include "launcher/source_root.h"

namespace rectify::launcher {

// One HTML page that needs no other file, and runs no script.
std::string pageOf(const Findings& findings, const std::string& subject, SourceRoot& sources);

}  // namespace rectify::launcher
