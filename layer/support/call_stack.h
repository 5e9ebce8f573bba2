#pragma once

#include <span>
#include <vector>

#include "support/modules.h"

namespace rectify {

struct Frame {
  // Null for code that is in no file.
  const Module* module;
  // Of a byte of the call, from the module's base.
  uintptr_t offset;

  std::string_view path() const { return module != nullptr ? module->file.path : std::string_view(); }
  auto operator<=>(const Frame&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

// Equal stacks are one object, which lasts as long as the process. Its modules are found when it is first seen, since
// they may be gone by the time of a finding.
struct CallStack {
  // The innermost first.
  std::vector<Frame> frames;
  // How many of them, from the first, are of Rectify, the loader or a layer.
  size_t framesOfVulkan = 0;
};

// Null without memory. Only the first call from a place unwinds; later ones compare a word for each frame.
const CallStack* captureCallStack() noexcept;

// Keeps a module from being taken for an unloaded one that had its calls at the same addresses.
void forgetUnloadedCallers() noexcept;

// For the static library, whose code is in a module of the program.
void markOwnCode(uintptr_t begin, uintptr_t end);

inline std::span<const Frame> framesOfProgram(const CallStack* stack) {
  return stack != nullptr ? std::span(stack->frames).subspan(stack->framesOfVulkan) : std::span<const Frame>();
}

}  // namespace rectify
