#pragma once

#include "launcher/findings.h"
#include "launcher/symbols/symbol_finder.h"

namespace rectify::launcher {

// Adds function, file and line to each frame that has no line yet, or else the reason why not. An inlined call becomes
// a frame of its own.
void addSymbols(Findings& findings, SymbolFinder& finder);

}  // namespace rectify::launcher
