#include "pipelines/patched_pipeline.h"

#include <utility>

#include "pipelines/per_slot_arrays.h"
#include "semantics/derive.h"

namespace rectify {
namespace {

bool isViewportOrScissor(VkDynamicState state) {
  return state == VK_DYNAMIC_STATE_VIEWPORT || state == VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT ||
         state == VK_DYNAMIC_STATE_SCISSOR || state == VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT;
}

}  // namespace

PatchedPipeline::PatchedPipeline(Device& device, const char* command, const VkGraphicsPipelineCreateInfo& original)
    : device_(device), description_(device, command, original), facts_(description_.facts()), info_(original) {
  if (!device.enforces()) return;
  // A library that lists these states without owning them must not contradict the one that does.
  if (description_.ownsViewportState() || std::ranges::any_of(description_.dynamicStates(), isViewportOrScissor)) {
    patchDynamicState();
  }
  if (!description_.ownsViewportState()) return;
  patchViewportState(command);
  if (device.traits.clampsDepth) patchDepthClamp();
  if (device.traits.clampsDepth && device.traits.hasClampRanges) patchClampRange(command, original);
}

PatchedPipeline::~PatchedPipeline() {
  for (VkShaderModule module : modules_) device_.next.DestroyShaderModule(device_.handle, module, nullptr);
}

// Even a pipeline that discards all primitives gets both states, so that binding one never disturbs the driver's copy.
void PatchedPipeline::patchDynamicState() {
  dynamicStates_.reserve(description_.dynamicStates().size() + 2);
  // The layer cannot set state for each node of an execution graph, so what is static there stays so.
  if (!(description_.isGraphNode() && facts_.hasStaticViewports)) dynamicStates_.push_back(VK_DYNAMIC_STATE_VIEWPORT);
  if (!(description_.isGraphNode() && facts_.hasStaticScissors)) dynamicStates_.push_back(VK_DYNAMIC_STATE_SCISSOR);
  std::ranges::remove_copy_if(description_.dynamicStates(), std::back_inserter(dynamicStates_), isViewportOrScissor);
  if (info_.pDynamicState != nullptr) dynamicState_ = *info_.pDynamicState;
  dynamicState_.dynamicStateCount = static_cast<uint32_t>(dynamicStates_.size());
  dynamicState_.pDynamicStates = dynamicStates_.data();
  info_.pDynamicState = &dynamicState_;
}

void PatchedPipeline::patchViewportState(const char* command) {
  if (description_.viewportState() != nullptr) viewportState_ = *description_.viewportState();
  const uint32_t deviceSlots = device_.rules.limits.slots;
  uint32_t slots = std::min<uint32_t>(facts_.shaders.slots, deviceSlots);
  if (viewportState_.pNext != nullptr && slots != viewportState_.viewportCount && !resizePerSlotArrays(slots)) {
    viewportState_.pNext = description_.viewportState()->pNext;
    slots = std::clamp(viewportState_.viewportCount, 1U, deviceSlots);
    facts_.shaders.slots = static_cast<uint8_t>(slots);
    device_.reporter.suspect(MessageId::UnknownStructure, command, [&] {
      return "in the chain of pViewportState, whose count stays " + std::to_string(slots);
    });
  }
  viewportState_.viewportCount = slots;
  viewportState_.scissorCount = slots;
  viewportState_.pViewports = nullptr;
  viewportState_.pScissors = nullptr;
  info_.pViewportState = &viewportState_;
  if (!facts_.hasStaticArrays()) return;
  if (description_.isGraphNode() || !device_.traits.handlesAreUnique) deriveStaticArrays(command);
  if (!device_.traits.handlesAreUnique) markWithStaticArrays();
}

// Unless the program sets clipping on its own, Vulkan clips exactly where it does not clamp. That choice must stay.
void PatchedPipeline::patchDepthClamp() {
  const VkPipelineRasterizationStateCreateInfo* given = info_.pRasterizationState;
  const bool setsClip =
      given != nullptr && findInChain<VkPipelineRasterizationDepthClipStateCreateInfoEXT>(given->pNext) != nullptr;
  if (given != nullptr) {
    rasterization_ = *given;
    rasterization_.depthClampEnable = VK_TRUE;
    info_.pRasterizationState = &rasterization_;
  }
  if (description_.isDynamic(VK_DYNAMIC_STATE_DEPTH_CLIP_ENABLE_EXT)) {
    facts_.dynamicClip = DynamicClip::OwnState;
  } else if (!setsClip && description_.isDynamic(VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT)) {
    facts_.dynamicClip = DynamicClip::OppositeOfClamp;
    addDynamicState(VK_DYNAMIC_STATE_DEPTH_CLIP_ENABLE_EXT);
  } else if (!setsClip && given != nullptr) {
    clip_.pNext = std::exchange(rasterization_.pNext, &clip_);
    clip_.depthClipEnable = given->depthClampEnable != VK_FALSE ? VK_FALSE : VK_TRUE;
  }
}

// Vulkan ignores the program's range while its own clamping is off. The layer's clamping must not bring it to life.
void PatchedPipeline::patchClampRange(const char* command, const VkGraphicsPipelineCreateInfo& original) {
  using Control = newer::PipelineViewportDepthClampControlCreateInfo;
  std::optional<bool> clamps;
  if (!description_.isDynamic(VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT)) {
    clamps = original.pRasterizationState != nullptr && original.pRasterizationState->depthClampEnable != VK_FALSE;
  }
  if (description_.isDynamic(newer::kDynamicStateDepthClampRange)) {
    facts_.clampRange = DynamicClampRange{clamps};
    return;
  }
  const auto* given = findInChain<Control>(viewportState_.pNext);
  if (given == nullptr || given->depthClampMode == newer::DepthClampMode::ViewportRange || clamps == true) return;
  if (!clamps) {
    facts_.clampRange = DynamicClampRange{clamps, *given->pDepthClampRange};
    return addDynamicState(newer::kDynamicStateDepthClampRange);
  }
  if (auto* control = chains_.emplace_front().edit<Control>(viewportState_.pNext)) {
    control->depthClampMode = newer::DepthClampMode::ViewportRange;
  } else {
    device_.reporter.suspect(MessageId::UnknownStructure, command, [] {
      return std::string("in the chain of pViewportState, whose depth clamp range holds");
    });
  }
}

void PatchedPipeline::addDynamicState(VkDynamicState state) {
  dynamicStates_.push_back(state);
  dynamicState_.dynamicStateCount = static_cast<uint32_t>(dynamicStates_.size());
  dynamicState_.pDynamicStates = dynamicStates_.data();
}

void PatchedPipeline::deriveStaticArrays(const char* command) {
  static_ = std::make_unique<StaticArrays>();
  const Rules& rules = device_.rules;
  // The facts also hold arrays that R8 refused, which no rule may see.
  const SlotState unset{.scissorTest = rules.options.scissorTest};
  const DrawState state = facts_.stateOver(rules, unset);
  for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
    const DerivedSlot derived = deriveSlot(rules, state, {}, slot);
    static_->viewports[slot] = derived.placement.viewport;
    static_->scissors[slot] = cutScissor(derived.scissor, facts_.hasStaticViewports ? derived.clip : kEverything);
  }
  if (facts_.hasStaticViewports) viewportState_.pViewports = static_->viewports.data();
  if (facts_.hasStaticScissors) viewportState_.pScissors = static_->scissors.data();
  if (!description_.isGraphNode()) return;
  device_.reporter.suspect(MessageId::GraphNodeStatic, command, [&] {
    return std::string(facts_.hasStaticViewports ? "its viewports are static" : "its scissors are static");
  });
}

