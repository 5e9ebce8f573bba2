#include "recording/enforcer.h"

#include "messages/describe.h"
#include "semantics/check.h"
#include "vk/chain.h"

namespace rectify {
namespace {

// For viewports that another command buffer may yet set. They draw nothing, and leave the scissors as they are.
constexpr ViewportArray kFarViewports = [] {
  ViewportArray array{.set = kAllSlots};
  array.items.fill({-2048, -2048, 1, 1, 0, 1});
  return array;
}();

}  // namespace

Enforcer::Enforcer(Device& device, VkCommandBuffer handle, Level level)
    : Recorder(device, handle, level),
      viewports_{{device.next.CmdSetViewport, device.next.CmdSetViewportWithCount}},
      scissors_{{device.next.CmdSetScissor, device.next.CmdSetScissorWithCount}} {}

void Enforcer::begin(const Continuation& continuation) {
  Recorder::begin(continuation);
  lastCallSetViewports_.reset();
  adoptRulesAndPass();
}

void Enforcer::adoptRulesAndPass() {
  hasCopies_ = rules().profile.missingViewportUsesSlotZero;
  flipsY_ = rules().options.flipY;
  plainScissors_ = PlainScissors(quietScissorBounds(rules().profile, pass_.target));
}

void Enforcer::end() {
  if (continuation_.active()) reportScissorCount("vkEndCommandBuffer");
  Recorder::end();
}

void Enforcer::beginSubpass(const char* command, const Pass& pass) {
  Recorder::beginSubpass(command, pass);
  adoptRulesAndPass();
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
  // The pipeline's count replaces a dynamic one at once, even where nothing can be sent.
  if (demand_.form != Form::Plain) adopt({demand_.staticState, demand_.spills, Form::Plain});
  if (continuation_.inheritsViewports() && facts->hasStaticArrays()) {
    report(MessageId::InheritedStateFixed, kCommand, [] { return std::string("the pipeline has static ones"); });
  }
  if (device_.traits.clampsDepth) depthClip_.follow(device_, handle_, binding_);
  sync(kCommand);
}

void Enforcer::followShaders(const char* command) {
  if (device_.traits.clampsDepth) depthClip_.follow(device_, handle_, binding_);
  sync(command);
}

// Preprocessed commands must run with the very state that was preprocessed, and that can be anywhere and at any time.
// So both get a state that depends on no pass.
void Enforcer::prepareSnapshot(const char* command) {
  const bool isInPassOfSecondaries = pass_.takesSecondaries && !pass_.takesInlineCommands;
  if (binding_.facts() == nullptr || isInPassOfSecondaries || continuation_.inheritsViewports()) return;
  Demand demand = demandOfBinding();
  demand.spills = true;
  sendAllSlots(command, demand, {});
}

void Enforcer::prepareGeneratedCommands(const char* command, bool needSnapshot) {
  // Outside a pass, the commands are dispatches.
  if (!needSnapshot || !pass_.takesInlineCommands) return;
  prepareSnapshot(command);
  forEachSlot(slotsInUse_, [&](uint32_t slot) {
    const Box wanted = deriveSlot(rules(), drawState(), pass_.target, slot).visible();
    const Box sent = deriveSlot(rules(), drawState(), {}, slot).visible();
    const auto words = [&] {
      return "slot " + std::to_string(slot) + " covers " + describe(sent) + " in place of " + describe(wanted);
    };
    if (!contains(sent, wanted)) {
      report(MessageId::PreprocessedState, command, words);
    } else if (!samePixels(sent, wanted)) {
      suspect(MessageId::PreprocessedState, command, words);
    }
  });
}

void Enforcer::finishGeneratedCommands(const char* command) {
  forgetDriverCopy();
  sync(command);
}

Box Enforcer::widenedByNextDraw(Box reach) const {
  if (binding_.facts() == nullptr) return reach;
  const bool staysInViewport = binding_.spill() == Spill::Never;
  forEachSlot(slotsInUse_, [&](uint32_t slot) {
    const Box scissor = boxOf(scissors_.driver[slot]);
    if (contains(reach, scissor)) return;
    reach =
        unite(reach, staysInViewport ? intersect(scissor, enclosingBoxOf(fieldsOf(viewports_.driver[slot]))) : scissor);
  });
  return reach;
}

void Enforcer::changeDeviceMask() {
  closeFastPaths();
  viewports_.mustBeSent = true;
  scissors_.mustBeSent = true;
}

void Enforcer::loseDriverState() {
  Recorder::loseDriverState();
  depthClip_ = {};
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
    continuation_.noteClear(box);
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

[[gnu::noinline]] void Enforcer::set(const SetCall<VkViewport>& call) { store(call); }
void Enforcer::set(const SetCall<VkRect2D>& call) { store(call); }

void Enforcer::followApiCall(const char* command, const Change& change) {
  lastCallSetViewports_.reset();
  adoptRulesAndPass();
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
  closeFastPaths();
  sync(command);
}

// Gives the slots that this outdates.
template <typename T>
SlotMask Enforcer::storeValues(SlotRange range, const T* values) {
  forEachSlot(range.mask(), [&](uint32_t slot) {
    copyWith(stored_.liveValues<T>()[slot], values[slot], leadingWordsOf<Words>(values[slot]));
  });
  const SlotMask outdated = withDependentSlots(rules().profile, range.mask());
  array<T>().stale |= outdated;
  return outdated | range.mask();
}

// These two take over from the fast path where a rule may change a value. The shape of the state is as it was, so only
// the slots that the call changed are derived. Each has its body twice, so that the compiler can unroll it for one
// slot.
[[gnu::flatten]] void Enforcer::setValues(size_t first, size_t end, const VkViewport* values) {
  const auto derive = [&](SlotRange range, SlotMask inUse) {
    for (size_t slot = range.first; slot != range.end; ++slot) {
      if (faultOf(rules(), values[slot])) [[unlikely]]
        return set({SetterForm::Plain, 0, viewports_.quickLength, values});
    }
    const SlotMask due = storeValues(range, values) & inUse;
    send("vkCmdSetViewport", pass_.target, due, due);
    findPassableSlots();
  };
  end == 1 && slotCount_ == 1 ? derive({0, 1}, 1) : derive({first, end}, slotsInUse_);
}

[[gnu::flatten]] void Enforcer::setValues(size_t first, size_t end, const VkRect2D* values) {
  const auto derive = [&](SlotRange range, SlotMask inUse) {
    cutScissors("vkCmdSetScissor", stateToSend(), pass_.target, storeValues(range, values) & inUse);
    flush(scissors_);
  };
  end == 1 && slotCount_ == 1 ? derive({0, 1}, 1) : derive({first, end}, slotsInUse_);
}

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
  fastPathsAreOpen_ = false;
  viewports_.quickLength = 0;
  scissors_.quickLength = 0;
}

// Nothing is sent until a draw could follow: the render area and the pipeline both decide what is right.
[[gnu::flatten]] void Enforcer::sync(const char* command) {
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr || !pass_.takesInlineCommands || continuation_.inheritsViewports()) return closeFastPaths();

