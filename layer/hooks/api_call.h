#pragma once

#include "hooks/hooks.h"
#include "replay/tape.h"

namespace rectify::hooks {

inline constexpr VkResult kMisuse = VK_ERROR_VALIDATION_FAILED_EXT;

template <typename Work>
void tape(const Recorder& recorder, const Work& work) {
  if (recorder.tape == nullptr) return;
  recorder.tape->hasNewState = true;
  recorder.tape->add(work);
}

// One call of the C API. It reports the first reason to refuse the call.
class ApiCall {
 public:
  ApiCall(const char* name, VkDevice handle)
      : name_(name), device_(handle != VK_NULL_HANDLE ? devices->find(dispatchKeyOf(handle)) : nullptr) {}
  ApiCall(const char* name, VkCommandBuffer handle)
      : name_(name), recorder_(recorders->find(keyOf(handle))), device_(recorder_ ? &recorder_->device() : nullptr) {}

  ApiCall& needs(bool condition, const char* otherwise) {
    if (RECTIFY_UNLIKELY(!condition)) refuse(MessageId::ApiMisuse, kMisuse, otherwise);
    return *this;
  }

  ApiCall& needs(const void* pointer) { return needs(pointer != nullptr, "a pointer is null"); }

  ApiCall& needs(bool Profile::*feature, const char* otherwise) {
    if (device_ != nullptr && !(device_->rules.profile.*feature)) {
      refuse(MessageId::ApiNotInProfile, VK_ERROR_FEATURE_NOT_PRESENT, otherwise);
    }
    return *this;
  }

  ApiCall& needsBlock(RectifyStateBlock block) {
    return needs(device_ != nullptr && device_->stateBlocks.find(block) != nullptr,
                 "the device has no such state block");
  }

  ApiCall& needsRecording(bool wanted) {
    return needs(recorder_ != nullptr && (recorder_->stored().blockBeingRecorded() != nullptr) == wanted,
                 wanted ? "no state block was begun" : "a state block is being recorded");
  }

  ApiCall& needsPlainVulkan(bool wanted) {
    return needs(recorder_ != nullptr && recorder_->stored().isPlainVulkan() == wanted,
                 wanted ? "no plain Vulkan section was begun" : "a plain Vulkan section has not ended");
  }

  // `work` takes the Recorder or the Device.
  template <typename Work>
  VkResult run(Work work) {
    // With an unknown handle there is no device to speak through.
    if (device_ == nullptr) return kMisuse;
    if (result_ != VK_SUCCESS) return result_;
    if constexpr (std::is_invocable_v<Work, Device&>) {
      return guarded([&] { return work(*device_); });
    } else {
      return guarded([&] { return work(*recorder_); });
    }
  }

  // For work that changes the state, which a copy of a secondary must do too. `work` owns all that it uses.
  template <typename Work>
  VkResult change(Work work) {
    const VkResult result = run(work);
    if (result == VK_SUCCESS) tape(*recorder_, work);
    return result;
  }

 private:
  void refuse(MessageId id, VkResult result, const char* reason) {
    if (device_ == nullptr || result_ != VK_SUCCESS) return;
    result_ = result;
    report(*device_, id, name_, reason);
  }

  RECTIFY_COLD RECTIFY_NOINLINE static void report(Device& device, MessageId id, const char* name, const char* reason) {
    device.reporter.report(id, name, [&] { return std::string(reason); });
  }

  const char* name_;
  Recorder* recorder_ = nullptr;
  Device* device_;
  VkResult result_ = VK_SUCCESS;
};

// In api_state.cpp.
std::remove_pointer_t<decltype(RectifyApi::cmdSetState)> cmdSetState;
std::remove_pointer_t<decltype(RectifyApi::getState)> getState;

}  // namespace rectify::hooks
