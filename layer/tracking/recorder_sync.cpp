// How a recorder keeps the driver in step with what is stored and bound.

#include "semantics/check.h"
#include "tracking/describe.h"
#include "tracking/recorder.h"

namespace rectify {

DrawState Recorder::drawState() const {
  const PipelineFacts& facts = binding_.pipeline() != nullptr ? *binding_.pipeline() : kOrdinaryPipeline;
  return {facts.hasStaticViewports ? facts.staticViewports : stored_.viewports,
          facts.hasStaticScissors ? facts.staticScissors : stored_.scissors, stored_.scissorTest};
}

void Recorder::bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) {
  constexpr const char* kCommand = "vkCmdBindPipeline";
  binding_.bindPipeline(facts);
  if (auditor_) auditor_->bind(*facts, pipeline);
  if (continuation_.inheritsViewports && !auditor_ && (facts->hasStaticViewports || facts->hasStaticScissors)) {
    report(MessageId::InheritedStateFixed, kCommand, [] { return std::string("the pipeline has static ones"); });
  }
  sync(kCommand);
}

void Recorder::bindShaders(std::span<const VkShaderStageFlagBits> stages, const newer::Shader* shaders) {
  constexpr const char* kCommand = "vkCmdBindShadersEXT";
  for (size_t i = 0; i < stages.size(); ++i) {
    const bool isBound = shaders != nullptr && shaders[i] != VK_NULL_HANDLE;
    binding_.bindShader(stages[i], isBound ? device_.shaderObjects.find(keyOf(shaders[i])) : nullptr);
  }
  const PipelineFacts* last = binding_.pipeline() == nullptr ? binding_.facts() : nullptr;
  const PipelineFacts* fragment = binding_.fragmentShader();
  if (last != nullptr && auditor_) auditor_->bind(*last, VK_NULL_HANDLE);
  if (last != nullptr && fragment != nullptr && last->shaders.guardsIndex && fragment->shaders.readsBuiltInIndex) {
    report(MessageId::FragmentIndexGuarded, kCommand, [] { return std::string("the shader objects are not linked"); });
  }
  sync(kCommand);
}

void Recorder::resend(const char* command) {
  driverViewports_.forget();
  driverScissors_.forget();
  sync(command);
}

// Nothing is sent until a draw could follow: the render area and the pipeline both decide what is right.
void Recorder::sync(const char* command) {
  closeLanes();
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr || !pass_.takesInlineCommands || continuation_.inheritsViewports || auditor_) return;

  const bool isShaderObject = binding_.pipeline() == nullptr;
  const bool spills = isShaderObject || facts->spill() != Spill::Never;
  const uint32_t slots = facts->shaders.usesAllSlots ? device_.rules.limits.slots : 1;
  const DerivedSlot slotZero = send(command, pass_.target, slots, spills, isShaderObject);

  if (continuation_.active) {
    const DrawState state = drawState();
    continuation_.neededViewports |= !wantedViewport(device_.rules.profile, state, pass_.target, 0);
    continuation_.neededScissors |= state.scissors.set == 0 && slotZero.scissor.empty();
    continuation_.viewportBox = slotZero.placement.box;
    continuation_.scissorBox = slotZero.scissor;
  }
  lanes_.pipeline = binding_.pipeline();
  if (slots == 1) openLanes(*facts, slotZero, spills);
}