  const Demand demand = demandOfBinding();
  const bool withCount = demand.form != Form::Plain;
  // Lowering a dynamic count would send both arrays again, at each switch between shaders.
  const bool keepsCount = withCount && !device_.traits.forbidsSpareSlots;
  useSlots(std::max(slotsOf(*facts), keepsCount ? viewports_.driver.dynamicCount() : 1));
  if (demand != demand_) adopt(demand);
  if (((viewports_.stale | scissors_.stale) & slotsInUse_) != 0) {
    send(command, pass_.target);
  } else if (withCount) {
    flush(viewports_);
    flush(scissors_);
  }
  if (continuation_.active() && !binding_.discardsPrimitives()) continuation_.noteNeeds(rules().profile, stateToSend());
  if (!fastPathsAreOpen_) openFastPaths();
  findPassableSlots();
  pipelineInStep_ = withCount ? nullptr : facts;
}

Enforcer::Demand Enforcer::demandOfBinding() const {
  const PipelineFacts* facts = binding_.facts();
  return {facts->hasStaticArrays() ? facts : nullptr, binding_.spill() != Spill::Never && !rules().arePlainVulkan(),
          binding_.hasShaderObjects() ? Form::WithCount : Form::Plain};
}

void Enforcer::sendAllSlots(const char* command, const Demand& demand, const Target& target) {
  adopt(demand);
  const PipelineFacts* facts = binding_.facts();
  const bool countIsLimited = demand.form == Form::WithCount && device_.traits.forbidsSpareSlots;
  useSlots(countIsLimited && facts != nullptr ? slotsOf(*facts) : rules().limits.slots);
  outdate(kAllSlots, kAllSlots);
  send(command, target);
  // The target may not be that of the next draw.
  outdate(kAllSlots, kAllSlots);
  closeFastPaths();
}

inline DrawState Enforcer::stateToSend() const {
  const PipelineFacts& fixed = demand_.staticState != nullptr ? *demand_.staticState : kOrdinaryPipeline;
  const SlotState& live = stored_.live();
  const ViewportArray& viewports = demand_.viewportsMayFollow ? kFarViewports : live.viewports;
  return {fixed.holdsViewports(rules()) ? fixed.staticViewports : viewports,
          fixed.hasStaticScissors ? fixed.staticScissors : live.scissors, live.scissorTest};
}

