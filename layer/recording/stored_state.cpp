#include "recording/stored_state.h"

namespace rectify {

void StoredState::begin(const Rules& rules) {
  live_.reset(rules);
  block_.reset();
}

void StoredState::endPass(const Rules& rules) {
  if (rules.profile.passEndResets) live_.unsetArrays();
}

Change StoredState::set(const Rules& rules, uint32_t first, std::span<const VkViewport> viewports) {
  if (block_) {
    block_->holdsViewports = true;
    block_->state.viewports.replace(rules, first, viewports);
    return {};
  }
  const SlotMask before = live_.viewports.set;
  const SlotMask changed = live_.viewports.replace(rules, first, viewports);
  // Which scissor serves a slot can depend on whether the slot has a viewport.
  return {changed, live_.viewports.set != before ? kAllSlots : 0, true, false};
}

Change StoredState::set(const Rules& rules, uint32_t first, std::span<const VkRect2D> rects, SlotMask marked) {
  if (block_) {
    block_->holdsScissors = true;
    block_->state.scissors.replace(rules, first, rects, marked);
    return {};
  }
  return {0, live_.scissors.replace(rules, first, rects, marked), false, true};
}

Change StoredState::setScissorTest(bool enable) {
  if (block_) block_->holdsSwitch = true;
  (block_ ? block_->state : live_).scissorTest = enable ? ScissorTest::On : ScissorTest::Off;
  return {0, kAllSlots};
}

Change StoredState::clear(const Rules& rules) {
  live_.reset(rules);
  return {kAllSlots, kAllSlots};
}

Change StoredState::apply(const StateBlock& block) {
  block.applyTo(live_);
  return {kAllSlots, kAllSlots, block.holdsViewports, block.holdsScissors};
}

}  // namespace rectify
