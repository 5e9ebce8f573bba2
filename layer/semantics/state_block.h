#pragma once

#include "semantics/slot_state.h"

namespace rectify {

// Some parts of a state, as Direct3D 9's IDirect3DStateBlock9 holds them.
struct StateBlock {
  StateParts parts = 0;
  SlotState state{};

  bool holds(StateParts part) const { return (parts & part) != 0; }
  void captureFrom(const SlotState& live) { copyParts(parts, live, state); }
  void applyTo(SlotState& live) const { copyParts(parts, state, live); }
};

}  // namespace rectify
