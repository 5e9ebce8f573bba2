// When enforcing, these stand before the hooks of state.cpp for the commands that a renderer calls for each draw. Each
// tries the Enforcer's fast path, and leaves the rest to that hook in a tail call, so that it needs no stack frame.

#include <rectify/rectify.h>

#include "hooks/strangers.h"
#include "recording/quick_setters.h"
#include "support/compiler.h"

namespace rectify::hooks {
namespace {

template <SetterForm Form, typename T>
void setInGeneral(VkCommandBuffer handle, uint32_t first, uint32_t count, const T* values);

template <SetterForm Form, typename T>
RECTIFY_ALWAYS_INLINE void setAny(VkCommandBuffer handle, uint32_t first, uint32_t count, const T* values) {
  if (values == nullptr || first != 0) [[unlikely]]
    return setInGeneral<Form>(handle, first, count, values);
  if (count == 1) [[likely]] {
    auto* enforcer = findRecorder<Enforcer>(handle);
    if (enforcer == nullptr) [[unlikely]]
      return setInGeneral<Form>(handle, 0, 1, values);
    return QuickSetter<T>::setOne(handle, *enforcer, Form, values);
  }
  auto* enforcer = findRecorder<Enforcer>(handle);
  if (count == 0 || enforcer == nullptr) [[unlikely]]
    return setInGeneral<Form>(handle, 0, count, values);
  QuickSetter<T>::setSeveral(*enforcer, Form, count, values);
}

template <typename T>
VKAPI_ATTR void VKAPI_CALL set(VkCommandBuffer handle, uint32_t first, uint32_t count, const T* values) {
  setAny<SetterForm::Plain>(handle, first, count, values);
}

template <typename T>
VKAPI_ATTR void VKAPI_CALL setWithCount(VkCommandBuffer handle, uint32_t count, const T* values) {
  setAny<SetterForm::WithCount>(handle, 0, count, values);
}

template <SetterForm Form, typename T>
RECTIFY_NOINLINE void setInGeneral(VkCommandBuffer handle, uint32_t first, uint32_t count, const T* values) {
  if (Recorder* recorder = findRecorder(handle)) return recorder->set({Form, first, count, values});
  if constexpr (Form == SetterForm::Plain) {
    callForStranger<decltype(&set<T>), uint32_t, uint32_t, const T*>(handle, first, count, values, set<T>);
  } else {
    callForStranger<decltype(&setWithCount<T>), uint32_t, const T*>(handle, count, values, setWithCount<T>);
  }
}

RECTIFY_NOINLINE void bindAndSync(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline,
                                  Enforcer& enforcer, const PipelineFacts* facts) {
  if (facts->isForeign) enforcer.prepareForeignPipeline(*facts, pipeline);
  enforcer.next().CmdBindPipeline(handle, point, pipeline);
  enforcer.bindPipeline(facts, pipeline);
}

RECTIFY_NOINLINE void bindOtherKind(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline,
                                    Enforcer& enforcer, const PipelineFacts* facts) {
  if (point != VK_PIPELINE_BIND_POINT_GRAPHICS) return CmdBindPipeline(handle, point, pipeline);
  if (!enforcer.switchSlotsQuickly(facts)) return bindAndSync(handle, point, pipeline, enforcer, facts);
  enforcer.next().CmdBindPipeline(handle, point, pipeline);
}

VKAPI_ATTR void VKAPI_CALL bindPipeline(VkCommandBuffer handle, VkPipelineBindPoint point, VkPipeline pipeline) {
  auto* found = findRecorder<Enforcer>(handle);
  if (found == nullptr) [[unlikely]]
    return callForStranger<PFN_vkCmdBindPipeline, VkPipelineBindPoint, VkPipeline>(handle, point, pipeline,
                                                                                   bindPipeline);
  Enforcer& enforcer = *found;
  const Device& device = enforcer.device();
  const PipelineFacts* facts = device.pipelines.find(keyOf(pipeline));
  if (enforcer.isInStepWith(facts)) return device.next.CmdBindPipeline(handle, point, pipeline);
  bindOtherKind(handle, point, pipeline, enforcer, facts);
}

RECTIFY_ALWAYS_INLINE VkResult setEdges(Enforcer& enforcer, uint32_t count, const RectifyRect* rects) {
  const PackedEdges edges(std::span(rects, count));
  if (edges.marked != 0 || !QuickSetter<VkRect2D>::takes(enforcer, count)) {
    return cmdSetScissorRects(enforcer.handle(), count, rects);
  }
  count == 1 ? QuickSetter<VkRect2D>::setOne(enforcer.handle(), enforcer, SetterForm::Plain, edges.rects.data())
             : QuickSetter<VkRect2D>::setSeveral(enforcer, SetterForm::Plain, count, edges.rects.data());
  return VK_SUCCESS;
}

RECTIFY_NOINLINE VkResult setSeveralEdges(Enforcer& enforcer, uint32_t count, const RectifyRect* rects) {
  if (count - 1 >= kSlotCount) return cmdSetScissorRects(enforcer.handle(), count, rects);
  return setEdges(enforcer, count, rects);
}

}  // namespace

PFN_vkVoidFunction findFastPath(std::string_view name) {
  if (name == "vkCmdSetViewport") return addressOf<set<VkViewport>>();
  if (name == "vkCmdSetScissor") return addressOf<set<VkRect2D>>();
  if (name == "vkCmdSetViewportWithCount") return addressOf<setWithCount<VkViewport>>();
  if (name == "vkCmdSetScissorWithCount") return addressOf<setWithCount<VkRect2D>>();
  return name == "vkCmdBindPipeline" ? addressOf<bindPipeline>() : nullptr;
}

VKAPI_ATTR VkResult VKAPI_CALL setScissorRectsQuickly(VkCommandBuffer handle, uint32_t count,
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
