#pragma once

#include <string>

#include "spirv/instruction.h"

namespace rectify::spirv {

struct EntryFacts {
  uint32_t model = 0;
  std::string name;
  bool writesIndex = false;
  bool readsIndex = false;
  bool writesViewportMask = false;
  bool makesPointsOrLines = false;
  // By transform feedback.
  bool capturesIndex = false;
  bool readsIndexBack = false;
  bool writesShadingRate = false;
  bool writesDepth = false;
};

enum class Verdict : uint8_t { Parsed, Malformed, TooLarge };

struct Scan {
  Verdict verdict = Verdict::Parsed;
  // Only the entry points of which something is true, so for most modules none.
  std::vector<EntryFacts> entries;
};

// For most modules this stops at the first type and allocates nothing. It reads functions only where an output that
// matters is declared.
Scan scan(Words words);

}  // namespace rectify::spirv
