#include "support/modules.h"

namespace rectify {
namespace {

// Nothing is removed, and no lock is held: a library's constructor may call Vulkan under that of the dynamic linker.
constinit std::atomic<const Module*> newestModule = nullptr;

}  // namespace

const Module* moduleOfCode(uintptr_t address) {
  const std::optional<platform::LoadedModule> loaded = platform::moduleAt(address);
  if (!loaded) return nullptr;
  const Module* newest = newestModule;
  for (const Module* module = newest; module != nullptr; module = module->next) {
    if (module->isLoaded && module->loaded == *loaded) return module;
  }
  auto added = std::make_unique<Module>();
  added->loaded = *loaded;
  added->file = platform::fileOf(*loaded, address);
  added->someAddress = address;
  do {
    // It may be back from being unloaded, or another thread may have come first.
    for (const Module* module = newest; module != nullptr; module = module->next) {
      if (module->loaded != added->loaded || module->file != added->file) continue;
      module->isLoaded = true;
      return module;
    }
    added->next = newest;
  } while (!newestModule.compare_exchange_strong(newest, added.get()));
  return added.release();
}

bool noteUnloadedModules() {
  if (!platform::mayHaveUnloadedModules()) return false;
  bool foundOne = false;
  for (const Module* module = newestModule; module != nullptr; module = module->next) {
    if (!module->isLoaded) continue;
    // Without a build ID, one that was loaded again at the same place looks the same in memory.
    if (platform::moduleAt(module->someAddress) == module->loaded &&
        (module->file.stamp.empty() || platform::fileOf(module->loaded, module->someAddress) == module->file))
      continue;
    module->isLoaded = false;
    foundOne = true;
  }
  return foundOne;
}

}  // namespace rectify
