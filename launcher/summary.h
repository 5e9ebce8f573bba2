#pragma once

#include "launcher/findings.h"

namespace rectify::launcher {

// In the form of a compiler's diagnostics, so that editors can jump to each line. Empty for no findings.
std::string summaryOf(const std::vector<LineFindings>& entries);

// As in: vkCmdSetScissor in drawMenu(), label "menu"
std::string describeCall(const Json& call);

std::string countOf(uint64_t count, const char* noun);

}  // namespace rectify::launcher
