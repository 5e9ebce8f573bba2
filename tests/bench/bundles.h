#pragma once

#include "bench/stage.h"

namespace rectify::test {

// Frames in which a primary sets the viewport and executes one secondary of draws.
class BundleFrames {
 public:
  BundleFrames(Stage& stage, bool hasLayer, uint32_t draws);

  // With a new viewport, the bare driver needs the secondary to be recorded again.
  void record(bool hasNewViewport);

 private:
  void recordBundle();

  Stage& stage_;
  bool hasLayer_;
  uint32_t draws_;
  VkCommandBuffer bundle_;
  VkViewport viewport_ = viewport(0, 0, 32, 32);
};

}  // namespace rectify::test
