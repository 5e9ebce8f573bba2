#pragma once

#include <mutex>

#include "semantics/rules.h"

namespace rectify {

// Names the image, level and layer that a pass draws into. 0 is none.
using TargetId = uint64_t;
// Stands for the last target where no pass so far had an attachment, and the profile takes that for no target.
constexpr TargetId kBeforeFirstTarget = UINT64_MAX;

// The first colour attachment of a pass, and its depth or stencil attachment.
struct PassTargets {
  TargetId color = 0;
  TargetId depth = 0;
};

// The application's state, with what decides whether the next pass resets it.
struct LastingState {
  SlotState slots;
  // Set since the last pass, so they count for the next whatever its target.
  SlotMask freshViewports = 0;
  SlotMask freshScissors = 0;
  // The parts that this command buffer has changed, and those in which nothing that it began with is left.
  StateParts named = 0;
  StateParts replaced = 0;
  TargetId lastTarget = 0;
  // The last depth attachment that was used with it.
  TargetId lastDepth = 0;
};

// With state_scope = device: what the most recently ended primary left.
class CarriedState {
 public:
  explicit CarriedState(const Rules& rules) { state_.slots.start(rules.dialect); }

  LastingState get() const {
    const std::scoped_lock lock(mutex_);
    return state_;
  }

  void set(const LastingState& state) {
    const std::scoped_lock lock(mutex_);
    state_ = state;
  }

 private:
  mutable std::mutex mutex_;
  LastingState state_;
};

}  // namespace rectify
