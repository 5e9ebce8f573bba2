#pragma once

#include "launcher/findings.h"

namespace rectify::launcher {

// Adds function, file and line to each frame, as far as addr2line knows them. An inlined call becomes a frame of its
// own. False if there is no addr2line.
bool addSymbols(Findings& findings);

}  // namespace rectify::launcher
