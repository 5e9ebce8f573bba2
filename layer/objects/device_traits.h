#pragma once

#include "objects/device_request.h"
#include "semantics/rules.h"
#include "spirv/rewrite.h"

namespace rectify {

// What the layer must know of a device and of what the application enabled on it.
struct DeviceTraits {
  // When enforcing, adds to the request what the layer needs.
  DeviceTraits(DeviceRequest& request, bool enforces, const Options& options);

  // The program's own choice, from before the layer enabled it too.
  bool programSetsDepthClip = false;
  bool hasClampRanges = false;
  // With depth_clamp = on: what the layer lacks for that, and whether it does clamp.
  const char* depthClampLack = nullptr;
  bool clampsDepth = false;
  std::string name;
  uint32_t apiVersion = 0;
  Limits limits;
  spirv::RewriteLimits rewriteLimits;
  bool multiview = false;
  bool perViewViewports = false;
  bool shaderObjects = false;
  bool generatedCommands = false;
  // VK_NV_inherited_viewport_scissor and VK_NV_command_buffer_inheritance.
  bool inheritsViewports = false;
  bool inheritsAllState = false;
  bool executionGraphs = false;
  // Pipeline binaries hide the SPIR-V, yet must be loaded with the state that they were made with.
  bool pipelineBinaries = false;
  // A shader may write a primitive shading rate, and may then have only one viewport.
  bool forbidsSpareSlots = false;
  // Otherwise the driver may give equal objects one handle.
  bool handlesAreUnique = false;
  // If all its queues are of one.
  std::optional<uint32_t> queueFamily;
  // A bit for each physical device.
  uint32_t allDevices = 1;

  // Draws that a command buffer does not bind for may use its arrays.
  bool sharesArrays() const { return inheritsViewports || inheritsAllState || executionGraphs; }
  bool isGroup() const { return allDevices != 1; }
};

}  // namespace rectify
