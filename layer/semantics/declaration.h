#pragma once

#include "semantics/slot_mask.h"

namespace rectify {

enum class SetterForm : uint8_t { Static, WithoutCount, WithCount };

// What a pipeline says of one array, and what the application's shaders do with it.
struct DeclaredArray {
  SetterForm form = SetterForm::WithoutCount;
  uint32_t count = 0;

  bool operator==(const DeclaredArray&) const = default;
};

// The values that a shader stores to ViewportIndex.
struct IndexValues {
  SlotMask constants = 0;
  bool constantOutOfRange = false;
  // Those that the other values can name.
  SlotMask computed = 0;

  bool operator==(const IndexValues&) const = default;
};

// What decides whether a fragment's depth can leave the viewport's range, as bits.
using DepthStates = uint8_t;
inline constexpr DepthStates kShaderWritesDepth = 1;
inline constexpr DepthStates kBiasIsEnabled = 2;
inline constexpr DepthStates kBiasIsNotZero = 4;
inline constexpr DepthStates kClipIsDisabled = 8;
inline constexpr DepthStates kClampIsEnabled = 16;

struct Declaration {
  DeclaredArray viewports;
  DeclaredArray scissors;
  IndexValues indices;

  bool operator==(const Declaration&) const = default;
};

}  // namespace rectify