// With their arrays made dynamic, pipelines that differed only in those would be equal, and could get one handle. A
// specialization constant that no shader has keeps them apart, and changes nothing else.
void PatchedPipeline::markWithStaticArrays() {
  if (info_.stageCount == 0) return;
  VkPipelineShaderStageCreateInfo& stage = writableStages().front();
  const VkSpecializationInfo given =
      stage.pSpecializationInfo != nullptr ? *stage.pSpecializationInfo : VkSpecializationInfo{};
  auto& [viewports, scissors, entries, data, specialization] = *static_;
  entries.assign(given.pMapEntries, given.pMapEntries + given.mapEntryCount);
  data.assign(static_cast<const std::byte*>(given.pData), static_cast<const std::byte*>(given.pData) + given.dataSize);

  uint32_t id = 0x7EC71F70;
  while (std::ranges::find(entries, id, &VkSpecializationMapEntry::constantID) != entries.end()) ++id;
  const uint64_t mark = facts_.hashOfStaticArrays();
  entries.push_back({id, static_cast<uint32_t>(data.size()), sizeof mark});
  std::ranges::copy(std::as_bytes(std::span(&mark, 1)), std::back_inserter(data));
  specialization = {static_cast<uint32_t>(entries.size()), entries.data(), data.size(), data.data()};
  stage.pSpecializationInfo = &specialization;
}

