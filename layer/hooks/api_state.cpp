// The C API's calls that take or give a RectifyState.

#include "hooks/api_call.h"
#include "semantics/state_value.h"

namespace rectify::hooks {
namespace {

constexpr const char* kSetState = "cmdSetState";

// The device's rules in a dialect other than the one in force. Null, with a message, for that of another API.
RECTIFY_NOINLINE const Rules* rulesFor(const Recorder& recorder, const Dialect& dialect) {
  Device& device = recorder.device();
  const Profile& profile = dialect.profile();
  if (profile.api() == device.rules.profile.api()) return &device.ruleBook.add(dialect).rules;
  recorder.report(MessageId::ApiNotInProfile, kSetState, [&] {
    return "the RectifyState's profile is " + std::string(profile.name) + ", and only the feature level may differ";
  });
  return nullptr;
}

// The value was checked without a device, so R8 and max_viewports are applied again.
VkResult admitValue(const Recorder& recorder, const SlotState& state) {
  const Rules* rules =
      state.dialect == recorder.rules().dialect ? &recorder.rules() : rulesFor(recorder, state.dialect);
  if (rules == nullptr) return VK_ERROR_FEATURE_NOT_PRESENT;
  for (SlotMask rest = state.viewports.set; rest != 0; rest &= rest - 1) {
    const uint32_t slot = lowestBit(rest);
    if (!faultOf(*rules, state.viewports.items[slot])) continue;
    recorder.reportFault(*rules, kSetState, slot, 1, &state.viewports.items[slot]);
    return kMisuse;
  }
  const uint32_t length = lengthOf(state.viewports.set | state.scissors.set);
  if (surplusOfCall(*rules, 0, length)) recorder.reportSurplus(*rules, kSetState, 0, length);
  return VK_SUCCESS;
}

RECTIFY_NOINLINE void tapeState(const Recorder& recorder, const SlotState& state) {
  tape(recorder, [state](Recorder& copy) { copy.setState(state, false); });
}

}  // namespace

RECTIFY_FLATTEN VKAPI_ATTR VkResult VKAPI_CALL cmdSetState(VkCommandBuffer handle, const RectifyState* opaque,
                                                           RectifySetStateFlags flags) {
  const StateValue* value = StateValue::in(opaque);
  return ApiCall(kSetState, handle)
      .needs(opaque)
      .needs(value != nullptr && value->isIntact(),
             "the RectifyState was not initialised by rectifyStateInit or getState")
      .needs((flags & ~RectifySetStateFlags{RECTIFY_SET_STATE_DEFERRED_BIT}) == 0, "a flag is unknown")
      .needsPlainVulkan(false)
      .needsRecording(false)
      .run([&](Recorder& recorder) {
        const SlotState& state = value->state;
        if (const VkResult result = admitValue(recorder, state); result != VK_SUCCESS) return result;
        recorder.setState(state, flags != 0);
        if (recorder.tape != nullptr) tapeState(recorder, state);
        return VK_SUCCESS;
      });
}

VKAPI_ATTR VkResult VKAPI_CALL getState(VkCommandBuffer handle, RectifyState* opaque) {
  return ApiCall("getState", handle).needs(opaque).needsPlainVulkan(false).run([&](const Recorder& recorder) {
    StateValue& value = StateValue::makeIn(*opaque);
    value.unrestrictedDepth = recorder.rules().limits.unrestrictedDepth ? VK_TRUE : VK_FALSE;
    copyParts(kAllParts, recorder.stored().live(), value.state);
  });
}

}  // namespace rectify::hooks
