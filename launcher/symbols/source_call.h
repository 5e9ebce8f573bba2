#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace rectify::launcher {

// Each part may be unknown.
struct SourceCall {
  std::string function;
  std::string file;
  uint64_t line = 0;
};

// For each offset in a module: the call there and those that it was inlined into, the innermost first.
using CallsByOffset = std::map<uint64_t, std::vector<SourceCall>>;

}  // namespace rectify::launcher
