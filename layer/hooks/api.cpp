// The C API of <rectify/rectify.h>.

#include <rectify/rectify.h>

#include "hooks/api_call.h"

namespace rectify::hooks {
namespace {

// Never reused, so the handle of a destroyed block or of another device's is an error and not some other block.
constinit std::atomic<RectifyStateBlock> lastStateBlock{0};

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
  return ApiCall("getCapabilities", handle).needs(capabilities).run([&](const Device& device) {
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
  return ApiCall("cmdSetScissorTestEnable", handle)
      .needs(&Profile::hasScissorSwitch, "its scissor test is always on")
      .needsPlainVulkan(false)
      .change([=](Recorder& recorder) { recorder.setScissorTest(enable != VK_FALSE); });
}

VKAPI_ATTR VkResult VKAPI_CALL getScissorTestEnable(VkCommandBuffer handle, VkBool32* enabled) {
  return ApiCall("getScissorTestEnable", handle).needs(enabled).run([&](const Recorder& recorder) {
    const SlotState& live = recorder.stored().live();
    *enabled = scissorTestIsOn(recorder.rules().profile, drawStateOf(live)) ? VK_TRUE : VK_FALSE;
  });
}

VKAPI_ATTR VkResult VKAPI_CALL getViewports(VkCommandBuffer handle, uint32_t* count, VkViewport* viewports) {
  return ApiCall("getViewports", handle).needs(count).run([&](const Recorder& recorder) {
    const ViewportArray& stored = recorder.stored().live().viewports;
    return getSlots(
        recorder, stored.set, count, viewports, [&](uint32_t slot) { return stored.items[slot]; }, wholeTargetViewport);
  });
}

VKAPI_ATTR VkResult VKAPI_CALL getScissors(VkCommandBuffer handle, uint32_t* count, VkRect2D* scissors) {
  return ApiCall("getScissors", handle).needs(count).run([&](const Recorder& recorder) {
    const ScissorArray& stored = recorder.stored().live().scissors;
    return getSlots(
        recorder, stored.set, count, scissors, [&](uint32_t slot) { return stored.rect(slot); },
        [](VkExtent2D size) {
          return VkRect2D{{0, 0}, size};
        });
  });
}

VKAPI_ATTR VkResult VKAPI_CALL getScissorRects(VkCommandBuffer handle, uint32_t* count, RectifyRect* rects) {
  return ApiCall("getScissorRects", handle).needs(count).run([&](const Recorder& recorder) {
    const ScissorArray& stored = recorder.stored().live().scissors;
    return getSlots(
        recorder, stored.set, count, rects, [&](uint32_t slot) { return std::bit_cast<RectifyRect>(stored.box(slot)); },
        [](VkExtent2D size) { return std::bit_cast<RectifyRect>(boxOf(size)); });
  });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdClearState(VkCommandBuffer handle) {
  return ApiCall("cmdClearState", handle).needsRecording(false).change([](Recorder& recorder) {
    recorder.clearState();
  });
}

VKAPI_ATTR VkResult VKAPI_CALL createStateBlock(VkCommandBuffer handle, RectifyStateBlockType type,
                                                RectifyStateBlock* block) {
  StateParts parts = type == RECTIFY_STATE_BLOCK_PIXEL_STATE ? kSwitchPart : 0;
  if (type == RECTIFY_STATE_BLOCK_ALL) parts = kArraysAndSwitch;
  return ApiCall("createStateBlock", handle)
      .needs(block)
      .needs(parts != 0 || type == RECTIFY_STATE_BLOCK_VERTEX_STATE, "the type is not a RectifyStateBlockType")
      .needsRecording(false)
      .run([&](const Recorder& recorder) {
        *block = publish(recorder.device(), {parts, recorder.stored().live()});
      });
}

VKAPI_ATTR VkResult VKAPI_CALL beginStateBlock(VkCommandBuffer handle) {
  return ApiCall("beginStateBlock", handle)
      .needsPlainVulkan(false)
      .needsRecording(false)
      .change([](Recorder& recorder) { recorder.recordInto(std::make_unique<StateBlock>()); });
}

VKAPI_ATTR VkResult VKAPI_CALL endStateBlock(VkCommandBuffer handle, RectifyStateBlock* block) {
  return ApiCall("endStateBlock", handle)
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
  return ApiCall("captureStateBlock", handle)
      .needsBlock(block)
      .needsRecording(false)
      .run([&](const Recorder& recorder) {
        recorder.device().stateBlocks.find(block)->captureFrom(recorder.stored().live());
      });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdApplyStateBlock(VkCommandBuffer handle, RectifyStateBlock block) {
  return ApiCall("cmdApplyStateBlock", handle).needsBlock(block).needsRecording(false).run([&](Recorder& recorder) {
    const auto applyAsItIsNow = [held = *recorder.device().stateBlocks.find(block)](Recorder& any) { any.apply(held); };
    applyAsItIsNow(recorder);
    tape(recorder, applyAsItIsNow);
  });
}

VKAPI_ATTR VkResult VKAPI_CALL destroyStateBlock(VkDevice handle, RectifyStateBlock block) {
  ApiCall call("destroyStateBlock", handle);
  if (block != 0) call.needsBlock(block);
  return call.run([&](Device& device) { device.stateBlocks.erase(block); });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdBeginPlainVulkan(VkCommandBuffer handle) {
  return ApiCall("cmdBeginPlainVulkan", handle).change([](Recorder& recorder) { recorder.beginPlainVulkan(); });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdEndPlainVulkan(VkCommandBuffer handle) {
  return ApiCall("cmdEndPlainVulkan", handle).needsPlainVulkan(true).change([](Recorder& recorder) {
    recorder.endPlainVulkan();
  });
}

VKAPI_ATTR VkResult VKAPI_CALL cmdResetToTarget(VkCommandBuffer handle, VkExtent2D size) {
  const Recorder* known = recorders->find(keyOf(handle));
  return ApiCall("cmdResetToTarget", handle)
      .needs(size.width != 0 && size.height != 0, "the size is empty")
      .needs(known != nullptr && canBeTarget(known->stored().live().dialect.profile(), size),
             "no viewport can be that large")
      .change([=](Recorder& recorder) { recorder.resetToTarget(size); });
}

VKAPI_ATTR VkResult VKAPI_CALL getApi(uint32_t apiVersion, RectifyApi* api) {
  if (api == nullptr || apiVersion == 0) return kMisuse;
  if (apiVersion > RECTIFY_API_VERSION) return VK_ERROR_INCOMPATIBLE_DRIVER;
  const RectifyApi all{getCapabilities,
                       cmdSetScissorTestEnable,
                       getScissorTestEnable,
                       setScissorRectsByShortcut,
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
  const EdgeRects edges(rects != nullptr && areSlots(0, count) ? count : 0, rects);
  return ApiCall("cmdSetScissorRects", handle).change([=, isNull = rects == nullptr](Recorder& recorder) {
    return recorder.setScissorEdges(count, edges, isNull) ? VK_SUCCESS : kMisuse;
  });
}

PFN_vkVoidFunction findApiEntry(std::string_view name) {
  return name == "vkGetApiRECTIFY" ? reinterpret_cast<PFN_vkVoidFunction>(PFN_vkGetApiRECTIFY{getApi}) : nullptr;
}

}  // namespace rectify::hooks
