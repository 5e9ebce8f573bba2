#include "recording/depth_clip.h"

namespace rectify {

void DepthClip::setClamp(const Device& device, VkCommandBuffer handle, const Binding& binding, bool clamps) {
  device.next.CmdSetDepthClampEnableEXT(handle, VK_TRUE);
  programClamps_ = clamps;
  sendClip(device, handle, binding);
  sendRange(device, handle, binding);
}

void DepthClip::setClip(const Device& device, VkCommandBuffer handle, const Binding& binding, bool clips) {
  programClips_ = clips;
  sendClip(device, handle, binding);
}

void DepthClip::setRange(const Device& device, VkCommandBuffer handle, const Binding& binding,
                         const newer::DepthClampRange* range) {
  programRange_ = range != nullptr ? std::optional(*range) : std::nullopt;
  sendRange(device, handle, binding);
}

void DepthClip::follow(const Device& device, VkCommandBuffer handle, const Binding& binding) {
  const bool hadIt = std::exchange(shaderObjectsHaveIt_, binding.hasShaderObjects());
  if (hadIt && shaderObjectsHaveIt_) return;
  // A program that did not enable the feature has no reason to make this call.
  if (shaderObjectsHaveIt_) device.next.CmdSetDepthClampEnableEXT(handle, VK_TRUE);
  sendClip(device, handle, binding);
  sendRange(device, handle, binding);
}

void DepthClip::sendRange(const Device& device, VkCommandBuffer handle, const Binding& binding) const {
  if (!device.traits.hasClampRanges) return;
  DynamicClampRange fixed;
  if (!binding.hasShaderObjects()) {
    if (binding.facts() == nullptr || !binding.facts()->clampRange) return;
    fixed = *binding.facts()->clampRange;
  }
  const auto& range = fixed.range ? fixed.range : programRange_;
  if (range && fixed.clamps.value_or(programClamps_)) {
    return device.next.CmdSetDepthClampRangeEXT(handle, newer::DepthClampMode::UserDefinedRange, &*range);
  }
  device.next.CmdSetDepthClampRangeEXT(handle, newer::DepthClampMode::ViewportRange, nullptr);
}

void DepthClip::sendClip(const Device& device, VkCommandBuffer handle, const Binding& binding) const {
  DynamicClip clip = binding.facts() != nullptr ? binding.facts()->dynamicClip : DynamicClip::None;
  if (binding.hasShaderObjects())
    clip = device.traits.programSetsDepthClip ? DynamicClip::OwnState : DynamicClip::OppositeOfClamp;
  if (clip == DynamicClip::None) return;
  const bool clips = clip == DynamicClip::OwnState ? programClips_ : !programClamps_;
  device.next.CmdSetDepthClipEnableEXT(handle, clips ? VK_TRUE : VK_FALSE);
}

}  // namespace rectify
