#include "recording/stored_state.h"

#include <utility>

namespace rectify {
namespace {

constexpr Change kEverySlotChanges{.viewports = kAllSlots, .scissors = kAllSlots, .replacesState = true};

}  // namespace

void StoredState::begin(const Rules& rules, const CarriedState* carried) {
  end(nullptr);
  block_.reset();
  isInPass_ = isTouched_ = isDeferred_ = false;
  if (carried != nullptr) {
    state_ = carried->get();
  } else {
    state_.slots.start(rules.dialect);
    state_.lastTarget = state_.lastDepth = 0;
  }
  state_.named = state_.replaced = 0;
}

void StoredState::end(CarriedState* carried) {
  // One by one, since destroying a long list at once would recurse.
  while (isPlainVulkan()) endPlainVulkan();
  if (carried != nullptr && isTouched_ && !isDeferred_) carried->set(state_);
}

void StoredState::beginPass(const Rules& rules, PassTargets targets) {
  isInPass_ = isTouched_ = true;
  if (isPlainVulkan()) return;
  // Direct3D 9 always has a colour target. A pass without one is on the current target if it has that target's depth
  // buffer, and else stands for a render target of the NULL format.
  const bool alwaysHasColor = !rules.profile.depthIsTarget;
  const bool hasDepthOfColorTarget = targets.depth == state_.lastDepth && targets.depth != state_.lastTarget;
  if (alwaysHasColor && targets.color == 0 && (targets.depth == 0 || hasDepthOfColorTarget)) {
    if (state_.lastTarget == 0) state_.lastTarget = kBeforeFirstTarget;
    return;
  }
  const TargetId target = targets.color != 0 ? targets.color : targets.depth;
  const TargetId last = std::exchange(state_.lastTarget, target);
  if (last != target || targets.depth != 0) state_.lastDepth = targets.depth;
  // A pass on depth alone turns out to have been the first on this target.
  const bool followsDepthPass = alwaysHasColor && targets.depth != 0 && last == targets.depth;
  if (last != target && last != kBeforeFirstTarget && !followsDepthPass && rules.resets(TargetReset::NewTarget)) {
    state_.slots.viewports.set &= state_.freshViewports;
    state_.slots.scissors.set &= state_.freshScissors;
  }
  state_.freshViewports = state_.freshScissors = 0;
}

void StoredState::endPass(const Rules& rules, bool suspends) {
  isInPass_ = false;
  if (!suspends && !isPlainVulkan() && rules.resets(TargetReset::EveryPass)) state_.slots.cutTo(0);
}

Change StoredState::setScissorTest(bool enable) {
  destination().scissorTest = enable ? ScissorTest::On : ScissorTest::Off;
  noteSet(kSwitchPart, 0, true);
  return {0, kAllSlots};
}

Change StoredState::clear(const Rules& rules) {
  state_.slots.cutTo(0);
  state_.slots.scissorTest = rules.options.scissorTest;
  noteLiveSet(kArraysAndSwitch, 0, true);
  return kEverySlotChanges;
}

Change StoredState::beginPlainVulkan(const Rules& rules) {
  auto aside = std::make_unique<SetAside>();
  *aside = {state_, std::move(block_), isTouched_, std::move(setAside_)};
  setAside_ = std::move(aside);
  // Direct3D 9 stores depths that Vulkan does not take.
  if (rules.profile.reversedDepth == ReversedDepth::Widened) {
    forEachSlot(live().viewports.set, [&](uint32_t slot) { widenDepths(state_.slots.viewports.items[slot]); });
  }
  return kEverySlotChanges;
}

Change StoredState::endPlainVulkan() {
  const std::unique_ptr<SetAside> aside = std::move(setAside_);
  const Change change{kAllSlots, kAllSlots, live().viewports != aside->state.slots.viewports,
                      live().scissors != aside->state.slots.scissors, true};
  state_ = aside->state;
  block_ = std::move(aside->block);
  // In a pass, a shortcut may set state without saying so.
  isTouched_ = aside->isTouched || isInPass_;
  setAside_ = std::move(aside->outer);
  return change;
}

}  // namespace rectify
