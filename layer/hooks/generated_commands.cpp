// Device-generated commands. Preprocessed ones must run with the very state that was preprocessed, and that can be
// anywhere and at any time. So both get a state that depends on no pass.

#include "hooks/foreign_objects.h"
#include "recording/enforcer.h"
#include "recording/slot_messages.h"
#include "report/auditor.h"

namespace rectify::hooks {
namespace {

template <typename Forward>
void executeGenerated(const char* command, VkCommandBuffer handle, bool needsSnapshot, Forward forward) {
  Recorder& recorder = recorderOf(handle);
  // Outside a pass, the commands are dispatches.
  const bool draws = recorder.pass().takesInlineCommands;
  if (!recorder.device().enforces()) {
    if (draws) static_cast<Auditor&>(recorder).judgeDraw(command);
    return forward(recorder.next());
  }
  auto& enforcer = static_cast<Enforcer&>(recorder);
  if (draws && needsSnapshot) reportPreprocessedState(enforcer, command, enforcer.sendStateWithoutTarget(command));
  forward(enforcer.next());
  enforcer.forgetDriverCopy();
  enforcer.sync(command);
}

}  // namespace

VKAPI_ATTR void VKAPI_CALL CmdExecuteGeneratedCommandsEXT(VkCommandBuffer handle, VkBool32 isPreprocessed,
                                                          const void* info) {
  executeGenerated(
      "vkCmdExecuteGeneratedCommandsEXT", handle, isPreprocessed != VK_FALSE,
      [&](const DeviceDispatch& next) { next.CmdExecuteGeneratedCommandsEXT(handle, isPreprocessed, info); });
}

// NVIDIA's preprocessing takes no snapshot of state.
VKAPI_ATTR void VKAPI_CALL CmdExecuteGeneratedCommandsNV(VkCommandBuffer handle, VkBool32 isPreprocessed,
                                                         const VkGeneratedCommandsInfoNV* info) {
  executeGenerated("vkCmdExecuteGeneratedCommandsNV", handle, false, [&](const DeviceDispatch& next) {
    next.CmdExecuteGeneratedCommandsNV(handle, isPreprocessed, info);
  });
}

VKAPI_ATTR void VKAPI_CALL CmdPreprocessGeneratedCommandsEXT(VkCommandBuffer handle, const void* info,
                                                             VkCommandBuffer stateHandle) {
  constexpr const char* kCommand = "vkCmdPreprocessGeneratedCommandsEXT";
  Device& device = recorderOf(handle).device();
  if (findOrAdopt(stateHandle, device) == nullptr)
    return device.next.CmdPreprocessGeneratedCommandsEXT(handle, info, stateHandle);
  auto& state = recorderOf<Enforcer>(stateHandle);
  state.sendStateWithoutTarget(kCommand);
  state.next().CmdPreprocessGeneratedCommandsEXT(handle, info, stateHandle);
  state.sync(kCommand);
}

}  // namespace rectify::hooks
