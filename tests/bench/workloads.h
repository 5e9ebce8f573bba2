#pragma once

#include "bench/stage.h"

namespace rectify::test {

struct Workload {
  enum Kind : uint8_t {
    Round,
    // Only for the default variant, like the next.
    Frame,
    // Alternates between 8 command buffers, on a crowded stage.
    Crowded,
  };

  const char* name;
  // Records that many rounds, inside a pass that has a pipeline, a viewport and a scissor.
  void (*record)(const Stage& stage, std::span<const VkCommandBuffer> buffers, uint32_t rounds);
  Kind kind = Round;
  uint32_t slots = 1;

  uint32_t rounds() const { return kind == Frame ? 1 : 4000; }
  bool suits(const Variant& variant) const {
    return kind == Round ? slots <= variant.slots : variant.name == Variant().name;
  }
};

// The crowded ones last.
std::span<const Workload> workloads();

}  // namespace rectify::test
