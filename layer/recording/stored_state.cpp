#include "recording/stored_state.h"

#include <utility>

#include "semantics/viewport.h"

namespace rectify {
namespace {

SlotMask slotsOfCall(uint32_t first, size_t count) {
  return count == 0 ? 0 : firstSlots(first + static_cast<uint32_t>(count)) & ~firstSlots(first);
}

}  // namespace

void StoredState::begin(const Rules& rules, const CarriedState* carried) {
  end(nullptr);
  block_.reset();
  isInPass_ = isTouched_ = isDeferred_ = false;
  if (carried != nullptr) {
    state_ = carried->get();
  } else {
    state_.slots.start(rules);
    state_.lastTarget = 0;
  }
  state_.named = state_.replaced = 0;
}

void StoredState::end(CarriedState* carried) {
  // One by one, since destroying a long list at once would recurse.
  while (isPlainVulkan()) endPlainVulkan();
  if (carried != nullptr && isTouched_ && !isDeferred_) carried->set(state_);
}

void StoredState::beginPass(const Rules& rules, TargetId target) {
  isInPass_ = isTouched_ = true;
  if (isPlainVulkan()) return;
  if (target == 0 && !rules.profile.depthIsTarget) {
    if (state_.lastTarget == 0) state_.lastTarget = kBeforeFirstTarget;
    return;
  }
  const TargetId last = std::exchange(state_.lastTarget, target);
  // What a first pass on depth alone has set was meant for the first target.
  if (last != target && last != kBeforeFirstTarget && rules.resets(TargetReset::NewTarget)) {
    state_.slots.viewports.set &= state_.freshViewports;
    state_.slots.scissors.set &= state_.freshScissors;
  }
  state_.freshViewports = state_.freshScissors = 0;
}

void StoredState::endPass(const Rules& rules, bool suspends) {
  isInPass_ = false;
  if (!suspends && !isPlainVulkan() && rules.resets(TargetReset::EveryPass)) state_.slots.unsetArrays();
}

void StoredState::noteSet(StateParts parts, SlotMask slots, bool replaces) {
  isTouched_ |= parts != 0;
  state_.named |= parts;
  if (replaces) state_.replaced |= parts;
  if (isInPass_) return;
  if ((parts & kViewportsPart) != 0) state_.freshViewports |= slots;
  if ((parts & kScissorsPart) != 0) state_.freshScissors |= slots;
}

Change StoredState::set(const Rules& rules, uint32_t first, std::span<const VkViewport> viewports) {
  ViewportArray& array = (block_ ? block_->state : state_.slots).viewports;
  const SlotMask before = array.set;
  const SlotMask changed = array.replace(rules.options.partialUpdates, rules.profile.slots, first, viewports);
  if (block_) {
    block_->parts |= kViewportsPart;
    return {};
  }
  noteSet(kViewportsPart, slotsOfCall(first, viewports.size()),
          !keepsOtherSlots(rules.options.partialUpdates, first, viewports.size()));
  // Which scissor serves a slot can depend on whether the slot has a viewport.
  return {changed, array.set != before ? kAllSlots : 0, true, false};
}

Change StoredState::set(const Rules& rules, uint32_t first, std::span<const VkRect2D> rects) {
  return setScissors(rules.options.partialUpdates, rules.profile.slots, first, rects, 0);
}

// This is Direct3D's own call, so it replaces the array whatever Vulkan's calls do.
Change StoredState::set(const Rules& rules, uint32_t count, const PackedEdges& edges) {
  return setScissors(PartialUpdates::Replace, rules.profile.slots, 0, {edges.rects.data(), count}, edges.marked);
}

Change StoredState::setScissors(PartialUpdates updates, uint32_t slots, uint32_t first, std::span<const VkRect2D> rects,
                                SlotMask marked) {
  const SlotMask changed =
      (block_ ? block_->state : state_.slots).scissors.replace(updates, slots, first, rects, marked);
  if (block_) {
    block_->parts |= kScissorsPart;
    return {};
  }
  noteSet(kScissorsPart, slotsOfCall(first, rects.size()), !keepsOtherSlots(updates, first, rects.size()));
  return {0, changed, false, true};
}

Change StoredState::setScissorTest(bool enable) {
  (block_ ? block_->state : state_.slots).scissorTest = enable ? ScissorTest::On : ScissorTest::Off;
  if (block_) {
    block_->parts |= kSwitchPart;
  } else {
    noteSet(kSwitchPart, 0, true);
  }
  return {0, kAllSlots};
}

Change StoredState::clear(const Rules& rules) {
  state_.slots.reset(rules);
  noteSet(kArraysAndSwitch, 0, true);
  return {kAllSlots, kAllSlots};
}

Change StoredState::apply(const StateBlock& block) {
  SlotState& slots = state_.slots;
  block.applyTo(slots);
  // The block may be from under other rules: another feature level's, or the other side of a stretch of plain Vulkan.
  const Profile& profile = kProfiles[slots.dialect.profile];
  if (!isPlainVulkan()) {
    slots.cutTo(profile.slots);
  } else if (profile.reversedDepth == ReversedDepth::Widened && block.holds(kViewportsPart)) {
    forEachSlot(slots.viewports.set, [&](uint32_t slot) { changeDepths(slots.viewports.items[slot], clampedDepths); });
  }
  noteSet(block.parts, kAllSlots, true);
  return {kAllSlots, kAllSlots, block.holds(kViewportsPart), block.holds(kScissorsPart)};
}

Change StoredState::beginPlainVulkan(const Rules& rules) {
  auto aside = std::make_unique<SetAside>();
  *aside = {state_, std::move(block_), isTouched_, std::move(setAside_)};
  setAside_ = std::move(aside);
  // Direct3D 9 stores depths that Vulkan does not take.
  if (rules.profile.reversedDepth == ReversedDepth::Widened) {
    forEachSlot(live().viewports.set, [&](uint32_t slot) { widenDepths(state_.slots.viewports.items[slot]); });
  }
  return {kAllSlots, kAllSlots};
}

Change StoredState::endPlainVulkan() {
  const std::unique_ptr<SetAside> aside = std::move(setAside_);
  const Change change{kAllSlots, kAllSlots, live().viewports != aside->state.slots.viewports,
                      live().scissors != aside->state.slots.scissors};
  state_ = aside->state;
  block_ = std::move(aside->block);
  // In a pass, the fast path may set state without saying so.
  isTouched_ = aside->isTouched || isInPass_;
  setAside_ = std::move(aside->outer);
  return change;
}

}  // namespace rectify
