#pragma once

#include "objects/device.h"
#include "recording/binding.h"

namespace rectify {

// With depth_clamp = on, the driver always clamps. Where clamping or clipping is dynamic, this keeps the driver's
// clipping at what the program's own two states would give.
class DepthClip {
 public:
  void setClamp(const Device& device, VkCommandBuffer handle, const Binding& binding, bool clamps);
  void setClip(const Device& device, VkCommandBuffer handle, const Binding& binding, bool clips);
  // After a bind.
  void follow(const Device& device, VkCommandBuffer handle, const Binding& binding);

 private:
  void sendClip(const Device& device, VkCommandBuffer handle, const Binding& binding) const;

  bool programClamps_ = false;
  bool programClips_ = true;
  bool shaderObjectsHaveIt_ = false;
};

}  // namespace rectify