[[gnu::noinline]] void Enforcer::adopt(const Demand& demand) {
  if (demand.form != demand_.form) forgetDriverCopy();
  if (demand.spills != demand_.spills) viewports_.stale = kAllSlots;
  if (demand.staticState != demand_.staticState || demand.viewportsMayFollow != demand_.viewportsMayFollow) {
    outdate(kAllSlots, kAllSlots);
    closeFastPaths();
  }
  demand_ = demand;
}

template <typename T>
inline void Enforcer::flush(Array<T>& array) {
  if (array.isInherited) return;
  if (demand_.form == Form::Plain) return array.driver.send(handle_);
  array.driver.sendWithCount(handle_, slotCount_, demand_.form == Form::Both);
}

[[gnu::flatten, gnu::noinline]] void Enforcer::send(const char* command, const Target& target) {
  const SlotMask viewports = viewports_.stale & slotsInUse_;
  send(command, target, viewports, viewports | (scissors_.stale & slotsInUse_));
}

// `scissors` includes `viewports`, since a scissor may be cut to its viewport.
inline void Enforcer::send(const char* command, const Target& target, SlotMask viewports, SlotMask scissors) {
  const DrawState state = stateToSend();
  placeViewports(command, state, target, viewports);
  flush(viewports_);
  cutScissors(command, state, target, scissors);
  flush(scissors_);
}

[[gnu::always_inline]] inline void Enforcer::placeViewports(const char* command, const DrawState& state,
                                                            const Target& target, SlotMask slots) {
  viewports_.stale &= ~slots;
  boxed_ &= ~slots;
  forEachSlot(slots, [&](uint32_t slot) {
    const PlacedSlot placed = placeSlot(rules(), state, target, demand_.spills, slot);
    const Placement& placement = placed.placement;
    viewports_.driver.put(slot, placement.viewport);
    if (demand_.spills || !placement.clipsToBox) boxed_ |= SlotMask{1} << slot;
    clips_[slot] = ShortBox(placed.clip);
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
  if (continuation_.watchesReach()) continuation_.noteDraws(rules(), state, slots);
}

[[gnu::noinline]] void Enforcer::openFastPaths() {
  const Profile& profile = rules().profile;
  const DrawState state = drawState();
  const SlotState& live = stored_.live();
  fastPathsAreOpen_ = true;
  // The general path must see each call that has more to it than its values.
  if (stored_.blockBeingRecorded() != nullptr || viewports_.mustBeSent || scissors_.mustBeSent ||
      scissorCountMismatches(profile, state)) {
    return;
  }
  const auto lengthOf = [&](const auto& stored, const auto& inForce) {
    return &stored == &inForce && stored.length() <= rules().limits.slots ? stored.gaplessLength() : 0;
  };
  viewports_.quickLength = lengthOf(live.viewports, state.viewports);
  if (scissorTestIsOn(profile, state) && live.scissors.packedEdges == 0) {
    scissors_.quickLength = lengthOf(live.scissors, state.scissors);
  }
}

[[gnu::noinline]] void Enforcer::reportMisfit(const char* command, const Target& target, uint32_t slot) const {
  const Placement placement = deriveSlot(rules(), drawState(), target, slot).placement;
  const bool isUnflipped = placement.fit == Fit::Unflipped;
  report(isUnflipped ? MessageId::NegativeHeightUnsupported : MessageId::ViewportOverLimit, command, [&] {
    return "slot " + std::to_string(slot) + " is " + describeSlot(drawState().viewports, slot) + " and becomes " +
           describe(placement.viewport);
  });
}

[[gnu::noinline]] void Enforcer::reportScissorPastTarget(const char* command, const Target& target,
                                                         uint32_t slot) const {
  suspect(MessageId::ScissorPastTarget, command, [&] {
    return "the scissor is " + describe(scissorOfSlot(rules().profile, drawState(), slot)) + ", and the target " +
           describe(boxOf(target.size));
  });
}

// The counts also differ for a moment between the two calls that change both, so with no hook on draws, a mismatch is
// only certain once the same array is set again or the pass ends.
void Enforcer::reportScissorCount(const char* command) const {
  const DrawState state = drawState();
  if (!scissorCountMismatches(rules().profile, state)) return;
  suspect(MessageId::ScissorCountMismatch, command, [&] {
    return std::to_string(state.scissors.length()) + " scissors for " + std::to_string(state.viewports.length()) +
           " viewports";
  });
}

}  // namespace rectify
