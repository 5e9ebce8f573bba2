// The C API of <rectify/rectify.h>.

#include <rectify/rectify.h>

#include "hooks/hooks.h"
#include "messages/describe.h"
#include "replay/tape.h"
#include "semantics/check.h"
#include "semantics/state_value.h"

namespace rectify::hooks {
namespace {

constexpr VkResult kMisuse = VK_ERROR_VALIDATION_FAILED_EXT;

// Never reused, so the handle of a destroyed block or of another device's is an error and not some other block.
constinit std::atomic<RectifyStateBlock> lastStateBlock{0};

template <typename Work>
void tape(const Recorder& recorder, const Work& work) {
  if (recorder.tape == nullptr) return;
  recorder.tape->hasNewState = true;
  recorder.tape->add(work);
}

// One call of the API. It collects the first reason to refuse, and says it.
class Call {
 public:
  Call(const char* name, VkDevice handle)
      : name_(name), device_(handle != VK_NULL_HANDLE ? devices->find(dispatchKeyOf(handle)) : nullptr) {}
  Call(const char* name, VkCommandBuffer handle)
      : name_(name), recorder_(recorders->find(keyOf(handle))), device_(recorder_ ? &recorder_->device() : nullptr) {}

  Call& needs(bool condition, const char* otherwise) {
    if (!condition) refuse(MessageId::ApiMisuse, kMisuse, otherwise);
    return *this;
  }

  Call& needs(const void* pointer) { return needs(pointer != nullptr, "a pointer is null"); }

  Call& needs(bool Profile::*feature, const char* otherwise) {
    if (device_ != nullptr && !(device_->rules.profile.*feature)) {
      refuse(MessageId::ApiNotInProfile, VK_ERROR_FEATURE_NOT_PRESENT, otherwise);
    }
    return *this;
  }

  Call& needsBlock(RectifyStateBlock block) {
    return needs(device_ != nullptr && device_->stateBlocks.find(block) != nullptr,
                 "the device has no such state block");
  }

  Call& needsRecording(bool wanted) {
    return needs(recorder_ != nullptr && (recorder_->stored().blockBeingRecorded() != nullptr) == wanted,
                 wanted ? "no state block was begun" : "a state block is being recorded");
  }

  Call& needsPlainVulkan(bool wanted) {
    return needs(recorder_ != nullptr && recorder_->stored().isPlainVulkan() == wanted,
                 wanted ? "no stretch of plain Vulkan was begun" : "a stretch of plain Vulkan has not ended");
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
    device_->reporter.report(id, name_, [&] { return std::string(reason); });
  }

