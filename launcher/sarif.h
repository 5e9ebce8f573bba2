#pragma once

#include "launcher/findings.h"
#include "launcher/source_root.h"

namespace rectify::launcher {

// SARIF 2.1.0, with a result for each entry of the summary.
std::string sarifOf(const Findings& findings, SourceRoot& sources);

}  // namespace rectify::launcher
