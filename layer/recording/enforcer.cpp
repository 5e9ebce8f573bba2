#include "recording/enforcer.h"

#include "messages/describe.h"
#include "semantics/check.h"
#include "vk/chain.h"

namespace rectify {

Enforcer::Enforcer(Device& device, VkCommandBuffer handle, bool isSecondary)
    : Recorder(device, handle, isSecondary),
      viewports_{{device.next.CmdSetViewport, device.next.CmdSetViewportWithCount}},
      scissors_{{device.next.CmdSetScissor, device.next.CmdSetScissorWithCount}} {}

void Enforcer::begin(const Continuation& continuation) {
  Recorder::begin(continuation);
  lastCallSetViewports_.reset();
  plainScissors_ = PlainScissors(quietScissorBounds(rules().profile, pass_.target));
}

void Enforcer::end() {
  if (continuation_.active()) reportScissorCount("vkEndCommandBuffer");
  Recorder::end();
}

// A secondary that inherits the arrays gets those that the driver holds, and they cannot be set once its subpass runs.
void Enforcer::prepareSubpass(const char* command, const Pass& pass) {
  if (!device_.traits.inheritsViewports || !pass.takesSecondaries) return;
  closeFastPaths();
  outdate(kAllSlots, kAllSlots);
  adopt({.slots = rules().limits.slots, .spills = true});
  send(command, pass.target);
}

void Enforcer::beginSubpass(const char* command, const Pass& pass) {
  Recorder::beginSubpass(command, pass);
  plainScissors_ = PlainScissors(quietScissorBounds(rules().profile, pass.target));
  outdate(kAllSlots, kAllSlots);
  // Under dynamic rendering Vulkan keeps the state, but sending it again is harmless where drivers differ.
  if (pass.isMultiview) forgetDriverCopy();
  sync(command);
}

void Enforcer::endPass(const char* command) {
  closeFastPaths();
  reportScissorCount(command);
  Recorder::endPass(command);
}

void Enforcer::bindPipeline(const PipelineFacts* facts, VkPipeline /*pipeline*/) {
  constexpr const char* kCommand = "vkCmdBindPipeline";
  binding_.bindPipeline(facts);
  if (continuation_.inheritsViewports() && (facts->hasStaticViewports || facts->hasStaticScissors)) {
    report(MessageId::InheritedStateFixed, kCommand, [] { return std::string("the pipeline has static ones"); });
  }
  sync(kCommand);
}

void Enforcer::finishGeneratedCommands(const char* command) {
  forgetDriverCopy();
  sync(command);
}

void Enforcer::changeDeviceMask() {
  closeFastPaths();
  viewports_.mustBeSent = true;
  scissors_.mustBeSent = true;
}

void Enforcer::loseDriverState() {
  Recorder::loseDriverState();
  closeFastPaths();
  forgetDriverCopy();
}

void Enforcer::clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                                const VkClearRect* rects) {
  const Box bounds = clearBounds(rules(), drawState(), pass_.target);
  // Longer lists go in several calls, since recording allocates nothing.
  std::array<VkClearRect, 32> batch;
  uint32_t count = 0;
  const auto flush = [&] {
    if (count != 0 && attachmentCount != 0 && attachments != nullptr) {
      next().CmdClearAttachments(handle_, attachmentCount, attachments, count, batch.data());
    }
    count = 0;
  };
  for (const VkClearRect& rect : spanOf(rects, rectCount)) {
    const Box box = intersect(boxOf(rect.rect), bounds);
    if (box.empty() || rect.layerCount == 0) continue;
    continuation_.widenReach(box);
    batch[count++] = {rectOf(box), rect.baseArrayLayer, rect.layerCount};
    if (count == batch.size()) flush();
  }
  flush();
}

template <typename T>
void Enforcer::store(const SetCall<T>& call) {
  const char* command = call.command();
  if (!admit(command, call.first, call.count, call.values)) return;
  if (rules().profile.oneScissorServesAll && stored_.blockBeingRecorded() == nullptr &&
      std::exchange(lastCallSetViewports_, kIsViewport<T>) == kIsViewport<T>) {
    reportScissorCount(command);
  }
  follow(command, stored_.set(rules(), call.first, std::span(call.values, call.count)));
}

