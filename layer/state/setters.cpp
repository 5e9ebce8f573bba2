// <rectify/state.h>: making and changing a value.

#include "state/outcome.h"

namespace rectify {
namespace {

// An enumerator from C may be any number.
template <typename Enum>
bool isAtMost(const Enum& given, size_t last) {
  uint32_t number = 0;
  std::memcpy(&number, &given, sizeof number);
  return number <= last;
}

SlotMask store(SlotState& state, uint32_t slots, uint32_t first, uint32_t count, const VkViewport* viewports) {
  return state.viewports.replace(state.dialect.partialUpdates, slots, first, count, viewports);
}

SlotMask store(SlotState& state, uint32_t slots, uint32_t first, uint32_t count, const VkRect2D* scissors) {
  return state.scissors.replace(state.dialect.partialUpdates, slots, first, count, scissors);
}

// This is Direct3D's own call, so it replaces the array whatever Vulkan's calls do.
SlotMask store(SlotState& state, uint32_t slots, uint32_t /*first*/, uint32_t count, const RectifyRect* rects) {
  const EdgeRects edges(count, rects);
  return state.scissors.replace(PartialUpdates::Replace, slots, 0, count, edges.rects.data(), edges.irregular);
}

template <typename T>
RECTIFY_ALWAYS_INLINE RectifyOutcome checkAndStore(RectifyState* state, uint32_t first, uint32_t count,
                                                   const T* values) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr) return refused();
  const Profile& profile = value->profile();
  if (const auto fault = faultOfCall(profile, value->unrestrictedDepth != VK_FALSE, first, count, values))
    return refused(fault->id);
  store(value->state, profile.slots, first, count, values);
  return hasSurplus(profile.slots, first, count) ? takenWith(MessageId::OneSlotProfile) : taken();
}

template <typename T>
RECTIFY_NOINLINE RectifyOutcome setSeveral(RectifyState* state, uint32_t first, uint32_t count, const T* values) {
  return checkAndStore(state, first, count, values);
}

// Nearly every call is for slot 0 alone, for which the compiler drops the loops from the same code.
template <typename T>
RECTIFY_ALWAYS_INLINE RectifyOutcome set(RectifyState* state, uint32_t first, uint32_t count, const T* values) {
  return first == 0 && count == 1 ? checkAndStore(state, 0, 1, values) : setSeveral(state, first, count, values);
}

}  // namespace
}  // namespace rectify

using namespace rectify;

RectifyStateInfo VKAPI_CALL rectifyPresetInfo(RectifyProfile profile, RectifyPreset preset) {
  RectifyStateInfo info{};
  info.profile = RECTIFY_PROFILE_MAX_ENUM;
  if (!isAtMost(profile, kProfiles.size() - 1) || !isAtMost(preset, RECTIFY_PRESET_TRANSLATOR)) return info;
  const Options options = optionsOf(static_cast<Preset>(preset), kProfiles[profile]);
  return {profile,
          static_cast<RectifyScissorTest>(options.scissorTest),
          static_cast<RectifyPartialUpdates>(options.partialUpdates),
          bool32(options.flipY),
          bool32(options.halfPixel),
          VK_FALSE};
}

RectifyOutcome VKAPI_CALL rectifyStateInit(RectifyState* state, const RectifyStateInfo* info) {
  if (state == nullptr || info == nullptr || !isAtMost(info->profile, kProfiles.size() - 1) ||
      !isAtMost(info->scissorTest, RECTIFY_SCISSOR_TEST_OFF) ||
      !isAtMost(info->partialUpdates, RECTIFY_PARTIAL_UPDATES_KEEP)) {
    return refused();
  }
  StateValue& value = StateValue::makeIn(*state);
  value.unrestrictedDepth = bool32(info->unrestrictedDepth != VK_FALSE);
  value.state.start({static_cast<uint8_t>(info->profile), static_cast<ScissorTest>(info->scissorTest),
                     static_cast<PartialUpdates>(info->partialUpdates), info->flipY != VK_FALSE,
                     info->halfPixel != VK_FALSE});
  return taken();
}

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
  value->state.scissorTest = enable != VK_FALSE ? ScissorTest::On : ScissorTest::Off;
  return taken();
}

RectifyOutcome VKAPI_CALL rectifyStateResetToTarget(RectifyState* state, VkExtent2D size) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr || !canBeTarget(value->profile(), size)) return refused();
  value->state.resetToTarget(size);
  return taken();
}

RectifyOutcome VKAPI_CALL rectifyStateClear(RectifyState* state) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr) return refused();
  value->state.start(value->state.dialect);
  return taken();
}

RectifyOutcome VKAPI_CALL rectifyStateCopyParts(RectifyState* to, const RectifyState* from, RectifyStateParts parts) {
  StateValue* target = StateValue::in(to);
  const StateValue* source = StateValue::in(from);
  if (target == nullptr || source == nullptr || parts > kArraysAndSwitch || &target->profile() != &source->profile() ||
      source->unrestrictedDepth > target->unrestrictedDepth || !source->isIntact()) {
    return refused();
  }
  copyParts(static_cast<StateParts>(parts), source->state, target->state);
  return taken();
}
