#pragma once

#include "spirv/module.h"
#include "spirv/rewrite.h"

namespace rectify::spirv {

// An extra output that carries the index, as written, to the fragment shader.
struct Relay {
  uint32_t location;
  bool isSigned;
};

// R4: a module in which the entry point's ViewportIndex, taken as unsigned, leaves the stage within the limits.
// Empty if that cannot be done.
Code guardIndex(const Module& module, const EntryPoint& entry, const RewriteLimits& limits, std::optional<Relay> relay);

}  // namespace rectify::spirv
