#pragma once

#include <string_view>

#include "spirv/instruction.h"

namespace rectify::spirv {

// One entry point of a module that scan() has parsed.
struct Stage {
  Words words;
  uint32_t model = 0;
  std::string_view name;
};

// Those of VK_EXT_mesh_shader. The defaults are the tightest that Vulkan allows.
struct MeshLimits {
  uint32_t outputBytes = 32768;
  uint32_t payloadAndOutputBytes = 48128;
  uint32_t vertexGranularity = 32;
  uint32_t primitiveGranularity = 32;
  uint32_t views = 1;
};

// The device's limits that a rewrite must keep. The defaults are the least that Vulkan guarantees with multiViewport.
struct RewriteLimits {
  uint32_t slots = 16;
  uint32_t interfaceComponents = 64;
  uint32_t geometryTotalComponents = 1024;
  MeshLimits mesh{};
  // An index from here on becomes 0. One that is below this, but not below `slots`, goes to the last slot.
  uint32_t indices = 16;
};

// An empty member means that the stage stays as it is.
struct Rewritten {
  Code writer;
  Code reader;
};

// R4 for the last pre-rasterization stage, which writes ViewportIndex, and for the fragment stage if there is one that
// reads it: that one then gets the index as written through a free location.
Rewritten rewrite(const Stage& writer, const Stage* reader, const RewriteLimits& limits);

}  // namespace rectify::spirv
