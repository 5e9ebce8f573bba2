// When enforcing, these stand before the hooks of state.cpp for the commands that a renderer calls for each draw. Each
// tries the Enforcer's shortcuts. What is rare is in functions of its own, so that the hooks need no stack frame.

#include <rectify/rectify.h>

#include "hooks/foreign_objects.h"
#include "recording/shortcuts.h"

namespace rectify::hooks {
namespace {

template <SetterForm Form, typename T>
RECTIFY_NOINLINE RECTIFY_FLATTEN void setSeveral(Enforcer& enforcer, uint32_t first, uint32_t count, const T* values) {
  if (count < 2 || !enforcer.setByShortcut(count, values)) enforcer.set(first, count, values, Form);
}

template <SetterForm Form, typename T>
RECTIFY_ALWAYS_INLINE void setAny(const std::atomic<Recorder*>& recorder, uint32_t first, uint32_t count,
                                  const T* values) {
  auto& enforcer = static_cast<Enforcer&>(*recorder.load(std::memory_order_relaxed));
  if (RECTIFY_UNLIKELY(first != 0)) return enforcer.set(first, count, values, Form);
  if (RECTIFY_UNLIKELY(values == nullptr)) return enforcer.set(0, count, values, Form);
  if (RECTIFY_UNLIKELY(count != 1)) return setSeveral<Form>(enforcer, 0, count, values);
  // The same code as for several, from which the compiler drops the loops.
  if (!enforcer.setByShortcut(1, values)) enforcer.set(0, 1, values, Form);
}

template <typename T>
RECTIFY_FLATTEN VKAPI_ATTR void VKAPI_CALL set(VkCommandBuffer handle, uint32_t first, uint32_t count,
                                               const T* values) {
  if (const auto* recorder = recorders->at(keyOf(handle)))
    return setAny<SetterForm::WithoutCount>(*recorder, first, count, values);
  callForForeignBuffer<decltype(&set<T>), uint32_t, uint32_t, const T*>(handle, first, count, values, set<T>);
}

template <typename T>
RECTIFY_FLATTEN VKAPI_ATTR void VKAPI_CALL setWithCount(VkCommandBuffer handle, uint32_t count, const T* values) {
  if (const auto* recorder = recorders->at(keyOf(handle)))
    return setAny<SetterForm::WithCount>(*recorder, 0, count, values);
  callForForeignBuffer<decltype(&setWithCount<T>), uint32_t, const T*>(handle, count, values, setWithCount<T>);
}

RECTIFY_NOINLINE void bindAndSync(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline,
                                  Enforcer& enforcer, const PipelineFacts* facts) {
  if (facts->isForeign) enforcer.prepareForeignPipeline(*facts, pipeline);
  enforcer.next().CmdBindPipeline(handle, point, pipeline);
  enforcer.bindPipeline(facts, pipeline);
}

RECTIFY_NOINLINE void bindWithOtherFacts(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline,
                                         Enforcer& enforcer, const PipelineFacts* facts) {
  if (point != VK_PIPELINE_BIND_POINT_GRAPHICS) return CmdBindPipeline(handle, point, pipeline);
  if (!enforcer.bindCompatible(facts)) return bindAndSync(handle, point, pipeline, enforcer, facts);
  enforcer.next().CmdBindPipeline(handle, point, pipeline);
}

VKAPI_ATTR void VKAPI_CALL bindPipeline(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline) {
  const auto* found = recorders->at(keyOf(handle));
  if (found == nullptr) [[unlikely]]
    return callForForeignBuffer<PFN_vkCmdBindPipeline, VkPipelineBindPoint, VkPipeline>(handle, point, pipeline,
                                                                                        bindPipeline);
  auto& enforcer = static_cast<Enforcer&>(*found->load(std::memory_order_relaxed));
  const Device& device = enforcer.device();
  const PipelineFacts* facts = device.pipelines.find(keyOf(pipeline));
  if (enforcer.skipsBindOf(facts)) return device.next.CmdBindPipeline(handle, point, pipeline);
  bindWithOtherFacts(handle, point, pipeline, enforcer, facts);
}

RECTIFY_ALWAYS_INLINE VkResult setEdges(Enforcer& enforcer, uint32_t count, const RectifyRect* rects) {
  const EdgeRects edges(count, rects);
  if (edges.irregular == 0 && enforcer.setByShortcut(count, edges.rects.data())) return VK_SUCCESS;
  return enforcer.setScissorEdges(count, edges, false) ? VK_SUCCESS : VK_ERROR_VALIDATION_FAILED_EXT;
}

RECTIFY_NOINLINE RECTIFY_FLATTEN VkResult setSeveralEdges(Enforcer& enforcer, uint32_t count,
                                                          const RectifyRect* rects) {
  return count > 1 && areSlots(0, count) ? setEdges(enforcer, count, rects)
                                         : cmdSetScissorRects(enforcer.handle(), count, rects);
}

}  // namespace

PFN_vkVoidFunction findShortcutHook(std::string_view name) {
  if (name == "vkCmdSetViewport") return addressOf<set<VkViewport>>();
  if (name == "vkCmdSetScissor") return addressOf<set<VkRect2D>>();
  if (name == "vkCmdSetViewportWithCount") return addressOf<setWithCount<VkViewport>>();
  if (name == "vkCmdSetScissorWithCount") return addressOf<setWithCount<VkRect2D>>();
  return name == "vkCmdBindPipeline" ? addressOf<bindPipeline>() : nullptr;
}

RECTIFY_FLATTEN VKAPI_ATTR VkResult VKAPI_CALL setScissorRectsByShortcut(VkCommandBuffer handle, uint32_t count,
                                                                         const RectifyRect* rects) {
  // One table of the C API serves every device, and the handle may be bad.
  Recorder* recorder = recorders->find(keyOf(handle));
  if (recorder == nullptr || !recorder->device().enforces() || recorder->tape != nullptr || rects == nullptr) {
    return cmdSetScissorRects(handle, count, rects);
  }
  auto& enforcer = static_cast<Enforcer&>(*recorder);
  return count == 1 ? setEdges(enforcer, 1, rects) : setSeveralEdges(enforcer, count, rects);
}

}  // namespace rectify::hooks
