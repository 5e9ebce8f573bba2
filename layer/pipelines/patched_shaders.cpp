#include "pipelines/patched_shaders.h"

#include "pipelines/shader_binary.h"

namespace rectify {
namespace {

constexpr const char* kCreateShaders = "vkCreateShadersEXT";

}  // namespace

PatchedShaders::PatchedShaders(Device& device, std::span<const newer::ShaderCreateInfo> originals)
    : device_(device),
      infos_(originals.begin(), originals.end()),
      facts_(originals.size()),
      usableCount_(originals.size()) {
  std::vector<size_t> linked;
  for (size_t position = 0; position < infos_.size(); ++position) {
    if (infos_[position].codeType == newer::ShaderCodeType::Binary) {
      readBinary(position);
    } else if ((infos_[position].flags & newer::kShaderCreateLinkStage) != 0) {
      linked.push_back(position);
    } else {
      planTogether({&position, 1});
    }
  }
  planTogether(linked);
  // Linked shaders are made together or not at all.
  const auto isLinked = [](const newer::ShaderCreateInfo& info) {
    return (info.flags & newer::kShaderCreateLinkStage) != 0;
  };
  if (std::ranges::any_of(std::span(infos_).subspan(usableCount_), isLinked)) {
    usableCount_ = std::min(usableCount_, static_cast<size_t>(std::ranges::find_if(infos_, isLinked) - infos_.begin()));
  }

  for (size_t position = 0; position < infos_.size(); ++position) {
    PipelineFacts& facts = facts_[position];
    // Generated commands can put another shader in this one's place without the layer seeing it.
    const bool isSwitchedIndirectly = (infos_[position].flags & newer::kShaderCreateIndirectBindable) != 0;
    const bool wantsSpareSlots = device.traits.perViewViewports || isSwitchedIndirectly;
    if (wantsSpareSlots && !facts.shaders.mayWriteShadingRate) facts.shaders.slots = kSlotCount;
    facts.shaders.hidesPrimitives |= isSwitchedIndirectly;
    facts.shaders.makesOwnPrimitives = (infos_[position].stage & kPrimitiveMakingStages) != 0;
    if (device.enforces()) continue;
    facts.dynamicDepthStates = kBiasIsEnabled | kBiasIsNotZero | kClipIsDisabled | kClampIsEnabled;
    facts.declared.viewports.form = SetterForm::WithCount;
    facts.declared.scissors.form = SetterForm::WithCount;
  }
}

void PatchedShaders::readBinary(size_t position) {
  newer::ShaderCreateInfo& info = infos_[position];
  facts_[position].shaders.hidesPrimitives =
      (info.stage & (kPrimitiveMakingStages | VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT)) != 0;
  if (!device_.enforces()) return;
  if (const auto tag = ShaderBinaryTag::read(info.pCode, info.codeSize)) {
    facts_[position].shaders = tag->facts();
    if (!tag->suits(device_.rules.limits.slots)) usableCount_ = std::min(usableCount_, position);
    info.pCode = static_cast<const std::byte*>(info.pCode) + sizeof(ShaderBinaryTag);
    info.codeSize -= sizeof(ShaderBinaryTag);
  } else if ((info.stage & kStagesThatCanBeLast) != 0) {
    facts_[position].shaders.slots = device_.traits.forbidsSpareSlots ? 1 : kSlotCount;
    facts_[position].shaders.mayWriteShadingRate = device_.traits.forbidsSpareSlots;
    foreignBinaries_.push_back(position);
  }
}

void PatchedShaders::reportForeignBinaries(const newer::Shader* created) const {
  // One that the driver rejects is only damaged, or another driver's.
  if (std::ranges::none_of(foreignBinaries_, [&](size_t position) { return created[position] != VK_NULL_HANDLE; }))
    return;
  device_.reporter.suspect(MessageId::ShaderNotGuarded, kCreateShaders,
                           [] { return std::string("it is a binary that was saved without the layer"); });
}

void PatchedShaders::planTogether(std::span<const size_t> positions) {
  std::vector<std::unique_ptr<ShaderSource>> sources;
  std::vector<StageInput> inputs;
  for (const size_t position : positions) {
    const newer::ShaderCreateInfo& info = infos_[position];
    sources.push_back(ShaderSource::of(info.pCode, info.codeSize, &device_.reporter, kCreateShaders));
    inputs.push_back({info.stage, info.pName, info.pSpecializationInfo, sources.back().get()});
  }

  // Linked shaders are only ever bound together, so each can carry the facts of all.
  const StagePlan& plan = plans_.emplace_front(device_, kCreateShaders, inputs);
  for (size_t i = 0; i < positions.size(); ++i) {
    facts_[positions[i]].shaders = plan.facts;
    if (!device_.enforces()) {
      facts_[positions[i]].declared.indices = plan.indices;
      if (plan.writesDepth) facts_[positions[i]].depthStates = kShaderWritesDepth;
    }
    if (const spirv::Words code = plan.replacementOf(i); !code.empty()) {
      infos_[positions[i]].pCode = code.data();
      infos_[positions[i]].codeSize = code.size_bytes();
    }
  }
}

}  // namespace rectify
