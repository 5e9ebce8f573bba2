#pragma once

#include "recording/stored_state.h"
#include "semantics/derive.h"

namespace rectify {

// What is special about a secondary that continues a pass: only its primary knows the render area, and it starts
// without state. For any other command buffer this is inactive, and notes nothing.
class Continuation {
 public:
  Continuation() = default;
  // `target` is as much as the secondary was told of it.
  Continuation(const Target& target, bool inheritsViewports)
      : active_(true), inheritsViewports_(inheritsViewports), target_(target) {}

  bool active() const { return active_; }
  // Through VK_NV_inherited_viewport_scissor.
  bool inheritsViewports() const { return inheritsViewports_; }
  const Target& target() const { return target_; }

  void noteChange(const Change& change) {
    gotViewports_ |= change.givesViewports;
    gotScissors_ |= change.givesScissors;
  }

  // A draw could follow with this state.
  void noteNeeds(const Profile& profile, const DrawState& state);
  // What it needed and never set, in words. Null if nothing.
  const char* lack(const Profile& profile) const;

  // All that its draws and clears can touch.
  const Box& reach() const { return reach_; }
  void widenReach(const Box& box) {
    if (active_) reach_ = unite(reach_, box);
  }
  void widenReach(const Rules& rules, const DrawState& state, SlotMask slots);

 private:
  bool active_ = false;
  bool inheritsViewports_ = false;
  bool neededViewports_ = false;
  bool neededScissors_ = false;
  bool gotViewports_ = false;
  bool gotScissors_ = false;
  Target target_;
  Box reach_;
};

}  // namespace rectify
