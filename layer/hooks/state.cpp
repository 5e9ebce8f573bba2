// The commands that a renderer calls for each draw. Each tries its lane, and leaves the rest to a function of its own,
// so that the lane needs no stack frame.

#include "hooks/hooks.h"

namespace rectify::hooks {
namespace {

// One branch for both numbers; GCC makes more instructions of the plain comparisons.
bool isOneSlot(uint32_t first, uint32_t count, const void* values) {
  return (first | (count - 1)) == 0 && values != nullptr;
}

template <SetterForm Form>
[[gnu::noinline]] void setViewports(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                    const VkViewport* viewports) {
  Recorder& recorder = recorderOf(handle);
  recorder.setViewports(Form, first, count, viewports);
  if (recorder.device().enforces()) return;
  if constexpr (Form == SetterForm::Plain) {
    recorder.next().CmdSetViewport(handle, first, count, viewports);
  } else {
    recorder.next().CmdSetViewportWithCount(handle, count, viewports);
  }
}

template <SetterForm Form>
[[gnu::noinline]] void setScissors(VkCommandBuffer handle, uint32_t first, uint32_t count, const VkRect2D* rects) {
  Recorder& recorder = recorderOf(handle);
  recorder.setScissors(Form, first, count, rects);
  if (recorder.device().enforces()) return;
  if constexpr (Form == SetterForm::Plain) {
    recorder.next().CmdSetScissor(handle, first, count, rects);
  } else {
    recorder.next().CmdSetScissorWithCount(handle, count, rects);
  }
}

[[gnu::noinline]] void bindPipeline(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline,
                                    Recorder& recorder, const PipelineFacts* facts) {
  recorder.next().CmdBindPipeline(handle, point, pipeline);
  if (point == VK_PIPELINE_BIND_POINT_GRAPHICS) recorder.bindPipeline(facts, pipeline);
}

}  // namespace

VKAPI_ATTR void VKAPI_CALL CmdSetViewport(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                          const VkViewport* viewports) {
  if (isOneSlot(first, count, viewports) && recorderOf(handle).setOneViewport(*viewports)) return;
  setViewports<SetterForm::Plain>(handle, first, count, viewports);
}

VKAPI_ATTR void VKAPI_CALL CmdSetViewportWithCount(VkCommandBuffer handle, uint32_t count,
                                                   const VkViewport* viewports) {
  if (isOneSlot(0, count, viewports) && recorderOf(handle).setOneViewport(*viewports)) return;
  setViewports<SetterForm::WithCount>(handle, 0, count, viewports);
}

VKAPI_ATTR void VKAPI_CALL CmdSetScissor(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                         const VkRect2D* rects) {
  if (isOneSlot(first, count, rects) && recorderOf(handle).setOneScissor(*rects)) return;
  setScissors<SetterForm::Plain>(handle, first, count, rects);
}

VKAPI_ATTR void VKAPI_CALL CmdSetScissorWithCount(VkCommandBuffer handle, uint32_t count, const VkRect2D* rects) {
  if (isOneSlot(0, count, rects) && recorderOf(handle).setOneScissor(*rects)) return;
  setScissors<SetterForm::WithCount>(handle, 0, count, rects);
}

VKAPI_ATTR void VKAPI_CALL CmdBindPipeline(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline) {
  Recorder& recorder = recorderOf(handle);
  const PipelineFacts* facts = recorder.device().pipelines.find(keyOf(pipeline));
  if (recorder.isInStepWith(facts)) return recorder.next().CmdBindPipeline(handle, point, pipeline);
  bindPipeline(handle, point, pipeline, recorder, facts);
}

VKAPI_ATTR void VKAPI_CALL CmdBindPipelineShaderGroupNV(VkCommandBuffer handle, VkPipelineBindPoint point,
                                                        VkPipeline pipeline, uint32_t group) {
  Recorder& recorder = recorderOf(handle);
  recorder.next().CmdBindPipelineShaderGroupNV(handle, point, pipeline, group);
  recorder.bindPipeline(recorder.device().pipelines.find(keyOf(pipeline)), pipeline);
}

VKAPI_ATTR void VKAPI_CALL CmdBindShadersEXT(VkCommandBuffer handle, uint32_t count,
                                             const VkShaderStageFlagBits* stages, const newer::Shader* shaders) {
  Recorder& recorder = recorderOf(handle);
  recorder.next().CmdBindShadersEXT(handle, count, stages, shaders);
  recorder.bindShaders(spanOf(stages, count), shaders);
}

}  // namespace rectify::hooks
