#pragma once

#include <memory>

#include "objects/carried_state.h"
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
};

// What the application has asked for in one command buffer, and for how long that holds. Its calls go into a state
// block instead while one is being recorded, and into a copy during a stretch of plain Vulkan. They have passed R8.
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
  // For these two, `rules` are the device's own.
  void beginPass(const Rules& rules, TargetId target);
  void endPass(const Rules& rules, bool suspends);

  Change set(const Rules& rules, uint32_t first, std::span<const VkViewport> viewports);
  Change set(const Rules& rules, uint32_t first, std::span<const VkRect2D> rects);
  Change set(const Rules& rules, uint32_t count, const PackedEdges& edges);
  Change setScissorTest(bool enable);
  Change clear(const Rules& rules);
  Change apply(const StateBlock& block);
  // Then end() leaves the device's state alone.
  void markAsDeferred() { isDeferred_ = true; }
  void recordInto(std::unique_ptr<StateBlock> block) { block_ = std::move(block); }

  // Throws std::bad_alloc, and then has changed nothing.
  Change beginPlainVulkan(const Rules& rules);
  Change endPlainVulkan();

  // For a call that is known to name just the slots that are set, so that only their values change.
  template <typename T>
  T* liveValues() {
    if constexpr (std::is_same_v<T, VkViewport>) {
      return state_.slots.viewports.items.data();
    } else {
      return state_.slots.scissors.items.data();
    }
  }

 private:
  // What a stretch of plain Vulkan must give back.
  struct SetAside {
    LastingState state;
    std::unique_ptr<StateBlock> block;
    bool isTouched;
    std::unique_ptr<SetAside> outer;
  };

  Change setScissors(PartialUpdates updates, uint32_t slots, uint32_t first, std::span<const VkRect2D> rects,
                     SlotMask marked);
  void noteSet(StateParts parts, SlotMask slots, bool replaces);

  LastingState state_;
  std::unique_ptr<StateBlock> block_;
  std::unique_ptr<SetAside> setAside_;
  bool isInPass_ = false;
  // It set state or began a pass.
  bool isTouched_ = false;
  bool isDeferred_ = false;
};

}  // namespace rectify
