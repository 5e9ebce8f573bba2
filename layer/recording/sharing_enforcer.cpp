#include "recording/sharing_enforcer.h"

namespace rectify {

void SharingEnforcer::begin(const Continuation& continuation) {
  Enforcer::begin(continuation);
  pipelineIsDisturbed_ = hasGraph_ = false;
  const bool inherits = device_.traits.inheritsAllState;
  if (inherits) binding_ = Binding::unknown();
  // Where each pass starts with the whole target, a primary has no use for what an earlier one left.
  const bool inheritsArrays = inherits && (isSecondary() || !rules().profile.defaultsToWholeTarget);
  setInherited(inheritsArrays, inheritsArrays);
}

// What this buffer set serves those that run after it, and what it did not must stay as it is.
void SharingEnforcer::end() {
  Enforcer::end();
  const bool isInherited =
      device_.traits.inheritsAllState || (device_.traits.inheritsViewports && continuation_.active());
  const SlotState& live = stored_.live();
  if (!isInherited || (live.viewports.set | live.scissors.set) == 0) return;
  setInherited(live.viewports.set == 0, live.scissors.set == 0);
  publish("vkEndCommandBuffer", pass_.target);
}

// In a subpass of secondaries alone, nothing can be set once it runs.
void SharingEnforcer::prepareSubpass(const char* command, const Pass& pass) {
  if (secondariesInherit() && pass.takesSecondaries && !pass.takesInlineCommands) publish(command, pass.target);
}

void SharingEnforcer::executeSecondaries(std::span<const VkCommandBuffer> secondaries) {
  if (secondariesInherit() && pass_.takesInlineCommands) publish("vkCmdExecuteCommands", pass_.target);
  Enforcer::executeSecondaries(secondaries);
  pipelineIsDisturbed_ = hasGraph_ = false;
  if (!device_.traits.inheritsAllState) return;

  // With that feature, what a secondary sets comes back.
  binding_ = Binding::unknown();
  for (VkCommandBuffer handle : secondaries) {
    const Recorder& secondary = recorderOf(handle);
    const SlotState& left = secondary.stored().live();
    const auto parts = (left.viewports.set != 0 ? kViewportsPart : 0) | (left.scissors.set != 0 ? kScissorsPart : 0);
    const Change change = stored_.apply(static_cast<StateParts>(parts), left);
    continuation_.noteChange(change);
    setInherited(slots_.viewports.isInherited && !change.givesViewports,
                 slots_.scissors.isInherited && !change.givesScissors);
  }
}

void SharingEnforcer::finishExecution() { sync("vkCmdExecuteCommands"); }

void SharingEnforcer::bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) {
  pipeline_ = pipeline;
  pipelineIsDisturbed_ = false;
  // In Vulkan too, a static array ends the inherited one.
  setInherited(slots_.viewports.isInherited && !facts->hasStaticViewports,
               slots_.scissors.isInherited && !facts->hasStaticScissors);
  Enforcer::bindPipeline(facts, pipeline);
}

void SharingEnforcer::bindExecutionGraph() {
  hasGraph_ = true;
  // Its nodes may have static arrays.
  forgetDriverCopy();
  sync("vkCmdBindPipeline");
}

void SharingEnforcer::noteChange(const char* command, const Change& change) {
  setInherited(slots_.viewports.isInherited && !change.givesViewports,
               slots_.scissors.isInherited && !change.givesScissors);
  Enforcer::noteChange(command, change);
}

void SharingEnforcer::setInherited(bool viewports, bool scissors) {
  const auto assign = [](auto& own, bool isInherited) {
    if (std::exchange(own.isInherited, isInherited) != isInherited) own.forget();
  };
  assign(slots_.viewports, viewports);
  assign(slots_.scissors, scissors);
}

void SharingEnforcer::sendForNextDraw(const char* command) {
  if (!pass_.takesInlineCommands || continuation_.inheritsViewports() || binding_.hasForeignPipeline())
    return Enforcer::sendForNextDraw(command);
  const PipelineFacts* facts = binding_.facts();
  const bool isUnknown = facts == &kUnknownPipeline;
  if (std::exchange(pipelineIsDisturbed_, false) && !binding_.hasShaderObjects()) {
    next().CmdBindPipeline(handle_, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
  }
  const bool inheritsViewports = slots_.viewports.isInherited;
  if (!hasGraph_ && !isUnknown && !inheritsViewports && !slots_.scissors.isInherited)
    return Enforcer::sendForNextDraw(command);

  Demand demand = facts != nullptr ? demandOfBinding() : Demand{};
  demand.spills = (demand.spills || hasGraph_) && !inheritsViewports;
  demand.viewportsMayFollow = inheritsViewports;
  if (isUnknown) demand.form = formForOthers();
  if (hasGraph_ && demand.form == Demand::Form::WithCount) demand.form = Demand::Form::Both;
  sendAllSlots(command, demand, pass_.target);
}

// Shader objects need a count, and pipelines must not be given one after they are bound.
Demand::Form SharingEnforcer::formForOthers() const {
  if (!device_.traits.shaderObjects) return Demand::Form::WithoutCount;
  if (binding_.hasShaderObjects() || !device_.traits.inheritsAllState) return Demand::Form::Both;
  return binding_.facts() == &kUnknownPipeline && lastCallHadCount_ ? Demand::Form::Both : Demand::Form::WithoutCount;
}

// Without the viewport's box where it can be left out, since another buffer may replace the viewport alone.
void SharingEnforcer::publish(const char* command, const Target& target) {
  if (continuation_.inheritsViewports()) return;
  const Demand::Form form = formForOthers();
  const bool hasViewports =
      stored_.live().viewports.set != 0 || (rules().profile.defaultsToWholeTarget && target.sizeIsKnown());
  sendAllSlots(command, {.form = form, .viewportsMayFollow = !hasViewports || slots_.viewports.isInherited}, target);
  const PipelineFacts* facts = binding_.facts();
  pipelineIsDisturbed_ |= form == Demand::Form::Both && facts != nullptr && facts != &kUnknownPipeline;
}

std::unique_ptr<Enforcer> makeEnforcer(Device& device, VkCommandBuffer handle, Level level) {
  return device.traits.sharesArrays() ? std::make_unique<SharingEnforcer>(device, handle, level)
                                      : std::make_unique<Enforcer>(device, handle, level);
}

}  // namespace rectify
