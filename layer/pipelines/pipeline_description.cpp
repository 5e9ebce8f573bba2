#include "pipelines/pipeline_description.h"

#include "messages/describe.h"
#include "semantics/check.h"
#include "vk/chain.h"

namespace rectify {
namespace {

constexpr VkFlags kVertexInput = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
constexpr VkFlags kShaderParts = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT |
                                 VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;

uint64_t flagsOf(const VkGraphicsPipelineCreateInfo& info) {
  const auto* flags2 = findInChain<newer::PipelineCreateFlags2CreateInfo>(info.pNext);
  return flags2 != nullptr ? flags2->flags : info.flags;
}

std::span<const VkPipeline> librariesOf(const VkGraphicsPipelineCreateInfo& info) {
  const auto* link = findInChain<VkPipelineLibraryCreateInfoKHR>(info.pNext);
  return link != nullptr ? spanOf(link->pLibraries, link->libraryCount) : std::span<const VkPipeline>();
}

// The parts of a pipeline that this structure itself defines.
VkGraphicsPipelineLibraryFlagsEXT partsOf(const VkGraphicsPipelineCreateInfo& info) {
  if (const auto* library = findInChain<VkGraphicsPipelineLibraryCreateInfoEXT>(info.pNext)) return library->flags;
  const bool definesNothing = (flagsOf(info) & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR) != 0 || !librariesOf(info).empty();
  return definesNothing ? 0 : kVertexInput | kShaderParts;
}

bool isFromBinaries(const VkGraphicsPipelineCreateInfo& info) {
  const auto* binaries = findInChain<newer::PipelineBinaryInfo>(info.pNext);
  return binaries != nullptr && binaries->binaryCount != 0;
}

}  // namespace

PipelineDescription::PipelineDescription(Device& device, const char* command, const VkGraphicsPipelineCreateInfo& info)
    : device_(device),
      command_(command),
      info_(info),
      flags_(flagsOf(info)),
      parts_(partsOf(info)),
      isFromBinaries_(isFromBinaries(info)) {
  if (parts_ != 0 && info.pDynamicState != nullptr) {
    dynamicStates_ = spanOf(info.pDynamicState->pDynamicStates, info.pDynamicState->dynamicStateCount);
  }
  if ((parts_ & kShaderParts) != 0) readStages();
  if (ownsViewportState()) {
    readViewportState();
    readSlotNeeds();
    reportShaderGroups();
  }
  linkLibraries();
  if (!device_.enforces()) readSamples();
  facts_.shaders.hidesPrimitives |= isSwitchedIndirectly();
  if ((parts_ & kVertexInput) != 0 && !facts_.shaders.makesOwnPrimitives) readTopology();
}

void PipelineDescription::readStages() {
  std::vector<StageInput> inputs;
  std::vector<std::unique_ptr<ShaderSource>> inlineSources;
  inputs.reserve(info_.stageCount);
  for (const VkPipelineShaderStageCreateInfo& stage : spanOf(info_.pStages, info_.stageCount)) {
    const ShaderSource* source = nullptr;
    bool isHidden = isFromBinaries_;
    if (isFromBinaries_) {
      // The modules are ignored, and the binaries hold whatever was rewritten when they were made.
    } else if (stage.module != VK_NULL_HANDLE) {
      source = device_.sourceOf(stage.module, command_);
    } else if (const auto* code = findInChain<VkShaderModuleCreateInfo>(stage.pNext)) {
      source =
          inlineSources.emplace_back(ShaderSource::of(code->pCode, code->codeSize, &device_.reporter, command_)).get();
    } else {
      isHidden = true;
    }
    inputs.push_back({stage.stage, stage.pName, stage.pSpecializationInfo, source, isHidden});
  }
  stages_ = StagePlan(device_, command_, inputs);
  facts_.shaders = stages_.facts;
  if (stages_.writesDepth && !device_.enforces()) facts_.depthStates = kShaderWritesDepth;
}

SetterForm PipelineDescription::formOf(VkDynamicState withoutCount, VkDynamicState withCount) const {
  if (isDynamic(withCount)) return SetterForm::WithCount;
  return isDynamic(withoutCount) ? SetterForm::WithoutCount : SetterForm::Static;
}

// Static values obey R8 like a call: if they are bad, the application's dynamic state holds.
template <typename T>
bool PipelineDescription::readStatic(SlotArray<T>& array, uint32_t count, const T* values) {
  const Rules& rules = device_.rules;
  const auto fault = faultOfCall(rules, 0, count, values);
  if (fault) {
    device_.reporter.report(fault->id, command_, [&] { return describeFault(*fault, 0, count, values); });
  } else if (const auto surplus = surplusOfCall(rules, 0, count)) {
    const auto words = [&] { return describeRange(0, count); };
    Reporter& reporter = device_.reporter;
    *surplus == MessageId::OverMaxViewports ? reporter.report(*surplus, command_, words)
                                            : reporter.suspect(*surplus, command_, words);
  }
  // Whatever they are, since report mode follows the driver, and plain Vulkan takes some that the profile does not.
  // A count that is out of range may be far more than the array holds.
  if (count > kSlotCount && device_.enforces()) return false;
  array.overwrite(0, values != nullptr ? count : 0, values,
                  device_.enforces() ? rules.options.maxViewports : kSlotCount);
  return !fault;
}

void PipelineDescription::readViewportState() {
  const bool discards = info_.pRasterizationState != nullptr &&
                        !isDynamic(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE) &&
                        info_.pRasterizationState->rasterizerDiscardEnable != VK_FALSE;
  Declaration declared{.viewports = {formOf(VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT)},
                       .scissors = {formOf(VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT)},
                       .indices = stages_.indices};
  if (!discards) viewportState_ = info_.pViewportState;
  if (const auto* state = viewportState_) {
    declared.viewports.count = state->viewportCount;
    declared.scissors.count = state->scissorCount;
    facts_.hasStaticViewports = declared.viewports.form == SetterForm::Static &&
                                readStatic(facts_.staticViewports, state->viewportCount, state->pViewports);
    facts_.hasStaticViewportsInVulkan =
        declared.viewports.form == SetterForm::Static &&
        !faultOfCall(device_.plainVulkanRules, 0, state->viewportCount, state->pViewports);
    facts_.hasStaticScissors = declared.scissors.form == SetterForm::Static &&
                               readStatic<VkRect2D>(facts_.staticScissors, state->scissorCount, state->pScissors);
  }
  device_.slotUse.noteSet(facts_.staticViewports.set | facts_.staticScissors.set);
  facts_.discardsPrimitives = discards;
  if (!discards) readRasterizer();
  if (!discards && !device_.enforces()) readDepthStates();
  if (!device_.enforces()) facts_.declared = declared;
}

bool PipelineDescription::isSwitchedIndirectly() const {
  return isGraphNode() || findInChain<VkGraphicsPipelineShaderGroupsCreateInfoNV>(info_.pNext) != nullptr ||
         (flags_ & (newer::kPipelineCreateIndirectBindable | VK_PIPELINE_CREATE_INDIRECT_BINDABLE_BIT_NV)) != 0;
}

void PipelineDescription::readSlotNeeds() {
  const DeviceTraits& traits = device_.traits;
  // Generated commands switch between pipelines on the GPU, so all of them must have the same viewport count. The flag
  // may come only when a library is linked, and by then its count is fixed.
  const bool mayBeSwitched =
      isSwitchedIndirectly() || (traits.generatedCommands && (flags_ & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR) != 0);
  if (traits.perViewViewports && !device_.enforces()) facts_.declared.indices.computed = kAllSlots;
  if (!mayBeSwitched && !traits.perViewViewports && !traits.pipelineBinaries) return;

  // Where spare slots could be invalid, a pipeline shows by declaring several that it may have them. Its code can show
  // it too, unless its count must be that of others, or of itself when it is loaded from a binary.
  const uint32_t declared = viewportState_ != nullptr ? viewportState_->viewportCount : 1;
  const bool hasDynamicCount = isDynamic(VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
  const bool codeDecides = !traits.pipelineBinaries && (!mayBeSwitched || hasDynamicCount);
  uint8_t& slots = facts_.shaders.slots;
  if (!traits.forbidsSpareSlots || (declared > 1 && !hasDynamicCount) ||
      (codeDecides && !facts_.shaders.mayWriteShadingRate)) {
    slots = kSlotCount;
    return;
  }
  if (mayBeSwitched && !hasDynamicCount) slots = 1;
  // Its code would not be there to give the same count again.
  if (slots != 1) slots = kSlotCount;
  if (slots != 1 || !device_.enforces()) return;
  device_.reporter.suspect(MessageId::SpareSlotsWithheld, command_,
                           [&] { return "it declares viewport count " + std::to_string(declared); });
}

void PipelineDescription::reportShaderGroups() const {
  const auto* groups = findInChain<VkGraphicsPipelineShaderGroupsCreateInfoNV>(info_.pNext);
  if (groups == nullptr || !device_.enforces()) return;
  for (const VkGraphicsShaderGroupCreateInfoNV& group : spanOf(groups->pGroups, groups->groupCount)) {
    for (const VkPipelineShaderStageCreateInfo& stage : spanOf(group.pStages, group.stageCount)) {
      const ShaderSource* source = device_.sourceOf(stage.module, command_);
      if (source == nullptr || !source->concernsIndex()) continue;
      device_.reporter.suspect(MessageId::ShaderNotGuarded, command_, [] {
        return std::string("it is in a shader group of VK_NV_device_generated_commands");
      });
    }
  }
}

void PipelineDescription::linkLibraries() {
  for (VkPipeline library : librariesOf(info_)) {
    const PipelineFacts& part = *device_.pipelines.find(keyOf(library));
    if ((facts_.shaders.guardsIndex && part.shaders.readsBuiltInIndex) ||
        (facts_.shaders.readsBuiltInIndex && part.shaders.guardsIndex)) {
      device_.reporter.suspect(MessageId::FragmentIndexGuarded, command_,
                               [] { return std::string("the two stages were compiled in different libraries"); });
    }
    facts_.merge(part);
  }
}

void PipelineDescription::readTopology() {
  if (isDynamic(VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY)) {
    facts_.dynamicStates |= kTopology;
  } else {
    const VkPipelineInputAssemblyStateCreateInfo* state = info_.pInputAssemblyState;
    facts_.topologySpill = state != nullptr ? spillOf(state->topology) : Spill::Perhaps;
  }
}

void PipelineDescription::readRasterizer() {
  const VkPipelineRasterizationStateCreateInfo* state = info_.pRasterizationState;
  Spill& spill = facts_.rasterizerSpill;
  if (isDynamic(VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE)) facts_.dynamicStates |= kDiscard;
  if (isDynamic(VK_DYNAMIC_STATE_POLYGON_MODE_EXT)) {
    facts_.dynamicStates |= kPolygonMode;
  } else {
    spill = state != nullptr ? spillOf(state->polygonMode) : Spill::Perhaps;
  }
  if (isDynamic(VK_DYNAMIC_STATE_CONSERVATIVE_RASTERIZATION_MODE_EXT)) {
    facts_.dynamicStates |= kConservativeMode;
  } else if (const auto* conservative = findInChain<VkPipelineRasterizationConservativeStateCreateInfoEXT>(
                 state != nullptr ? state->pNext : nullptr)) {
    spill = std::max(spill, spillOf(conservative->conservativeRasterizationMode));
  }
}

void PipelineDescription::readSamples() {
  const bool isWhole = parts_ != 0 && findInChain<VkGraphicsPipelineLibraryCreateInfoEXT>(info_.pNext) == nullptr;
  const bool hasOutput = isWhole || (parts_ & VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT) != 0;
  if (!hasOutput || facts_.discardsPrimitives) return;
  if (isDynamic(VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT)) {
    facts_.hasDynamicSamples = true;
  } else if (info_.pMultisampleState != nullptr) {
    facts_.samples = static_cast<uint8_t>(info_.pMultisampleState->rasterizationSamples);
  }
}

void PipelineDescription::readDepthStates() {
  const VkPipelineRasterizationStateCreateInfo state =
      info_.pRasterizationState != nullptr ? *info_.pRasterizationState : VkPipelineRasterizationStateCreateInfo{};
  const auto* clip = findInChain<VkPipelineRasterizationDepthClipStateCreateInfoEXT>(state.pNext);
  const auto read = [&](DepthStates bit, VkDynamicState dynamic, bool holds) {
    if (isDynamic(dynamic)) {
      facts_.dynamicDepthStates |= bit;
    } else if (holds) {
      facts_.depthStates |= bit;
    }
  };
  read(kBiasIsEnabled, VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE, state.depthBiasEnable != VK_FALSE);
  read(kBiasIsNotZero, VK_DYNAMIC_STATE_DEPTH_BIAS,
       state.depthBiasConstantFactor != 0 || state.depthBiasSlopeFactor != 0);
  read(kClipIsDisabled, VK_DYNAMIC_STATE_DEPTH_CLIP_ENABLE_EXT, clip != nullptr && clip->depthClipEnable == VK_FALSE);
  read(kClampIsEnabled, VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT, state.depthClampEnable != VK_FALSE);
}

}  // namespace rectify
