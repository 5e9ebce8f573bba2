#pragma once

#include <vulkan/vulkan_core.h>

#include "semantics/declaration.h"
#include "spirv/rewrite.h"

namespace rectify::bounds {

// The defaults are right for any shader.
struct IndexBound {
  // No ViewportIndex that leaves the stage lies from here to 15.
  uint32_t slots = kSlotCount;
  // One may be 16 or more, or undefined.
  bool needsGuard = true;
  // It is always the same, and so is the last of those slots.
  bool isConstant = false;

  bool operator==(const IndexBound&) const = default;
};

// For a last pre-rasterization stage that writes ViewportIndex. The time is linear in the module's size.
IndexBound boundIndex(const spirv::Stage& stage, const VkSpecializationInfo* specialization);

// For report mode: which slots the stage can name.
IndexValues indexValuesOf(const spirv::Stage& stage, const VkSpecializationInfo* specialization);

}  // namespace rectify::bounds
