#pragma once

#include <string>
#include <vector>

#include "shaders/shaders.h"

namespace rectify::test {

inline constexpr const char* kSpyLayer = "VK_LAYER_RECTIFY_test_spy";

// What a test layer just below Rectify saw. The spy serves one device at a time, on one thread.
struct SpyLog {
  std::vector<Spirv> modules;
  // As in "viewports 0+16".
  std::vector<std::string> setters;
  const void* pipelineChain = nullptr;
};

}  // namespace rectify::test
