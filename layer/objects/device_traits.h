#pragma once

#include "objects/instance.h"
#include "semantics/rules.h"
#include "spirv/rewrite.h"

namespace rectify {

// What the layer must know of a device and of what the application enabled on it.
struct DeviceTraits {
  DeviceTraits(const Instance& instance, VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo& info);

  std::string name;
  uint32_t apiVersion = 0;
  Limits limits;
  spirv::RewriteLimits rewriteLimits;
  bool multiview = false;
  bool perViewViewports = false;
  bool inheritsViewports = false;
  // Pipeline binaries hide the SPIR-V, yet must be loaded with the state that they were made with.
  bool pipelineBinaries = false;
  // A shader may write a primitive shading rate, and may then have only one viewport.
  bool forbidsSpareSlots = false;
  bool isGroup = false;
};

}  // namespace rectify
