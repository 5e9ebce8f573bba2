#pragma once

#include "semantics/slot_state.h"

namespace rectify {

// Direct3D 9's IDirect3DStateBlock9, for the three states that the layer owns.
struct StateBlock {
  bool holdsViewports = false;
  bool holdsScissors = false;
  bool holdsSwitch = false;
  SlotState state{};

  StateParts heldParts() const {
    return static_cast<StateParts>((holdsViewports ? kViewportsPart : 0) | (holdsScissors ? kScissorsPart : 0) |
                                   (holdsSwitch ? kSwitchPart : 0));
  }
  void captureFrom(const SlotState& live) { copyHeld(live, state); }
  void applyTo(SlotState& live) const { copyHeld(state, live); }

 private:
  void copyHeld(const SlotState& from, SlotState& to) const {
    if (holdsViewports) to.viewports = from.viewports;
    if (holdsScissors) to.scissors = from.scissors;
    if (holdsSwitch) to.scissorTest = from.scissorTest;
  }
};

}  // namespace rectify