std::span<VkPipelineShaderStageCreateInfo> PatchedPipeline::writableStages() {
  if (stages_.empty()) stages_.assign(info_.pStages, info_.pStages + info_.stageCount);
  info_.pStages = stages_.data();
  return stages_;
}

template <typename Structure, typename T>
bool PatchedPipeline::resize(uint32_t Structure::*count, const T* Structure::*items, bool isStatic,
                             std::array<T, kSlotCount>& storage, const T& neutral, uint32_t slots) {
  const auto* original = findInChain<Structure>(viewportState_.pNext);
  if (original == nullptr || original->*count == 0 || original->*count == slots) return true;
  auto* copy = perSlot_->chain.edit<Structure>(viewportState_.pNext);
  if (copy == nullptr) return false;
  storage = padded(isStatic ? spanOf(copy->*items, copy->*count) : std::span<const T>(), neutral);
  copy->*count = slots;
  copy->*items = storage.data();
  return true;
}

bool PatchedPipeline::resizePerSlotArrays(uint32_t slots) {
  using WScaling = VkPipelineViewportWScalingStateCreateInfoNV;
  using Swizzle = VkPipelineViewportSwizzleStateCreateInfoNV;
  using Exclusive = VkPipelineViewportExclusiveScissorStateCreateInfoNV;
  using Palettes = VkPipelineViewportShadingRateImageStateCreateInfoNV;
  const auto isStatic = [&](VkDynamicState state) { return !description_.isDynamic(state); };
  const auto* wScaling = findInChain<WScaling>(viewportState_.pNext);
  const bool scalesW = wScaling != nullptr && (wScaling->viewportWScalingEnable != VK_FALSE ||
                                               !isStatic(VK_DYNAMIC_STATE_VIEWPORT_W_SCALING_ENABLE_NV));

  perSlot_ = std::make_unique<PerSlotArrays>();
  return resize(&WScaling::viewportCount, &WScaling::pViewportWScalings,
                scalesW && isStatic(VK_DYNAMIC_STATE_VIEWPORT_W_SCALING_NV), perSlot_->wScalings, kNoWScaling, slots) &&
         resize(&Swizzle::viewportCount, &Swizzle::pViewportSwizzles, isStatic(VK_DYNAMIC_STATE_VIEWPORT_SWIZZLE_NV),
                perSlot_->swizzles, kNoSwizzle, slots) &&
         resize(&Exclusive::exclusiveScissorCount, &Exclusive::pExclusiveScissors,
                isStatic(VK_DYNAMIC_STATE_EXCLUSIVE_SCISSOR_NV), perSlot_->exclusiveScissors, kNoExclusiveScissor,
                slots) &&
         resize(&Palettes::viewportCount, &Palettes::pShadingRatePalettes,
                isStatic(VK_DYNAMIC_STATE_VIEWPORT_SHADING_RATE_PALETTE_NV), perSlot_->palettes, kFullRatePalette,
                slots);
}

VkResult PatchedPipeline::replaceShaders() {
  if (!description_.stages().facts.guardsIndex) return VK_SUCCESS;
  modules_.reserve(writableStages().size());

  for (size_t position = 0; position < stages_.size(); ++position) {
    const spirv::Words code = description_.stages().replacementOf(position);
    if (code.empty()) continue;
    VkPipelineShaderStageCreateInfo& stage = stages_[position];
    auto* inlineCode =
        stage.module == VK_NULL_HANDLE ? chains_.emplace_front().edit<VkShaderModuleCreateInfo>(stage.pNext) : nullptr;
    if (inlineCode != nullptr) {
      inlineCode->codeSize = code.size_bytes();
      inlineCode->pCode = code.data();
      continue;
    }
    // A module also takes precedence over inline code that could not be reached.
    const VkShaderModuleCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size_bytes(), .pCode = code.data()};
    const VkResult result = device_.next.CreateShaderModule(device_.handle, &info, nullptr, &stage.module);
    if (result != VK_SUCCESS) return result;
    modules_.push_back(stage.module);
  }
  return VK_SUCCESS;
}

}  // namespace rectify
