// The setters of NVIDIA's per-viewport arrays.

#include "hooks/hooks.h"
#include "pipelines/per_slot_arrays.h"

namespace rectify::hooks {
namespace {

// A call from slot 0 is filled up to every slot that the layer may give a pipeline.
template <auto Next, typename T>
void setPadded(VkCommandBuffer handle, uint32_t first, uint32_t count, const T* values, const T& neutral) {
  const Device& device = recorderOf(handle).device();
  const uint32_t slots = device.rules.limits.slots;
  if (first != 0 || count >= slots) return (device.next.*Next)(handle, first, count, values);
  (device.next.*Next)(handle, 0, slots, padded(spanOf(values, count), neutral).data());
}

}  // namespace

VKAPI_ATTR void VKAPI_CALL CmdSetViewportWScalingNV(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                                    const VkViewportWScalingNV* values) {
  setPadded<&DeviceDispatch::CmdSetViewportWScalingNV>(handle, first, count, values, kNoWScaling);
}

VKAPI_ATTR void VKAPI_CALL CmdSetViewportSwizzleNV(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                                   const VkViewportSwizzleNV* values) {
  setPadded<&DeviceDispatch::CmdSetViewportSwizzleNV>(handle, first, count, values, kNoSwizzle);
}

VKAPI_ATTR void VKAPI_CALL CmdSetViewportShadingRatePaletteNV(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                                              const VkShadingRatePaletteNV* values) {
  setPadded<&DeviceDispatch::CmdSetViewportShadingRatePaletteNV>(handle, first, count, values, kFullRatePalette);
}

VKAPI_ATTR void VKAPI_CALL CmdSetExclusiveScissorNV(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                                    const VkRect2D* values) {
  setPadded<&DeviceDispatch::CmdSetExclusiveScissorNV>(handle, first, count, values, kNoExclusiveScissor);
}

VKAPI_ATTR void VKAPI_CALL CmdSetExclusiveScissorEnableNV(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                                          const VkBool32* values) {
  setPadded<&DeviceDispatch::CmdSetExclusiveScissorEnableNV>(handle, first, count, values, VkBool32{VK_FALSE});
}

}  // namespace rectify::hooks
