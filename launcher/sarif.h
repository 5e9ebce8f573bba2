#pragma once

#include "launcher/findings.h"
#include "launcher/source_root.h"

namespace rectify::launcher {

// SARIF 2.1.0, with a result for each entry of the summary. It keeps to the subset that GitHub's code scanning takes.
std::string sarifOf(const std::vector<LineFindings>& lines, const std::set<std::string>& unchecked,
                    SourceRoot& sources);

}  // namespace rectify::launcher
