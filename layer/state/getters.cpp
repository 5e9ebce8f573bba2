// <rectify/state.h>: what a value holds, as its own API would answer.

#include "state/outcome.h"

namespace rectify {
namespace {

template <typename T, typename ItemAt>
RectifyOutcome getSlots(SlotMask set, uint32_t* count, T* items, ItemAt itemAt) {
  for (uint32_t slot = 0; items != nullptr && slot < *count; ++slot) {
    items[slot] = slot < kSlotCount && hasSlot(set, slot) ? itemAt(slot) : T{};
  }
  *count = static_cast<uint32_t>(std::bit_width(set));
  return kTaken;
}

}  // namespace
}  // namespace rectify

using namespace rectify;

RectifyOutcome VKAPI_CALL rectifyStateGetInfo(const RectifyState* state, RectifyStateInfo* info) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || info == nullptr) return refused();
  const Dialect& dialect = value->state.dialect;
  *info = {static_cast<RectifyProfile>(dialect.profile),
           static_cast<RectifyScissorTest>(dialect.scissorTest),
           static_cast<RectifyPartialUpdates>(dialect.partialUpdates),
           dialect.flipY ? VK_TRUE : VK_FALSE,
           dialect.halfPixel ? VK_TRUE : VK_FALSE,
           value->unrestrictedDepth};
  return kTaken;
}

RectifyOutcome VKAPI_CALL rectifyStateGetViewports(const RectifyState* state, uint32_t* count, VkViewport* viewports) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || count == nullptr) return refused();
  const ViewportArray& stored = value->state.viewports;
  return getSlots(stored.set, count, viewports, [&](uint32_t slot) {
    VkViewport viewport = stored.items[slot];
    if (value->profile().reversedDepth == ReversedDepth::Widened) changeDepths(viewport, raisedDepths);
    return viewport;
  });
}

RectifyOutcome VKAPI_CALL rectifyStateGetScissorRects(const RectifyState* state, uint32_t* count, RectifyRect* rects) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || count == nullptr) return refused();
  const ScissorArray& stored = value->state.scissors;
  return getSlots(stored.set, count, rects,
                  [&](uint32_t slot) { return std::bit_cast<RectifyRect>(stored.box(slot)); });
}

RectifyOutcome VKAPI_CALL rectifyStateGetScissorTestEnable(const RectifyState* state, VkBool32* enabled) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || enabled == nullptr) return refused();
  *enabled = scissorTestIsOn(value->profile(), value->drawState()) ? VK_TRUE : VK_FALSE;
  return kTaken;
}
