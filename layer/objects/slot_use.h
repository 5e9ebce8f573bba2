#pragma once

#include <atomic>
#include <bit>

#include "messages/log.h"
#include "semantics/slot_mask.h"

namespace rectify {

// Finds the value of max_viewports that a program could use, for a device with pipelines that would gain from it.
class SlotUse {
 public:
  explicit SlotUse(bool isWatched) : isWatched_(isWatched) {}

  void notePipelineWithAllSlots() { hasPipelineWithAllSlots_.store(true, std::memory_order_relaxed); }

  void noteSet(SlotMask slots) {
    // Read first, so that recording threads seldom write to memory that they share.
    if (isWatched_ && (slots & ~everSet_.load(std::memory_order_relaxed)) != 0)
      everSet_.fetch_or(slots, std::memory_order_relaxed);
  }

  // Throws std::bad_alloc.
  void summarize(const Log& log) const {
    if (!isWatched_ || !hasPipelineWithAllSlots_) return;
    const auto count = static_cast<uint32_t>(std::bit_width(everSet_.load()));
    const std::string number = std::to_string(count);
    log.write({MessageId::SlotsUsed, "vkDestroyDevice",
               "it set at most " + number + " of the 16 slots" +
                   (count < kSlotCount ? ", so max_viewports = " + number + " would have saved time in this run"
                                       : ", so max_viewports cannot be lowered")});
  }

 private:
  bool isWatched_;
  std::atomic<bool> hasPipelineWithAllSlots_ = false;
  std::atomic<SlotMask> everSet_ = 1;
};

}  // namespace rectify
