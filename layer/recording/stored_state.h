#pragma once

#include <memory>

#include "objects/carried_state.h"
#include "recording/calls.h"
#include "semantics/state_block.h"

namespace rectify {

// What a call did to the live state.
struct Change {
  // The slots that may now draw differently.
  SlotMask viewports = 0;
  SlotMask scissors = 0;
  // The call named the array, whether or not its values are new.
  bool givesViewports = false;
  bool givesScissors = false;
  // The state as a whole was cleared, or replaced by another.
  bool replacesState = false;
};

// What the application has asked for in one command buffer, and for how long that holds. Its calls go into a state
// block instead while one is being recorded, and into a copy during a plain Vulkan section. They have passed R8.
class StoredState {
 public:
  StoredState() = default;
  StoredState(const StoredState&) = delete;
  StoredState& operator=(const StoredState&) = delete;
  ~StoredState() { end(nullptr); }

  const SlotState& live() const { return state_.slots; }
  const StateBlock* blockBeingRecorded() const { return block_.get(); }
  StateParts namedParts() const { return state_.named; }
  StateParts replacedParts() const { return state_.replaced; }
  bool isPlainVulkan() const { return setAside_ != nullptr; }

  // `carried` is null unless this is a primary, and state belongs to the device.
  void begin(const Rules& rules, const CarriedState* carried);
  void end(CarriedState* carried);
  // beginPass() and endPass() take the device's own rules.
  void beginPass(const Rules& rules, PassTargets targets);
  void endPass(const Rules& rules, bool suspends);

  RECTIFY_ALWAYS_INLINE Change set(const Rules& rules, uint32_t first, uint32_t count, const VkViewport* viewports) {
    const PartialUpdates updates = rules.options.partialUpdates;
    const SlotMask changed = destination().viewports.replace(updates, rules.profile.slots, first, count, viewports);
    if (!noteSet(kViewportsPart, slotsOfCall(first, count), !keepsOtherSlots(updates, first, count))) return {};
    return {changed, 0, true, false};
  }
  RECTIFY_ALWAYS_INLINE Change set(const Rules& rules, uint32_t first, uint32_t count, const VkRect2D* rects) {
    const PartialUpdates updates = rules.options.partialUpdates;
    return setScissors(
        rules.profile, slotsOfCall(first, count), !keepsOtherSlots(updates, first, count),
        [&](ScissorArray& array) { return array.replace(updates, rules.profile.slots, first, count, rects); });
  }
  Change set(const Rules& rules, uint32_t count, const EdgeRects& edges) {
    return setScissors(rules.profile, firstSlots(count), true,
                       [&](ScissorArray& array) { return array.replace(rules.profile, count, edges); });
  }
  Change setScissorTest(bool enable);
  Change clear(const Rules& rules);
  // Slots from `slots` on are dropped.
  Change apply(StateParts parts, const SlotState& from, uint32_t slots = kSlotCount);
  // After this, end() leaves the device's state alone.
  void markAsDeferred() { isDeferred_ = true; }
  void recordInto(std::unique_ptr<StateBlock> block) { block_ = std::move(block); }

  // Throws std::bad_alloc, and then has changed nothing.
  Change beginPlainVulkan(const Rules& rules);
  Change endPlainVulkan();

  // For a call that is known to name just the slots that are set, so that only their values change.
  template <typename T>
  SlotArray<T>& liveArray() {
    if constexpr (kIsViewport<T>) {
      return state_.slots.viewports;
    } else {
      return state_.slots.scissors;
    }
  }

 private:
  // What a plain Vulkan section must give back.
  struct SetAside {
    LastingState state;
    std::unique_ptr<StateBlock> block;
    bool isTouched;
    std::unique_ptr<SetAside> outer;
  };

  SlotState& destination() { return block_ ? block_->state : state_.slots; }

  template <typename Replace>
  RECTIFY_ALWAYS_INLINE Change setScissors(const Profile& profile, SlotMask named, bool replacesAll, Replace replace) {
    ScissorArray& array = destination().scissors;
    const SlotMask before = array.set;
    const SlotMask changed = replace(array);
    if (!noteSet(kScissorsPart, named, replacesAll)) return {};
    return {0, withDependentScissors(profile, changed, before, array.set), false, true};
  }

  // For a setter. False if it went into a state block.
  RECTIFY_ALWAYS_INLINE bool noteSet(StateParts parts, SlotMask slots, bool replaces) {
    if (block_) {
      block_->parts |= parts;
      return false;
    }
    noteLiveSet(parts, slots, replaces);
    return true;
  }

  RECTIFY_ALWAYS_INLINE void noteLiveSet(StateParts parts, SlotMask slots, bool replaces) {
    isTouched_ |= parts != 0;
    state_.named |= parts;
    if (replaces) state_.replaced |= parts;
    if (isInPass_) return;
    if ((parts & kViewportsPart) != 0) state_.freshViewports |= slots;
    if ((parts & kScissorsPart) != 0) state_.freshScissors |= slots;
  }

  LastingState state_;
  std::unique_ptr<StateBlock> block_;
  std::unique_ptr<SetAside> setAside_;
  bool isInPass_ = false;
  // Whether this command buffer has set state or begun a pass.
  bool isTouched_ = false;
  bool isDeferred_ = false;
};

inline Change StoredState::apply(StateParts parts, const SlotState& from, uint32_t slots) {
  SlotState& state = state_.slots;
  const SlotMask scissorsBefore = state.scissors.set;
  const SlotMask changed = copyParts(parts, from, state);
  // The state may have been set under other rules: another feature level's, or plain Vulkan's.
  const Profile& profile = state.dialect.profile();
  if (!isPlainVulkan()) {
    state.cutTo(std::min(slots, profile.slots));
  } else if (profile.reversedDepth == ReversedDepth::Widened && (parts & kViewportsPart) != 0) {
    forEachSlot(state.viewports.set, [&](uint32_t slot) { clampDepths(state.viewports.items[slot]); });
  }
  noteLiveSet(parts, kAllSlots, true);
  return {changed, withDependentScissors(profile, changed, scissorsBefore, state.scissors.set),
          (parts & kViewportsPart) != 0, (parts & kScissorsPart) != 0, true};
}

}  // namespace rectify
