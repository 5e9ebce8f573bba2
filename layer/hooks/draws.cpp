// Report mode's hooks on draws, and on the state that only it follows. When enforcing, no draw is hooked.

#include "hooks/foreign_objects.h"
#include "report/auditor.h"

namespace rectify::hooks {
namespace {

constexpr size_t indexOfDraw(std::string_view name) {
  return static_cast<size_t>(std::ranges::find(kDrawCommands, name) - kDrawCommands.begin());
}

template <size_t Index, typename Function>
struct DrawHook;

template <size_t Index, typename Result, typename... Arguments>
struct DrawHook<Index, Result(VKAPI_PTR*)(VkCommandBuffer, Arguments...)> {
  static VKAPI_ATTR Result VKAPI_CALL call(VkCommandBuffer handle, Arguments... arguments) {
    auto* auditor = findRecorder<Auditor>(handle);
    if (auditor == nullptr) return callForForeignBuffer<decltype(&call), Arguments...>(handle, arguments..., call);
    auditor->judgeDraw(kDrawCommands[Index]);
    return reinterpret_cast<decltype(&call)>(auditor->next().draws[Index])(handle, arguments...);
  }
};

}  // namespace

PFN_vkVoidFunction findDrawHook(std::string_view name) {
#define RECTIFY_ADDRESS(draw) addressOf<DrawHook<indexOfDraw(#draw), PFN_##draw>::call>(),
  const std::array hooks{RECTIFY_DRAW_COMMANDS(RECTIFY_ADDRESS)};
#undef RECTIFY_ADDRESS
  const size_t index = indexOfDraw(name);
  return index < hooks.size() ? hooks[index] : nullptr;
}

VKAPI_ATTR void VKAPI_CALL CmdSetDepthBias(VkCommandBuffer handle, float constant, float clamp, float slope) {
  auto& auditor = recorderOf<Auditor>(handle);
  auditor.setDepthState(kBiasIsNotZero, constant != 0 || slope != 0);
  auditor.next().CmdSetDepthBias(handle, constant, clamp, slope);
}

VKAPI_ATTR void VKAPI_CALL CmdSetRasterizationSamplesEXT(VkCommandBuffer handle, VkSampleCountFlagBits samples) {
  auto& auditor = recorderOf<Auditor>(handle);
  auditor.setSamples(samples);
  auditor.next().CmdSetRasterizationSamplesEXT(handle, samples);
}

VKAPI_ATTR void VKAPI_CALL CmdSetDepthBiasEnable(VkCommandBuffer handle, VkBool32 enable) {
  auto& auditor = recorderOf<Auditor>(handle);
  auditor.setDepthState(kBiasIsEnabled, enable != VK_FALSE);
  auditor.next().CmdSetDepthBiasEnable(handle, enable);
}

}  // namespace rectify::hooks
