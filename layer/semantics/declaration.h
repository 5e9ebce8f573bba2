#pragma once

#include "semantics/slot_state.h"

namespace rectify {

enum class SetterForm : uint8_t { Static, Plain, WithCount };

// What a pipeline says of one array, and what the application's shaders do with it.
struct DeclaredArray {
  SetterForm form = SetterForm::Plain;
  uint32_t count = 0;

  bool operator==(const DeclaredArray&) const = default;
};

// The values that a shader stores to ViewportIndex.
struct IndexValues {
  SlotMask constants = 0;
  bool constantOutOfRange = false;
  bool computed = false;

  bool operator==(const IndexValues&) const = default;
};

struct Declaration {
  DeclaredArray viewports;
  DeclaredArray scissors;
  IndexValues indices;

  bool operator==(const Declaration&) const = default;
};

}  // namespace rectify