void Enforcer::set(const SetCall<VkViewport>& call) { store(call); }
void Enforcer::set(const SetCall<VkRect2D>& call) { store(call); }

void Enforcer::followApiCall(const char* command, const Change& change) {
  lastCallSetViewports_.reset();
  follow(command, change);
}

void Enforcer::follow(const char* command, const Change& change) {
  if (change.givesViewports && std::exchange(viewports_.mustBeSent, false)) viewports_.forget();
  if (change.givesScissors && std::exchange(scissors_.mustBeSent, false)) scissors_.forget();
  continuation_.noteChange(change);
  if (continuation_.inheritsViewports() && (change.givesViewports || change.givesScissors)) {
    report(MessageId::InheritedStateFixed, command, [] { return std::string("the call sets one of them"); });
  }
  outdate(change.viewports, change.scissors);
  sync(command);
}

template <typename T>
void Enforcer::deriveAfterQuickSet(SlotMask changed) {
  array<T>().stale |= withDependentSlots(rules().profile, changed);
  const SlotMask boxed = boxed_;
  send(SetCall<T>{SetterForm::Plain}.command(), pass_.target);
  if (boxed_ != boxed) openFastPaths(drawState());
}

template void Enforcer::deriveAfterQuickSet<VkViewport>(SlotMask);
template void Enforcer::deriveAfterQuickSet<VkRect2D>(SlotMask);

void Enforcer::outdate(SlotMask viewports, SlotMask scissors) {
  viewports_.stale |= withDependentSlots(rules().profile, viewports);
  scissors_.stale |= withDependentSlots(rules().profile, scissors);
}

void Enforcer::forgetDriverCopy() {
  viewports_.forget();
  scissors_.forget();
}

void Enforcer::closeFastPaths() {
  pipelineInStep_ = nullptr;
  viewports_.quickLength = 0;
  scissors_.quickLength = 0;
}

// Nothing is sent until a draw could follow: the render area and the pipeline both decide what is right.
void Enforcer::sync(const char* command) {
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr || !pass_.takesInlineCommands || continuation_.inheritsViewports()) return closeFastPaths();

  adopt({.staticState = facts->hasStaticViewports || facts->hasStaticScissors ? facts : nullptr,
         .slots = facts->shaders.usesAllSlots ? rules().limits.slots : 1,
         .spills = binding_.spill() != Spill::Never,
         .withCount = binding_.hasShaderObjects()});
  if (demand_.withCount || ((viewports_.stale | scissors_.stale) & firstSlots(demand_.slots)) != 0) {
    send(command, pass_.target);
  }
  pipelineInStep_ = demand_.withCount ? nullptr : facts;
  openFastPaths(drawState());
}

[[gnu::always_inline]] inline void Enforcer::adopt(const Demand& demand) {
  if (demand.withCount != demand_.withCount) forgetDriverCopy();
  if (demand.staticState != demand_.staticState) outdate(kAllSlots, kAllSlots);
  if (demand.spills != demand_.spills) viewports_.stale = kAllSlots;
  demand_ = demand;
}

void Enforcer::send(const char* command, const Target& target) {
  const DrawState state = drawState();
  const SlotMask inUse = firstSlots(demand_.slots);
  const SlotMask viewports = viewports_.stale & inUse;
  if (viewports != 0) placeViewports(command, state, target, viewports);
  const SlotMask scissors = scissors_.stale & inUse;
  if (scissors != 0) cutScissors(command, state, target, scissors);
  if (continuation_.active()) {
    continuation_.noteNeeds(rules().profile, state);
    continuation_.widenReach(rules(), state, viewports | scissors);
  }

  if (demand_.withCount) {
    viewports_.driver.sendWithCount(handle_, demand_.slots);
    scissors_.driver.sendWithCount(handle_, demand_.slots);
  } else {
    viewports_.driver.send(handle_);
    scissors_.driver.send(handle_);
  }
}