DerivedSlot Recorder::send(const char* command, const Target& target, uint32_t slots, bool spills, bool withCount) {
  const Rules& rules = device_.rules;
  const DrawState state = drawState();
  std::array<VkViewport, kSlotCount> viewports;
  std::array<VkRect2D, kSlotCount> scissors;

  const DerivedSlot slotZero = deriveSlot(rules, state, target, spills, 0);
  watchSlot(command, target, slotZero, 0);
  viewports[0] = slotZero.placement.viewport;
  scissors[0] = slotZero.driverScissor();
  for (uint32_t slot = 1; slot < slots; ++slot) {
    if (state.viewports.has(slot)) {
      const DerivedSlot derived = deriveSlot(rules, state, target, spills, slot);
      watchSlot(command, target, derived, slot);
      viewports[slot] = derived.placement.viewport;
      scissors[slot] = derived.driverScissor();
    } else {
      const bool usesSlotZero = servingSlot(rules.profile, state, slot) == 0;
      viewports[slot] = usesSlotZero ? viewports[0] : kDisabledViewport;
      scissors[slot] = usesSlotZero ? scissors[0] : VkRect2D{};
    }
  }
  driverViewports_.send(handle_, {viewports.data(), slots}, withCount);
  driverScissors_.send(handle_, {scissors.data(), slots}, withCount);
  return slotZero;
}

void Recorder::watchSlot(const char* command, const Target& target, const DerivedSlot& derived, uint32_t slot) {
  if (const Fit fit = derived.placement.fit; fit != Fit::Exact) {
    report(fit == Fit::OverLimit ? MessageId::ViewportOverLimit : MessageId::NegativeHeightUnsupported, command, [&] {
      return "slot " + std::to_string(slot) + " is " + describeSlot(drawState().viewports, slot) + " and becomes " +
             describe(derived.placement.viewport);
    });
  }
  if (device_.rules.profile.warnsOfScissorPastTarget && drawState().scissors.has(slot)) {
    watchScissor(command, target, derived.scissor);
  }
  if (continuation_.active) continuation_.reach = unite(continuation_.reach, derived.visible());
}

void Recorder::watchScissor(const char* command, const Target& target, const Box& scissor) const {
  if (!scissorPassesTarget(device_.rules.profile, target, scissor)) return;
  report(MessageId::ScissorPastTarget, command,
         [&] { return "the scissor is " + describe(scissor) + ", and the target " + describe(boxOf(target.size)); });
}

void Recorder::openLanes(const PipelineFacts& facts, const DerivedSlot& slotZero, bool spills) {
  if (recordingBlock_ || viewportsMustBeSent_ || scissorsMustBeSent_) return;
  const Rules& rules = device_.rules;
  // With several scissors stored, the general setters must see each call to tell a mismatch of counts.
  if (stored_.scissors.set > 1) return;
  // One plain viewport in place of another changes nothing else, unless its box is part of the scissor.
  lanes_.viewport = !facts.hasStaticViewports && stored_.viewports.set == 1 && slotZero.placement.clipsToBox && !spills;
  lanes_.scissor = !facts.hasStaticScissors && stored_.scissors.set == 1 && stored_.scissors.packedEdges == 0 &&
                   scissorTestIsOn(rules.profile, drawState());
  lanes_.hasExtraWork = rules.options.flipY || continuation_.active;
  lanes_.watchesScissor = rules.profile.warnsOfScissorPastTarget || continuation_.active;
  lanes_.clip = slotZero.clip;
}

void Recorder::finishViewportLane() {
  const VkViewport& viewport = stored_.viewports.items[0];
  if (continuation_.active) {
    continuation_.viewportBox = boxOf(viewport);
    const Box open = intersect(continuation_.scissorBox, lanes_.clip);
    continuation_.reach = unite(continuation_.reach, intersect(open, continuation_.viewportBox));
  }
  driverViewports_.sendSlotZero(handle_, device_.rules.options.flipY ? flipped(viewport) : viewport);
}

void Recorder::watchLaneScissor() {
  const Box scissor = boxOf(stored_.scissors.items[0]);
  watchScissor("vkCmdSetScissor", pass_.target, scissor);
  if (continuation_.active) {
    continuation_.scissorBox = scissor;
    continuation_.reach =
        unite(continuation_.reach, intersect(intersect(scissor, lanes_.clip), continuation_.viewportBox));
  }
}

}  // namespace rectify
