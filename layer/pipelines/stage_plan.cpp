#include "pipelines/stage_plan.h"

#include "bounds/index_bound.h"
#include "support/text.h"

namespace rectify {
namespace {

const spirv::EntryFacts* entryOf(const StageInput* input) {
  return input != nullptr && input->source != nullptr ? input->source->find(input->stage, input->name) : nullptr;
}

bool isUnparsed(const StageInput& input) { return input.source != nullptr && !input.source->isParsed(); }

bool mayWriteShadingRate(const StageInput& input) {
  const spirv::EntryFacts* entry = entryOf(&input);
  return input.isHidden || isUnparsed(input) || (entry != nullptr && entry->writesShadingRate);
}

}  // namespace

StagePlan::StagePlan(Device& device, const char* command, std::span<const StageInput> stages) {
  const StageInput* last = nullptr;
  const StageInput* fragment = nullptr;
  for (const StageInput& input : stages) {
    if (input.stage == VK_SHADER_STAGE_FRAGMENT_BIT) fragment = &input;
    // The bits of these stages rise in pipeline order.
    const bool canBeLast = (input.stage & kStagesThatCanBeLast) != 0;
    if (canBeLast && (last == nullptr || input.stage > last->stage)) last = &input;
  }
  if (const spirv::EntryFacts* entry = entryOf(fragment)) {
    facts.readsBuiltInIndex = entry->readsIndex;
    writesDepth = entry->writesDepth;
  }
  readPrimitives(stages, last);
  if (last == nullptr) return;

  const spirv::EntryFacts* entry = entryOf(last);
  if (isUnparsed(*last) || (entry != nullptr && entry->writesViewportMask)) {
    facts.slots = kSlotCount;
    indices.computed = kAllSlots;
  }
  // Only there does it matter, and elsewhere such a pipeline stays an ordinary one.
  facts.mayWriteShadingRate = device.traits.forbidsSpareSlots && std::ranges::any_of(stages, mayWriteShadingRate);
  // Code that cannot be read gets no slot that the shading rate could make invalid.
  if (facts.mayWriteShadingRate && isUnparsed(*last)) facts.slots = 1;
  if (entry != nullptr && entry->writesViewportMask && device.enforces()) {
    device.reporter.suspect(MessageId::ViewportMaskUnchecked, command,
                            [&] { return "entry point " + quote(entry->name); });
  }
  if (entry == nullptr || !entry->writesIndex) return;

  if (device.rules.limits.slots < device.rules.profile.slots) {
    device.reporter.suspect(MessageId::OneSlotDevice, command,
                            [&] { return "entry point " + quote(entry->name) + " writes ViewportIndex"; });
  }
  writerPosition_ = static_cast<size_t>(last - stages.data());
  if (fragment != nullptr) readerPosition_ = static_cast<size_t>(fragment - stages.data());
  planWriter(device, command, *last, facts.readsBuiltInIndex ? fragment : nullptr);
}

void StagePlan::readPrimitives(std::span<const StageInput> stages, const StageInput* last) {
  facts.makesOwnPrimitives = last != nullptr && (last->stage & kPrimitiveMakingStages) != 0;
  // Either tessellation stage may carry the mode that makes points or lines, and as shader objects they can come apart.
  const bool controlDecides = last == nullptr || last->stage <= VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
  for (const StageInput& input : stages) {
    const bool decides = input.stage == VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT
                             ? controlDecides
                             : &input == last && facts.makesOwnPrimitives;
    if (!decides) continue;
    const spirv::EntryFacts* entry = entryOf(&input);
    facts.makesPointsOrLines |= entry != nullptr && entry->makesPointsOrLines;
    facts.hidesPrimitives |= input.isHidden || isUnparsed(input);
  }
}

void StagePlan::planWriter(Device& device, const char* command, const StageInput& writer, const StageInput* fragment) {
  const spirv::Stage stage = writer.source->stageOf(*entryOf(&writer));
  if (!device.enforces()) {
    indices = bounds::indexValuesOf(stage, writer.specialization);
    facts.slots = std::max(facts.slots, static_cast<uint8_t>(std::bit_width(indices.constants | indices.computed)));
    return;
  }

  const bounds::IndexBound bound = bounds::boundIndex(stage, writer.specialization);
  spirv::RewriteLimits limits = device.traits.rewriteLimits;
  facts.slots = std::max(facts.slots, static_cast<uint8_t>(bound.slots));
  if (bound.slots == kSlotCount) device.slotUse.notePipelineWithAllSlots();
  if (!bound.needsGuard && bound.slots <= limits.slots) return;
  limits.indices = bound.slots;

  const spirv::Stage reader = fragment != nullptr ? fragment->source->stageOf(*entryOf(fragment)) : spirv::Stage{};
  rewritten_ = spirv::rewrite(stage, fragment != nullptr ? &reader : nullptr, limits);
  facts.guardsIndex = !rewritten_.writer.empty();
  if (!rewritten_.reader.empty()) facts.readsBuiltInIndex = false;

  if (facts.guardsIndex && entryOf(&writer)->capturesIndex) {
    device.reporter.suspect(MessageId::FeedbackIndexGuarded, command,
                            [&] { return "entry point " + quote(stage.name); });
  }
  if (facts.guardsIndex && writer.stage == VK_SHADER_STAGE_MESH_BIT_EXT && entryOf(&writer)->readsIndexBack) {
    device.reporter.suspect(MessageId::IndexReadBack, command, [&] { return "entry point " + quote(stage.name); });
  }
  if (!facts.guardsIndex) {
    facts.slots = kSlotCount;
    device.reporter.suspect(MessageId::ShaderNotGuarded, command, [&] {
      return "entry point " + quote(stage.name) + " is damaged, or stores the index other than one value at a time";
    });
  } else if (facts.readsBuiltInIndex) {
    device.reporter.suspect(MessageId::FragmentIndexGuarded, command, [&] {
      return "entry point " + quote(stage.name) +
             " has no room for one more output, or the fragment shader cannot take it";
    });
  }
}

spirv::Words StagePlan::replacementOf(size_t position) const {
  if (position == writerPosition_) return rewritten_.writer;
  return position == readerPosition_ ? spirv::Words(rewritten_.reader) : spirv::Words();
}

}  // namespace rectify
