#pragma once

#include <atomic>

#include "support/platform.h"

namespace rectify {

// A module that a call came from. It lasts as long as the process, also if the module is unloaded.
struct Module {
  platform::LoadedModule loaded;
  platform::ModuleFile file;
  uintptr_t someAddress = 0;
  const Module* next = nullptr;
  mutable std::atomic<bool> isLoaded = true;
};

// Null for code that is in no file.
const Module* moduleOfCode(uintptr_t address);

// Clears `isLoaded` where another module may now have the addresses. Returns whether it did so anywhere.
bool noteUnloadedModules();

}  // namespace rectify
