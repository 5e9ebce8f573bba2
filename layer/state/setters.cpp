// <rectify/state.h>: changing a value.

#include <utility>

#include "state/outcome.h"

namespace rectify {
namespace {

SlotMask store(SlotState& state, uint32_t first, uint32_t count, const VkViewport* viewports) {
  return state.viewports.replace(state.dialect.partialUpdates, state.dialect.profile().slots, first, count, viewports);
}

SlotMask store(SlotState& state, uint32_t first, uint32_t count, const VkRect2D* scissors) {
  return state.scissors.replace(state.dialect.partialUpdates, state.dialect.profile().slots, first, count, scissors);
}

SlotMask store(SlotState& state, uint32_t /*first*/, uint32_t count, const RectifyRect* rects) {
  return state.scissors.replace(state.dialect.profile(), count, EdgeRects(count, rects));
}

// Whether an array's one slot already has this value, which has then passed R8.
bool repeats(const SlotState& state, const VkViewport& viewport) {
  return state.viewports.set == 1 && sameBits(state.viewports.items[0], viewport);
}

bool repeats(const SlotState& state, const VkRect2D& scissor) {
  return state.scissors.set == 1 && state.scissors.irregular == 0 && sameBits(state.scissors.items[0], scissor);
}

bool repeats(const SlotState& state, const RectifyRect& rect) {
  const EdgeRects edges(1, &rect);
  return edges.irregular == 0 && repeats(state, edges.rects[0]);
}

template <typename T>
RECTIFY_ALWAYS_INLINE RectifyOutcome checkAndStore(StateValue& value, uint32_t first, uint32_t count, const T* values) {
  const Profile& profile = value.profile();
  if (const auto fault = faultOfCall(profile, value.unrestrictedDepth != VK_FALSE, first, count, values))
    return refused(fault->id);
  const bool changed = store(value.state, first, count, values) != 0;
  return RECTIFY_UNLIKELY(hasSurplus(profile.slots, first, count)) ? takenWith(MessageId::OneSlotProfile, changed)
                                                                   : taken(changed);
}

template <typename T>
RECTIFY_NOINLINE RectifyOutcome setSeveral(StateValue& value, uint32_t first, uint32_t count, const T* values) {
  return checkAndStore(value, first, count, values);
}

// Nearly every call is for slot 0 alone, for which the compiler drops the loops from the same code.
template <typename T>
RECTIFY_ALWAYS_INLINE RectifyOutcome set(RectifyState* state, uint32_t first, uint32_t count, const T* values) {
  StateValue* value = StateValue::in(state);
  if (RECTIFY_UNLIKELY(value == nullptr)) return refused();
  if (RECTIFY_UNLIKELY(first != 0 || count != 1 || values == nullptr)) return setSeveral(*value, first, count, values);
  return repeats(value->state, *values) ? taken() : checkAndStore(*value, 0, 1, values);
}

}  // namespace

extern "C" {

RECTIFY_FLATTEN RectifyOutcome VKAPI_CALL rectifyStateSetViewports(RectifyState* state, uint32_t first, uint32_t count,
                                                                   const VkViewport* viewports) {
  return set(state, first, count, viewports);
}

RECTIFY_FLATTEN RectifyOutcome VKAPI_CALL rectifyStateSetScissors(RectifyState* state, uint32_t first, uint32_t count,
                                                                  const VkRect2D* scissors) {
  return set(state, first, count, scissors);
}

RECTIFY_FLATTEN RectifyOutcome VKAPI_CALL rectifyStateSetScissorRects(RectifyState* state, uint32_t count,
                                                                      const RectifyRect* rects) {
  return set(state, 0, count, rects);
}

RectifyOutcome VKAPI_CALL rectifyStateSetScissorTestEnable(RectifyState* state, VkBool32 enable) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr) return refused();
  if (!value->profile().hasScissorSwitch) return refused(MessageId::ApiNotInProfile);
  const ScissorTest test = enable != VK_FALSE ? ScissorTest::On : ScissorTest::Off;
  return taken(std::exchange(value->state.scissorTest, test) != test);
}

RectifyOutcome VKAPI_CALL rectifyStateResetToTarget2(RectifyState* state, VkExtent2D size, RectifyResetFlags flags) {
  StateValue* value = StateValue::in(state);
  const bool isNoTarget = size.width == 0 && size.height == 0;
  if (value == nullptr || flags > RECTIFY_RESET_KEEP_DEPTHS_BIT || !(isNoTarget || canBeTarget(value->profile(), size)))
    return refused();
  return taken(value->state.resetToTarget(size, flags != 0) != 0);
}

RectifyOutcome VKAPI_CALL rectifyStateResetToTarget(RectifyState* state, VkExtent2D size) {
  return size.width != 0 ? rectifyStateResetToTarget2(state, size, 0) : refused();
}

RectifyOutcome VKAPI_CALL rectifyStateClear(RectifyState* state) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr) return refused();
  SlotState& slots = value->state;
  const bool changed =
      (slots.viewports.set | slots.scissors.set) != 0 || slots.scissorTest != slots.dialect.scissorTest;
  slots.start(slots.dialect);
  return taken(changed);
}

RectifyOutcome VKAPI_CALL rectifyStateCopyParts(RectifyState* to, const RectifyState* from, RectifyStateParts parts) {
  StateValue* target = StateValue::in(to);
  const StateValue* source = StateValue::in(from);
  if (target == nullptr || source == nullptr || parts > kArraysAndSwitch || &target->profile() != &source->profile() ||
      source->unrestrictedDepth > target->unrestrictedDepth || !source->isIntact()) {
    return refused();
  }
  return taken(copyParts(static_cast<StateParts>(parts), source->state, target->state) != 0);
}

}  // extern "C"
}  // namespace rectify
