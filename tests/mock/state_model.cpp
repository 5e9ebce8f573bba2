#include "mock/state_model.h"

#include <algorithm>
#include <tuple>

#include "vk/chain.h"

namespace rectify::test {

void StateModel::expect(bool holds, const char* what) {
  if (!holds) faults_.emplace_back(what);
}

void StateModel::createPipeline(VkPipeline pipeline, const VkGraphicsPipelineCreateInfo& info) {
  Pipeline& made = pipelines_[pipeline] = {.count = 0};
  if (const auto* link = findInChain<VkPipelineLibraryCreateInfoKHR>(info.pNext)) {
    for (VkPipeline library : spanOf(link->pLibraries, link->libraryCount)) {
      if (pipelines_[library].count != 0) made = pipelines_[library];
    }
  }
  if (info.pViewportState == nullptr) return;
  const auto states = info.pDynamicState != nullptr
                          ? spanOf(info.pDynamicState->pDynamicStates, info.pDynamicState->dynamicStateCount)
                          : std::span<const VkDynamicState>();
  made = {
      .count = info.pViewportState->viewportCount,
      .hasStaticArrays = std::ranges::count(states, VK_DYNAMIC_STATE_VIEWPORT) == 0 ||
                         std::ranges::count(states, VK_DYNAMIC_STATE_SCISSOR) == 0,
      .discards = info.pRasterizationState != nullptr && info.pRasterizationState->rasterizerDiscardEnable != VK_FALSE};
}

void StateModel::dropState(Buffer& buffer) {
  buffer.viewports = {.isTouched = true};
  buffer.scissors = {.isTouched = true};
  buffer.pipeline.reset();
  buffer.hasShaders = false;
}

void StateModel::begin(VkCommandBuffer commands, const VkCommandBufferBeginInfo& info) {
  const void* chain = info.pInheritanceInfo != nullptr ? info.pInheritanceInfo->pNext : nullptr;
  const auto* inherited = findInChain<VkCommandBufferInheritanceViewportScissorInfoNV>(chain);
  buffers_[commands] = {.inherits = inherited != nullptr && inherited->viewportScissor2D != VK_FALSE};
}

void StateModel::beginSubpass(VkCommandBuffer commands, bool takesInlineCommands, bool isMultiview) {
  buffers_[commands].takesInlineCommands = takesInlineCommands;
  if (isMultiview) dropState(buffers_[commands]);
}

void StateModel::bindPipeline(VkCommandBuffer commands, VkPipeline pipeline) {
  Buffer& buffer = buffers_[commands];
  expect(buffer.takesInlineCommands, "a bind in a subpass of secondaries");
  buffer.pipeline = pipelines_[pipeline];
  buffer.hasShaders = false;
  const auto rebind = [&](auto& array) {
    if (buffer.pipeline->hasStaticArrays) array = {.isTouched = true};
    array.count.reset();
    array.countSetSinceBind = false;
  };
  rebind(buffer.viewports);
  rebind(buffer.scissors);
}

void StateModel::bindShaders(VkCommandBuffer commands) {
  buffers_[commands].pipeline.reset();
  buffers_[commands].hasShaders = true;
}

template <typename T>
void StateModel::set(VkCommandBuffer commands, bool withCount, uint32_t first, uint32_t count, const T* values) {
  Buffer& buffer = buffers_[commands];
  expect(buffer.takesInlineCommands, "a setter in a subpass of secondaries");
  expect(!buffer.inherits, "a setter in a secondary that inherits");
  auto& array = std::get<Array<T>&>(std::tie(buffer.viewports, buffer.scissors));
  array.isTouched = true;
  for (uint32_t i = 0; values != nullptr && i < count && uint64_t{first} + i < 16; ++i) {
    array.values[first + i] = values[i];
    if (!withCount) array.setPlain |= 1U << (first + i);
  }
  if (withCount) array.count = count;
  array.countSetSinceBind |= withCount;
}

template void StateModel::set(VkCommandBuffer, bool, uint32_t, uint32_t, const VkViewport*);
template void StateModel::set(VkCommandBuffer, bool, uint32_t, uint32_t, const VkRect2D*);

void StateModel::check(const Buffer& state, const Need& need) {
  drawnWith = state;
  if (!need.count) {
    expect(state.viewports.count && state.viewports.count == state.scissors.count,
           "a draw without equal counts (03419)");
    return;
  }
  const uint32_t counted = (1U << std::min(*need.count, 16U)) - 1;
  expect((state.viewports.setPlain & state.scissors.setPlain & counted) == counted,
         "a draw with an unset slot (07831)");
}

void StateModel::draw(VkCommandBuffer commands) {
  Buffer& buffer = buffers_[commands];
  if (buffer.pipeline ? buffer.pipeline->discards || buffer.pipeline->hasStaticArrays : !buffer.hasShaders) return;
  const Need need{buffer.pipeline ? std::optional(buffer.pipeline->count) : std::nullopt};
  if (buffer.inherits) return buffer.needs.push_back(need);
  check(buffer, need);
  expect(!buffer.pipeline || !(buffer.viewports.countSetSinceBind || buffer.scissors.countSetSinceBind),
         "a draw after a count was set for a pipeline whose own is static (08608)");
}

void StateModel::execute(VkCommandBuffer commands, const std::vector<VkCommandBuffer>& secondaries) {
  Buffer inherited = buffers_[commands];
  for (VkCommandBuffer handle : secondaries) {
    const Buffer& secondary = buffers_[handle];
    for (const Need& need : secondary.needs) check(inherited, need);
    if (secondary.viewports.isTouched) inherited.viewports = secondary.viewports;
    if (secondary.scissors.isTouched) inherited.scissors = secondary.scissors;
  }
  dropState(buffers_[commands]);
}

}  // namespace rectify::test
