#pragma once

#include <string>

namespace rectify::launcher {

// The install prefix or build tree of the running program: the folder above its own.
std::string ownPrefix();

}  // namespace rectify::launcher
