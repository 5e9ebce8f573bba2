// <rectify/state.h>: making and changing a value.

#include "semantics/presets.h"
#include "state/good_viewports.h"
#include "state/outcome.h"
#include "support/compiler.h"

namespace rectify {
namespace {

template <typename T>
RECTIFY_NOINLINE RectifyOutcome set(RectifyState* state, uint32_t first, uint32_t count, const T* values,
                                    const PackedEdges* edges = nullptr) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr) return refused();
  const Rules rules = rulesOf(*value);
  if (const auto fault = faultOfCall(rules, first, count, values)) return refused(fault->id);
  // Direct3D's own call replaces the array whatever Vulkan's calls do.
  const PartialUpdates updates = edges != nullptr ? PartialUpdates::Replace : rules.options.partialUpdates;
  if constexpr (std::is_same_v<T, VkViewport>) {
    value->state.viewports.replace(updates, rules.profile.slots, first, {values, count});
  } else {
    value->state.scissors.replace(updates, rules.profile.slots, first, {values, count},
                                  edges != nullptr ? edges->marked : 0);
  }
  return taken(surplusOfCall(rules, first, count));
}

// An enumerator from C may be any number.
template <typename Enum>
bool isAtMost(Enum given, size_t last) {
  return std::bit_cast<uint32_t>(given) <= last;
}

}  // namespace
}  // namespace rectify

using namespace rectify;

RectifyStateInfo VKAPI_CALL rectifyPresetInfo(RectifyProfile profile, RectifyPreset preset) {
  if (!isAtMost(profile, kProfiles.size() - 1) || !isAtMost(preset, RECTIFY_PRESET_TRANSLATOR)) {
    return {RECTIFY_PROFILE_MAX_ENUM};
  }
  const Options options = optionsOf(static_cast<Preset>(preset), kProfiles[profile]);
  return {profile,
          static_cast<RectifyScissorTest>(options.scissorTest),
          static_cast<RectifyPartialUpdates>(options.partialUpdates),
          options.flipY ? VK_TRUE : VK_FALSE,
          options.halfPixel ? VK_TRUE : VK_FALSE,
          VK_FALSE};
}

RectifyOutcome VKAPI_CALL rectifyStateInit(RectifyState* state, const RectifyStateInfo* info) {
  if (state == nullptr || info == nullptr || !isAtMost(info->profile, kProfiles.size() - 1) ||
      !isAtMost(info->scissorTest, RECTIFY_SCISSOR_TEST_OFF) ||
      !isAtMost(info->partialUpdates, RECTIFY_PARTIAL_UPDATES_KEEP)) {
    return refused();
  }
  StateValue value{.unrestrictedDepth = info->unrestrictedDepth != VK_FALSE ? VK_TRUE : VK_FALSE};
  value.state.dialect = {static_cast<uint8_t>(info->profile), static_cast<ScissorTest>(info->scissorTest),
                         static_cast<PartialUpdates>(info->partialUpdates), info->flipY != VK_FALSE,
                         info->halfPixel != VK_FALSE};
  value.state.reset(rulesOf(value));
  value.saveTo(*state);
  return kTaken;
}

RectifyOutcome VKAPI_CALL rectifyStateSetViewports(RectifyState* state, uint32_t first, uint32_t count,
                                                   const VkViewport* viewports) {
  StateValue* value = StateValue::in(state);
  // Nearly every call is for slot 0 alone.
  if (value == nullptr || first != 0 || count != 1 || viewports == nullptr ||
      !kGoodViewports[value->state.dialect.profile].include(*viewports)) [[unlikely]]
    return set(state, first, count, viewports);
  value->state.viewports.replaceFirst(value->state.dialect.partialUpdates, *viewports);
  return kTaken;
}

RectifyOutcome VKAPI_CALL rectifyStateSetScissors(RectifyState* state, uint32_t first, uint32_t count,
                                                  const VkRect2D* scissors) {
  return set(state, first, count, scissors);
}

RectifyOutcome VKAPI_CALL rectifyStateSetScissorRects(RectifyState* state, uint32_t count, const RectifyRect* rects) {
  const PackedEdges edges(std::span(rects, rects != nullptr && areSlots(0, count) ? count : 0));
  return set(state, 0, count, rects != nullptr ? edges.rects.data() : nullptr, &edges);
}

RectifyOutcome VKAPI_CALL rectifyStateSetScissorTestEnable(RectifyState* state, VkBool32 enable) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr) return refused();
  if (!value->profile().hasScissorSwitch) return refused(MessageId::ApiNotInProfile);
  value->state.scissorTest = enable != VK_FALSE ? ScissorTest::On : ScissorTest::Off;
  return kTaken;
}

RectifyOutcome VKAPI_CALL rectifyStateResetToTarget(RectifyState* state, VkExtent2D size) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr || !canBeTarget(rulesOf(*value), size)) return refused();
  value->state.resetToTarget(size);
  return kTaken;
}

RectifyOutcome VKAPI_CALL rectifyStateClear(RectifyState* state) {
  StateValue* value = StateValue::in(state);
  if (value == nullptr) return refused();
  value->state.reset(rulesOf(*value));
  return kTaken;
}

RectifyOutcome VKAPI_CALL rectifyStateCopyParts(RectifyState* to, const RectifyState* from, RectifyStateParts parts) {
  StateValue* target = StateValue::in(to);
  const StateValue* source = StateValue::in(from);
  if (target == nullptr || source == nullptr || parts > kArraysAndSwitch || &target->profile() != &source->profile() ||
      source->unrestrictedDepth > target->unrestrictedDepth) {
    return refused();
  }
  copyParts(static_cast<StateParts>(parts), source->state, target->state);
  return kTaken;
}
