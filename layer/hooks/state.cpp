// The setters and binds, for either kind of recorder.

#include "hooks/hooks.h"
#include "recording/enforcer.h"

namespace rectify::hooks {
namespace {

template <typename Forward>
void bindGraphics(Recorder& recorder, VkPipeline pipeline, Forward forward) {
  const PipelineFacts* facts = recorder.device().pipelines.find(keyOf(pipeline));
  if (facts->isForeign) recorder.prepareForeignPipeline(*facts, pipeline);
  forward();
  recorder.bindPipeline(facts, pipeline);
}

}  // namespace

VKAPI_ATTR void VKAPI_CALL CmdSetViewport(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                          const VkViewport* viewports) {
  recorderOf(handle).set({SetterForm::WithoutCount, first, count, viewports});
}

VKAPI_ATTR void VKAPI_CALL CmdSetViewportWithCount(VkCommandBuffer handle, uint32_t count,
                                                   const VkViewport* viewports) {
  recorderOf(handle).set({SetterForm::WithCount, 0, count, viewports});
}

VKAPI_ATTR void VKAPI_CALL CmdSetScissor(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                         const VkRect2D* rects) {
  recorderOf(handle).set({SetterForm::WithoutCount, first, count, rects});
}

VKAPI_ATTR void VKAPI_CALL CmdSetScissorWithCount(VkCommandBuffer handle, uint32_t count, const VkRect2D* rects) {
  recorderOf(handle).set({SetterForm::WithCount, 0, count, rects});
}

VKAPI_ATTR void VKAPI_CALL CmdBindPipeline(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline) {
  Recorder& recorder = recorderOf(handle);
  const auto forward = [&] { recorder.next().CmdBindPipeline(handle, point, pipeline); };
  if (point == VK_PIPELINE_BIND_POINT_GRAPHICS) return bindGraphics(recorder, pipeline, forward);
  forward();
  if (static_cast<int32_t>(point) == newer::kExecutionGraphBindPoint) recorder.bindExecutionGraph();
}

VKAPI_ATTR void VKAPI_CALL CmdBindPipelineShaderGroupNV(VkCommandBuffer handle, VkPipelineBindPoint point,
                                                        VkPipeline pipeline, uint32_t group) {
  Recorder& recorder = recorderOf(handle);
  bindGraphics(recorder, pipeline,
               [&] { recorder.next().CmdBindPipelineShaderGroupNV(handle, point, pipeline, group); });
}

VKAPI_ATTR void VKAPI_CALL CmdBindShadersEXT(VkCommandBuffer handle, uint32_t count,
                                             const VkShaderStageFlagBits* stages, const newer::Shader* shaders) {
  Recorder& recorder = recorderOf(handle);
  recorder.next().CmdBindShadersEXT(handle, count, stages, shaders);
  recorder.bindShaders(spanOf(stages, count), shaders);
}

VKAPI_ATTR void VKAPI_CALL CmdSetPrimitiveTopology(VkCommandBuffer handle, VkPrimitiveTopology topology) {
  Recorder& recorder = recorderOf(handle);
  recorder.setRasterState("vkCmdSetPrimitiveTopology", kTopology, spillOf(topology));
  recorder.next().CmdSetPrimitiveTopology(handle, topology);
}

VKAPI_ATTR void VKAPI_CALL CmdSetPolygonModeEXT(VkCommandBuffer handle, VkPolygonMode mode) {
  Recorder& recorder = recorderOf(handle);
  recorder.setRasterState("vkCmdSetPolygonModeEXT", kPolygonMode, spillOf(mode));
  recorder.next().CmdSetPolygonModeEXT(handle, mode);
}

VKAPI_ATTR void VKAPI_CALL CmdSetConservativeRasterizationModeEXT(VkCommandBuffer handle,
                                                                  VkConservativeRasterizationModeEXT mode) {
  Recorder& recorder = recorderOf(handle);
  recorder.setRasterState("vkCmdSetConservativeRasterizationModeEXT", kConservativeMode, spillOf(mode));
  recorder.next().CmdSetConservativeRasterizationModeEXT(handle, mode);
}

VKAPI_ATTR void VKAPI_CALL CmdSetRasterizerDiscardEnable(VkCommandBuffer handle, VkBool32 discards) {
  Recorder& recorder = recorderOf(handle);
  recorder.setDiscard(discards != VK_FALSE);
  recorder.next().CmdSetRasterizerDiscardEnable(handle, discards);
}

VKAPI_ATTR void VKAPI_CALL CmdSetDepthClampEnableEXT(VkCommandBuffer handle, VkBool32 enable) {
  recorderOf(handle).setDepthClamp(enable != VK_FALSE);
}

VKAPI_ATTR void VKAPI_CALL CmdSetDepthClipEnableEXT(VkCommandBuffer handle, VkBool32 enable) {
  recorderOf(handle).setDepthClip(enable != VK_FALSE);
}

VKAPI_ATTR void VKAPI_CALL CmdSetDepthClampRangeEXT(VkCommandBuffer handle, newer::DepthClampMode mode,
                                                    const newer::DepthClampRange* range) {
  recorderOf<Enforcer>(handle).setClampRange(mode == newer::DepthClampMode::UserDefinedRange ? range : nullptr);
}

}  // namespace rectify::hooks
