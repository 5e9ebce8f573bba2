// <rectify/state.h>: what a value holds, as its own API would answer.

#include "state/outcome.h"

namespace rectify {
namespace {

template <typename T, typename ItemAt>
RectifyOutcome getSlots(SlotMask set, uint32_t* count, T* items, ItemAt itemAt) {
  for (uint32_t slot = 0; items != nullptr && slot < *count; ++slot) {
    items[slot] = slot < kSlotCount && hasSlot(set, slot) ? itemAt(slot) : T{};
  }
  *count = lengthOf(set);
  return taken();
}

}  // namespace

extern "C" {

RectifyOutcome VKAPI_CALL rectifyStateGetInfo(const RectifyState* state, RectifyStateInfo* info) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || info == nullptr) return refused();
  const Dialect& dialect = value->state.dialect;
  *info = {static_cast<RectifyProfile>(dialect.profile().number),
           static_cast<RectifyScissorTest>(dialect.scissorTest),
           static_cast<RectifyPartialUpdates>(dialect.partialUpdates),
           bool32(dialect.flipY),
           bool32(dialect.halfPixel),
           value->unrestrictedDepth};
  return taken();
}

RectifyOutcome VKAPI_CALL rectifyStateGetFlags(const RectifyState* state, RectifyStateFlags* flags) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || flags == nullptr) return refused();
  *flags = value->profile().takesDirect3DCalls ? RectifyStateFlags{RECTIFY_STATE_DIRECT3D_CALLS_BIT} : 0;
  return taken();
}

VkBool32 VKAPI_CALL rectifyStateEqual(const RectifyState* a, const RectifyState* b) {
  const StateValue* first = StateValue::in(a);
  const StateValue* second = StateValue::in(b);
  return bool32(first != nullptr && second != nullptr && first->isIntact() &&
                first->unrestrictedDepth == second->unrestrictedDepth && first->state == second->state);
}

RectifyOutcome VKAPI_CALL rectifyStateGetViewports(const RectifyState* state, uint32_t* count, VkViewport* viewports) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || count == nullptr) return refused();
  const ViewportArray& stored = value->state.viewports;
  const uint32_t most = viewports != nullptr && value->profile().takesDirect3DCalls ? *count : UINT32_MAX;
  getSlots(stored.set, count, viewports, [&](uint32_t slot) {
    VkViewport viewport = stored.items[slot];
    if (value->profile().reversedDepth == ReversedDepth::Widened) raiseMaxDepth(viewport);
    return viewport;
  });
  *count = std::min(*count, most);
  return taken();
}

RectifyOutcome VKAPI_CALL rectifyStateGetScissorRects(const RectifyState* state, uint32_t* count, RectifyRect* rects) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || count == nullptr) return refused();
  const ScissorArray& stored = value->state.scissors;
  return getSlots(stored.set, count, rects, [&](uint32_t slot) {
    const Box box = stored.box(slot);
    return RectifyRect{box.left, box.top, box.right, box.bottom};
  });
}

RectifyOutcome VKAPI_CALL rectifyStateGetScissorTestEnable(const RectifyState* state, VkBool32* enabled) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || enabled == nullptr) return refused();
  *enabled = bool32(scissorTestIsOn(value->profile(), drawStateOf(value->state)));
  return taken();
}

}  // extern "C"
}  // namespace rectify
