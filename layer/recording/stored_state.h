#pragma once

#include <memory>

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

// What the application has asked for in one command buffer, and the state block that its calls go into instead while
// one is being recorded. The calls have passed R8.
class StoredState {
 public:
  const SlotState& live() const { return live_; }
  const StateBlock* blockBeingRecorded() const { return block_.get(); }

  void begin(const Rules& rules);
  void endPass(const Rules& rules);

  Change set(const Rules& rules, uint32_t first, std::span<const VkViewport> viewports);
  // `marked` is that of PackedEdges.
  Change set(const Rules& rules, uint32_t first, std::span<const VkRect2D> rects, SlotMask marked = 0);
  Change setScissorTest(bool enable);
  Change clear(const Rules& rules);
  Change apply(const StateBlock& block);
  void recordInto(std::unique_ptr<StateBlock> block) { block_ = std::move(block); }

  // For a call that is known to name just the slots that are set, so that only their values change.
  template <typename T>
  T* liveValues() {
    if constexpr (std::is_same_v<T, VkViewport>) {
      return live_.viewports.items.data();
    } else {
      return live_.scissors.items.data();
    }
  }

 private:
  SlotState live_;
  std::unique_ptr<StateBlock> block_;
};

}  // namespace rectify