[[gnu::always_inline]] inline void Enforcer::placeViewports(const char* command, const DrawState& state,
                                                            const Target& target, SlotMask slots) {
  viewports_.stale &= ~slots;
  boxed_ &= ~slots;
  forEachSlot(slots, [&](uint32_t slot) {
    const auto [placement, clip] = placeSlot(rules(), state, target, demand_.spills, slot);
    viewports_.driver.put(slot, placement.viewport);
    if (demand_.spills || !placement.clipsToBox) boxed_ |= SlotMask{1} << slot;
    if (const ShortBox now(clip.empty() ? Box{} : clip); std::exchange(clips_[slot], now) != now) {
      scissors_.stale |= SlotMask{1} << slot;
    }
    if (placement.fit != Fit::Exact) [[unlikely]]
      reportMisfit(command, target, slot);
  });
}

[[gnu::always_inline]] inline void Enforcer::cutScissors(const char* command, const DrawState& state,
                                                         const Target& target, SlotMask slots) {
  scissors_.stale &= ~slots;
  forEachSlot(slots, [&](uint32_t slot) {
    const Box scissor = scissorOfSlot(rules().profile, state, slot);
    scissors_.driver.put(slot, cutScissor(scissor, clips_[slot].box()));
    if (scissorPassesTarget(rules().profile, target, scissor) && state.scissors.has(slot)) [[unlikely]]
      reportScissorPastTarget(command, target, slot);
  });
}

[[gnu::always_inline]] inline void Enforcer::openFastPaths(const DrawState& state) {
  const Profile& profile = rules().profile;
  const SlotState& live = stored_.live();
  // The general path must see each call that has more to it than its values.
  const bool hasMoreToIt = stored_.blockBeingRecorded() != nullptr || viewports_.mustBeSent || scissors_.mustBeSent ||
                           scissorCountMismatches(profile, state);
  const auto open = [&](auto& own, const auto& stored, bool isInForce) {
    own.quickLength = hasMoreToIt || stored.set > firstSlots(rules().limits.slots) ? 0 : stored.gaplessLength();
    const bool hasCopies = profile.missingViewportUsesSlotZero;
    const SlotMask touched = hasCopies ? firstSlots(demand_.slots) : stored.set;
    const bool isPassedOn =
        isInForce && own.quickLength <= demand_.slots && (boxed_ & touched) == 0 && !continuation_.active();
    own.delivery = !isPassedOn ? Delivery::Derived : (hasCopies ? Delivery::WithCopies : Delivery::AsItIs);
  };
  open(viewports_, live.viewports, &state.viewports == &live.viewports);
  open(scissors_, live.scissors, &state.scissors == &live.scissors && scissorTestIsOn(profile, state));
  if (live.scissors.packedEdges != 0) scissors_.quickLength = 0;
}

void Enforcer::reportMisfit(const char* command, const Target& target, uint32_t slot) const {
  const Placement placement = deriveSlot(rules(), drawState(), target, slot).placement;
  const bool isUnflipped = placement.fit == Fit::Unflipped;
  report(isUnflipped ? MessageId::NegativeHeightUnsupported : MessageId::ViewportOverLimit, command, [&] {
    return "slot " + std::to_string(slot) + " is " + describeSlot(drawState().viewports, slot) + " and becomes " +
           describe(placement.viewport);
  });
}

void Enforcer::reportScissorPastTarget(const char* command, const Target& target, uint32_t slot) const {
  report(MessageId::ScissorPastTarget, command, [&] {
    return "the scissor is " + describe(scissorOfSlot(rules().profile, drawState(), slot)) + ", and the target " +
           describe(boxOf(target.size));
  });
}

// The counts also differ for a moment between the two calls that change both, so with no hook on draws, a mismatch is
// only certain once the same array is set again or the pass ends.
void Enforcer::reportScissorCount(const char* command) const {
  const DrawState state = drawState();
  if (!scissorCountMismatches(rules().profile, state)) return;
  report(MessageId::ScissorCountMismatch, command, [&] {
    return std::to_string(state.scissors.length()) + " scissors for " + std::to_string(state.viewports.length()) +
           " viewports";
  });
}

}  // namespace rectify
