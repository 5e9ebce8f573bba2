#pragma once

#include <vector>

#include "support/platform.h"

namespace rectify {

// Return addresses, the innermost first. Equal stacks are one object, which lasts as long as the process.
using CallStack = std::vector<uintptr_t>;

// Null without memory. Only the first call from a place unwinds; later ones compare a word for each frame.
const CallStack* captureCallStack() noexcept;

// For the static library, whose code is in a module of the program.
void markOwnCode(uintptr_t begin, uintptr_t end);

// The calls on a stack, from the first that is not of Rectify, the loader or a layer.
std::vector<platform::CodePlace> framesOfProgram(const CallStack* stack);

}  // namespace rectify
