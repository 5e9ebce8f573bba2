// How a recorder keeps the driver in step with what is stored and bound.

#include "messages/describe.h"
#include "recording/recorder.h"
#include "semantics/check.h"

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
  sync(kCommand, 0);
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
  sync(kCommand, 0);
}

void Recorder::resend(const char* command) {
  driverViewports_.forget();
  driverScissors_.forget();
  sync(command);
}

// Nothing is sent until a draw could follow: the render area and the pipeline both decide what is right.
void Recorder::sync(const char* command, SlotMask changed) {
  closeLanes();
  derived_.slots &= ~changed;
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr || !pass_.takesInlineCommands || continuation_.inheritsViewports || auditor_) return;

  const bool isShaderObject = binding_.pipeline() == nullptr;
  const bool spills = isShaderObject || facts->spill() != Spill::Never;
  const PipelineFacts* staticState = facts->hasStaticViewports || facts->hasStaticScissors ? facts : nullptr;
  if (spills != derived_.spills || staticState != derived_.staticState) derived_ = {0, spills, staticState};
  const uint32_t slots = facts->shaders.usesAllSlots ? device_.rules.limits.slots : 1;
  const DerivedSlot slotZero = send(command, pass_.target, slots, isShaderObject);

  if (continuation_.active) {
    const DrawState state = drawState();
    continuation_.neededViewports |= !wantedViewport(device_.rules.profile, state, pass_.target, 0);
    continuation_.neededScissors |= state.scissors.set == 0 && slotZero.scissor.empty();
  }
  lanes_.pipeline = binding_.pipeline();
  if (slots == 1) openLanes(*facts, slotZero);
}

DerivedSlot Recorder::send(const char* command, const Target& target, uint32_t slots, bool withCount) {
  const Rules& rules = device_.rules;
  const DrawState state = drawState();
  const auto put = [&](uint32_t slot, const DerivedSlot& derived) {
    driverViewports_.put(slot, derived.placement.viewport);
    driverScissors_.put(slot, derived.driverScissor());
  };
  const auto derive = [&](uint32_t slot) {
    const DerivedSlot derived = deriveSlot(rules, state, target, derived_.spills, slot);
    watchSlot(command, target, derived, slot);
    return derived;
  };

  driverViewports_.use(withCount);
  driverScissors_.use(withCount);
  const SlotMask right = derived_.slots & driverViewports_.known() & driverScissors_.known();
  // Always, since the lanes start from it.
  const DerivedSlot slotZero = derive(0);
  put(0, slotZero);
  for (SlotMask due = firstSlots(slots) & ~right & ~SlotMask{1}; due != 0; due &= due - 1) {
    const auto slot = static_cast<uint32_t>(std::countr_zero(due));
    if (state.viewports.has(slot)) {
      put(slot, derive(slot));
    } else {
      put(slot, servingSlot(rules.profile, state, slot) == 0 ? slotZero : DerivedSlot{});
    }
  }
  derived_.slots = right | firstSlots(slots);
  driverViewports_.send(handle_, slots);
  driverScissors_.send(handle_, slots);
  return slotZero;
}

void Recorder::watchSlot(const char* command, const Target& target, const DerivedSlot& derived, uint32_t slot) {
  if (const Fit fit = derived.placement.fit; fit != Fit::Exact) {
    report(fit == Fit::OverLimit ? MessageId::ViewportOverLimit : MessageId::NegativeHeightUnsupported, command, [&] {
      return "slot " + std::to_string(slot) + " is " + describeSlot(drawState().viewports, slot) + " and becomes " +
             describe(derived.placement.viewport);
    });
  }
  if (scissorPassesTarget(device_.rules.profile, target, derived.scissor) && drawState().scissors.has(slot)) {
    reportScissorPastTarget(command, target, derived.scissor);
  }
  if (continuation_.active) continuation_.reach = unite(continuation_.reach, derived.visible());
}

void Recorder::reportScissorPastTarget(const char* command, const Target& target, const Box& scissor) const {
  report(MessageId::ScissorPastTarget, command,
         [&] { return "the scissor is " + describe(scissor) + ", and the target " + describe(boxOf(target.size)); });
}

}  // namespace rectify