  const char* name_;
  Recorder* recorder_ = nullptr;
  Device* device_;
  VkResult result_ = VK_SUCCESS;
};

template <typename T, typename Stored, typename Default>
VkResult getSlots(const Recorder& recorder, SlotMask set, uint32_t* count, T* items, Stored stored, Default whole) {
  const bool slotZeroDefaults = recorder.device().rules.profile.defaultsToWholeTarget && !hasSlot(set, 0);
  if (slotZeroDefaults && set == 0 && !recorder.pass().target.sizeIsKnown()) {
    *count = 0;
    return VK_NOT_READY;
  }
  const auto total = static_cast<uint32_t>(std::bit_width(set | (slotZeroDefaults ? 1U : 0U)));
  return enumerate(total, count, items, [&](uint32_t slot) -> T {
    if (hasSlot(set, slot)) return stored(slot);
    return slot == 0 && slotZeroDefaults ? whole(recorder.pass().target.size) : T{};
  });
}

RectifyStateBlock publish(Device& device, const StateBlock& block) {
  const RectifyStateBlock handle = ++lastStateBlock;
  device.stateBlocks.insert(handle, std::make_unique<StateBlock>(block));
  return handle;
}

VKAPI_ATTR VkResult VKAPI_CALL getCapabilities(VkDevice handle, RectifyCapabilities* capabilities) {
  return Call("getCapabilities", handle).needs(capabilities).run([&](const Device& device) {
    const Profile& profile = device.rules.profile;
    *capabilities = {RECTIFY_API_VERSION,
                     VK_MAKE_API_VERSION(0, RECTIFY_VERSION_MAJOR, RECTIFY_VERSION_MINOR, RECTIFY_VERSION_PATCH),
                     static_cast<RectifyProfile>(profile.number),
                     std::min(profile.slots, device.rules.limits.slots),
                     VK_TRUE,
                     profile.hasScissorSwitch ? VK_TRUE : VK_FALSE,
                     VK_TRUE,
                     device.enforces() ? VK_TRUE : VK_FALSE};
  });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdSetScissorTestEnable(VkCommandBuffer handle, VkBool32 enable) {
  return Call("cmdSetScissorTestEnable", handle)
      .needs(&Profile::hasScissorSwitch, "its scissor test is always on")
      .needsPlainVulkan(false)
      .change([=](Recorder& recorder) { recorder.setScissorTest(enable != VK_FALSE); });
}

VKAPI_ATTR VkResult VKAPI_CALL getScissorTestEnable(VkCommandBuffer handle, VkBool32* enabled) {
  return Call("getScissorTestEnable", handle).needs(enabled).run([&](const Recorder& recorder) {
    const SlotState& live = recorder.stored().live();
    *enabled = scissorTestIsOn(recorder.rules().profile, {live.viewports, live.scissors, live.scissorTest}) ? VK_TRUE
                                                                                                            : VK_FALSE;
  });
}

VKAPI_ATTR VkResult VKAPI_CALL getViewports(VkCommandBuffer handle, uint32_t* count, VkViewport* viewports) {
  return Call("getViewports", handle).needs(count).run([&](const Recorder& recorder) {
    const ViewportArray& stored = recorder.stored().live().viewports;
    return getSlots(
        recorder, stored.set, count, viewports, [&](uint32_t slot) { return stored.items[slot]; }, wholeTargetViewport);
  });
}

VKAPI_ATTR VkResult VKAPI_CALL getScissors(VkCommandBuffer handle, uint32_t* count, VkRect2D* scissors) {
  return Call("getScissors", handle).needs(count).run([&](const Recorder& recorder) {
    const ScissorArray& stored = recorder.stored().live().scissors;
    return getSlots(
        recorder, stored.set, count, scissors, [&](uint32_t slot) { return stored.rect(slot); },
        [](VkExtent2D size) {
          return VkRect2D{{0, 0}, size};
        });
  });
}

VKAPI_ATTR VkResult VKAPI_CALL getScissorRects(VkCommandBuffer handle, uint32_t* count, RectifyRect* rects) {
  return Call("getScissorRects", handle).needs(count).run([&](const Recorder& recorder) {
    const ScissorArray& stored = recorder.stored().live().scissors;
    return getSlots(
        recorder, stored.set, count, rects, [&](uint32_t slot) { return std::bit_cast<RectifyRect>(stored.box(slot)); },
        [](VkExtent2D size) { return std::bit_cast<RectifyRect>(boxOf(size)); });
  });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdClearState(VkCommandBuffer handle) {
  return Call("cmdClearState", handle).needsRecording(false).change([](Recorder& recorder) { recorder.clearState(); });
}

VKAPI_ATTR VkResult VKAPI_CALL createStateBlock(VkCommandBuffer handle, RectifyStateBlockType type,
                                                RectifyStateBlock* block) {
  StateParts parts = type == RECTIFY_STATE_BLOCK_PIXEL_STATE ? kSwitchPart : 0;
  if (type == RECTIFY_STATE_BLOCK_ALL) parts = kArraysAndSwitch;
  return Call("createStateBlock", handle)
      .needs(block)
      .needs(parts != 0 || type == RECTIFY_STATE_BLOCK_VERTEX_STATE, "the type is not a RectifyStateBlockType")
      .needsRecording(false)
      .run([&](const Recorder& recorder) {
        *block = publish(recorder.device(), {parts, recorder.stored().live()});
      });
}

VKAPI_ATTR VkResult VKAPI_CALL beginStateBlock(VkCommandBuffer handle) {
  return Call("beginStateBlock", handle).needsPlainVulkan(false).needsRecording(false).change([](Recorder& recorder) {
    recorder.recordInto(std::make_unique<StateBlock>());
  });
}

VKAPI_ATTR VkResult VKAPI_CALL endStateBlock(VkCommandBuffer handle, RectifyStateBlock* block) {
  return Call("endStateBlock", handle)
      .needsPlainVulkan(false)
      .needs(block)
      .needsRecording(true)
      .run([&](Recorder& recorder) {
        *block = publish(recorder.device(), *recorder.stored().blockBeingRecorded());
        const auto endBlock = [](Recorder& any) { any.recordInto(nullptr); };
        endBlock(recorder);
        tape(recorder, endBlock);
      });
}

VKAPI_ATTR VkResult VKAPI_CALL captureStateBlock(VkCommandBuffer handle, RectifyStateBlock block) {
  return Call("captureStateBlock", handle).needsBlock(block).needsRecording(false).run([&](const Recorder& recorder) {
    recorder.device().stateBlocks.find(block)->captureFrom(recorder.stored().live());
  });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdApplyStateBlock(VkCommandBuffer handle, RectifyStateBlock block) {
  return Call("cmdApplyStateBlock", handle).needsBlock(block).needsRecording(false).run([&](Recorder& recorder) {
    const auto applyAsItIsNow = [held = *recorder.device().stateBlocks.find(block)](Recorder& any) { any.apply(held); };
    applyAsItIsNow(recorder);
    tape(recorder, applyAsItIsNow);
  });
}

VKAPI_ATTR VkResult VKAPI_CALL destroyStateBlock(VkDevice handle, RectifyStateBlock block) {
  Call call("destroyStateBlock", handle);
  if (block != 0) call.needsBlock(block);
  return call.run([&](Device& device) { device.stateBlocks.erase(block); });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdBeginPlainVulkan(VkCommandBuffer handle) {
  return Call("cmdBeginPlainVulkan", handle).change([](Recorder& recorder) { recorder.beginPlainVulkan(); });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdEndPlainVulkan(VkCommandBuffer handle) {
  return Call("cmdEndPlainVulkan", handle).needsPlainVulkan(true).change([](Recorder& recorder) {
    recorder.endPlainVulkan();
  });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdResetToTarget(VkCommandBuffer handle, VkExtent2D size) {
  const Recorder* known = recorders->find(keyOf(handle));
  return Call("cmdResetToTarget", handle)
      .needs(size.width != 0 && size.height != 0, "the size is empty")
      .needs(known != nullptr && canBeTarget(known->device().ruleBook.at(known->stored().live().dialect).rules, size),
             "no viewport can be that large")
      .change([=](Recorder& recorder) { recorder.resetToTarget(size); });
}

// The value was checked with no device in sight, so R8 and max_viewports have their say again.
VkResult admitValue(const Recorder& recorder, SlotState& state) {
  constexpr const char* kCommand = "cmdSetState";
  Device& device = recorder.device();
  const Profile& profile = kProfiles[state.dialect.profile];
  if (profile.api() != device.rules.profile.api()) {
    recorder.report(MessageId::ApiNotInProfile, kCommand, [&] {
      return "the value's profile is " + std::string(profile.name) + ", and only the feature level may differ";
    });
    return VK_ERROR_FEATURE_NOT_PRESENT;
  }
  const Rules& rules = device.ruleBook.add(state.dialect).rules;
  for (uint32_t slot = 0; slot < state.viewports.length(); ++slot) {
    const VkViewport& viewport = state.viewports.items[slot];
    if (const auto fault = state.viewports.has(slot) ? faultOf(rules, viewport) : std::nullopt) {
      recorder.report(*fault, kCommand, [&] { return describeFault({*fault, slot}, slot, 1, &viewport); });
      return kMisuse;
    }
  }
  const uint32_t length = std::max(state.viewports.length(), state.scissors.length());
  if (const auto surplus = surplusOfCall(rules, 0, length)) recorder.reportSurplus(*surplus, kCommand, 0, length);
  state.cutTo(rules.profile.slots);
  return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL cmdSetState(VkCommandBuffer handle, const RectifyState* opaque,
                                           RectifySetStateFlags flags) {
  const StateValue* value = StateValue::in(opaque);
  return Call("cmdSetState", handle)
      .needs(opaque)
      .needs(value != nullptr && value->isIntact(), "the value was not made by rectifyStateInit or getState")
      .needs((flags & ~RectifySetStateFlags{RECTIFY_SET_STATE_DEFERRED_BIT}) == 0, "a flag is unknown")
      .needsPlainVulkan(false)
      .needsRecording(false)
      .run([&](Recorder& recorder) {
        SlotState state = value->state;
        if (const VkResult result = admitValue(recorder, state); result != VK_SUCCESS) return result;
        recorder.setState(state, flags != 0);
        if (recorder.tape != nullptr) tape(recorder, [state](Recorder& copy) { copy.setState(state, false); });
        return VK_SUCCESS;
      });
}

VKAPI_ATTR VkResult VKAPI_CALL getState(VkCommandBuffer handle, RectifyState* opaque) {
  return Call("getState", handle).needs(opaque).needsPlainVulkan(false).run([&](const Recorder& recorder) {
    StateValue{.unrestrictedDepth = recorder.rules().limits.unrestrictedDepth ? VK_TRUE : VK_FALSE,
               .state = recorder.stored().live()}
        .saveTo(*opaque);
  });
}

VKAPI_ATTR VkResult VKAPI_CALL getApi(uint32_t apiVersion, RectifyApi* api) {
  if (api == nullptr || apiVersion == 0) return kMisuse;
  if (apiVersion > RECTIFY_API_VERSION) return VK_ERROR_INCOMPATIBLE_DRIVER;
  const RectifyApi all{getCapabilities,
                       cmdSetScissorTestEnable,
                       getScissorTestEnable,
                       setScissorRectsQuickly,
                       getViewports,
                       getScissors,
                       getScissorRects,
                       cmdClearState,
                       createStateBlock,
                       beginStateBlock,
                       endStateBlock,
                       captureStateBlock,
                       cmdApplyStateBlock,
                       destroyStateBlock,
                       cmdBeginPlainVulkan,
                       cmdEndPlainVulkan,
                       cmdResetToTarget,
                       cmdSetState,
                       getState};
  // The caller's structure ends where its version did.
  constexpr std::array<size_t, RECTIFY_API_VERSION> kSizes{offsetof(RectifyApi, cmdBeginPlainVulkan),
                                                           offsetof(RectifyApi, cmdSetState), sizeof all};
  std::memcpy(api, &all, kSizes[apiVersion - 1]);
  return VK_SUCCESS;
}

}  // namespace

VKAPI_ATTR VkResult VKAPI_CALL cmdSetScissorRects(VkCommandBuffer handle, uint32_t count, const RectifyRect* rects) {
  const PackedEdges edges(spanOf(rects, areSlots(0, count) ? count : 0));
  return Call("cmdSetScissorRects", handle).change([=, isNull = rects == nullptr](Recorder& recorder) {
    return recorder.setScissorEdges(count, edges, isNull) ? VK_SUCCESS : kMisuse;
  });
}

PFN_vkVoidFunction findApiEntry(std::string_view name) {
  return name == "vkGetApiRECTIFY" ? reinterpret_cast<PFN_vkVoidFunction>(PFN_vkGetApiRECTIFY{getApi}) : nullptr;
}

}  // namespace rectify::hooks
