#pragma once

#include "launcher/symbols/source_call.h"
#include "support/build_id.h"

namespace rectify::launcher {

// Reads the DWARF, versions 2 to 5, that MinGW puts into a Windows module. Windows has no reader for it, and Debian no
// library of one that runs there. Damage costs lines, and nothing else.
void lookUpInDwarf(const PeImage& image, CallsByOffset& calls);

}  // namespace rectify::launcher
