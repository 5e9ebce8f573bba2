#pragma once

#include "objects/device.h"
#include "recording/binding.h"

namespace rectify {

// With depth_clamp = on, the driver always clamps. Where clamping or clipping is dynamic, this keeps the driver's
// clipping at what the program's own two states would give, and its range at the viewport's unless the program clamps
// too.
class DepthClip {
 public:
  void setClamp(const Device& device, VkCommandBuffer handle, const Binding& binding, bool clamps);
  void setClip(const Device& device, VkCommandBuffer handle, const Binding& binding, bool clips);
  // Null for the viewport's.
  void setRange(const Device& device, VkCommandBuffer handle, const Binding& binding,
                const newer::DepthClampRange* range);
  // After a bind.
  void follow(const Device& device, VkCommandBuffer handle, const Binding& binding);

 private:
  void sendClip(const Device& device, VkCommandBuffer handle, const Binding& binding) const;
  void sendRange(const Device& device, VkCommandBuffer handle, const Binding& binding) const;

  std::optional<newer::DepthClampRange> programRange_;
  bool programClamps_ = false;
  bool programClips_ = true;
  bool shaderObjectsHaveIt_ = false;
};

}  // namespace rectify
