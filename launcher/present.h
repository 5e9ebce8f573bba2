#pragma once

#include <ostream>

#include "launcher/arguments.h"
#include "launcher/findings.h"

namespace rectify::launcher {

// Adds symbols and chooses the lines, then gives the summary, the page and the SARIF. False if a file was not saved.
bool present(Findings& findings, const Arguments& arguments, std::ostream& summary);

// Says what went unchecked, or that there is nothing to fix. Gives the exit status.
int conclude(const Findings& findings, const Arguments& arguments, bool isSaved, std::ostream& summary);

// The text of a report file.
std::string reportOf(const Findings& findings);

// Says so if it fails.
bool saveText(const std::string& path, const std::string& text);

}  // namespace rectify::launcher
