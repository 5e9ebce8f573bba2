#pragma once

#include "recording/stored_state.h"
#include "semantics/derive.h"

namespace rectify {

// What is special about a secondary that continues a pass: only its primary knows the render area, and it starts
// without state. For any other command buffer this is inactive.
class Continuation {
 public:
  struct Kind {
    // Through VK_NV_inherited_viewport_scissor.
    bool inheritsViewports = false;
    bool watchesReach = false;
    // The secondary is recorded for replay, or is the copy of one that was.
    bool isReplayed = false;
  };

  Continuation() = default;
  // `target` is as much as the secondary was told of it.
  Continuation(const Target& target, Kind kind) : active_(true), kind_(kind), target_(target) {}

  bool active() const { return active_; }
  bool inheritsViewports() const { return kind_.inheritsViewports; }
  bool isReplayed() const { return kind_.isReplayed; }
  const Target& target() const { return target_; }

  void noteChange(const Change& change) {
    gotViewports_ |= change.givesViewports;
    gotScissors_ |= change.givesScissors;
  }

  bool gotViewports() const { return gotViewports_; }
  bool gotScissors() const { return gotScissors_; }

  // A draw could follow with this state.
  void noteNeeds(const Profile& profile, const DrawState& state);
  // Describes the state that the secondary needed and never set. Null if there is none.
  const char* lack(const Profile& profile) const;

  // All that its draws could touch. Following that costs each setter several times as much, and when enforcing it can
  // only give a suspicion: a state may never be drawn with, and its geometry may stay inside the area.
  bool watchesReach() const { return kind_.watchesReach; }
  Box drawReach() const { return drawReach_; }
  void noteDraws(const Rules& rules, const DrawState& state, SlotMask slots);

  // All that its clears do touch.
  Box clearReach() const { return clearReach_; }
  void noteClear(const Box& box) { widen(clearReach_, box); }

  void noteNested(const Continuation& nested) {
    widen(drawReach_, nested.drawReach());
    noteClear(nested.clearReach());
  }

 private:
  static void widen(Box& reach, const Box& box) {
    if (!box.empty()) reach = unite(reach, box);
  }

  bool active_ = false;
  Kind kind_;
  bool neededViewports_ = false;
  bool neededScissors_ = false;
  bool gotViewports_ = false;
  bool gotScissors_ = false;
  Target target_;
  Box drawReach_;
  Box clearReach_;
};

}  // namespace rectify
