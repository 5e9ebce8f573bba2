#include "recording/enforcer.h"

#include "recording/clears.h"
#include "recording/foreign_pipeline.h"
#include "recording/slot_messages.h"
#include "semantics/check.h"
#include "vk/chain.h"

namespace rectify {

void Enforcer::begin(const Continuation& continuation) {
  Recorder::begin(continuation);
  lastCallSetViewports_.reset();
  devices_ = {};
  ranOnNoDevice_ = lastCallHadCount_ = false;
  adoptRulesAndPass();
}

void Enforcer::adoptRulesAndPass() {
  const Profile& profile = rules().profile;
  fast_.plainScissors = PlainScissors(quietScissorBounds(profile, pass_.target));
  fast_.area = ShortBox(pass_.target.area).packed();
  fast_.hasCopies = profile.missingViewportUsesSlotZero;
}

void Enforcer::end() {
  fast_.close();
  if (continuation_.active()) reportScissorCount(*this, "vkEndCommandBuffer");
  Recorder::end();
}

void Enforcer::beginSubpass(const char* command, const Pass& pass) {
  Recorder::beginSubpass(command, pass);
  adoptRulesAndPass();
  slots_.outdate(rules().profile, kAllSlots, kAllSlots);
  // Under dynamic rendering Vulkan keeps the state, but sending it again is harmless where drivers differ.
  if (pass.isMultiview) slots_.forget();
  sync(command);
}

void Enforcer::endPass(const char* command) {
  fast_.close();
  reportScissorCount(*this, command);
  Recorder::endPass(command);
}

void Enforcer::prepareForeignPipeline(const PipelineFacts& facts, VkPipeline pipeline) {
  // Older drivers skip a second bind of one pipeline, so what is set between the two would replace its static arrays.
  const bool isBound = std::exchange(foreignPipeline_, pipeline) == pipeline && binding_.hasForeignPipeline() &&
                       progress_ == Progress::Recording;
  if (!isBound && !continuation_.inheritsViewports()) prepareForForeignPipeline(*this, facts, lastCallHadCount_);
}

void Enforcer::bindPipeline(const PipelineFacts* facts, VkPipeline /*pipeline*/) {
  constexpr const char* kCommand = "vkCmdBindPipeline";
  binding_.bindPipeline(facts);
  // The pipeline's count replaces a dynamic one at once, even where nothing can be sent.
  const Demand& before = slots_.demand();
  if (before.form != Demand::Form::Plain) adopt({before.staticState, before.spills, Demand::Form::Plain});
  if (facts->isForeign) reportForeignBinding();
  if (continuation_.inheritsViewports() && facts->hasStaticArrays()) {
    reportInheritedState(*this, kCommand, "the pipeline has static ones");
  }
  if (device_.traits.clampsDepth) depthClip_.follow(device_, handle_, binding_);
  sync(kCommand);
}

void Enforcer::followShaders(const char* command) {
  if (device_.traits.clampsDepth) depthClip_.follow(device_, handle_, binding_);
  // Open paths mean that the driver is in step with the demand, and a dynamic count is not lowered.
  const PipelineFacts* facts = binding_.facts();
  if (fast_.areOpen && facts != nullptr && slotsOf(*facts) <= slots_.count() && !device_.traits.forbidsSpareSlots &&
      !continuation_.active() && demandOfBinding() == slots_.demand()) {
    return;
  }
  sync(command);
}

SlotMask Enforcer::sendStateOfNoPass(const char* command) {
  const bool isInPassOfSecondaries = pass_.takesSecondaries && !pass_.takesInlineCommands;
  if (binding_.facts() == nullptr || isInPassOfSecondaries || continuation_.inheritsViewports()) return 0;
  Demand demand = demandOfBinding();
  demand.spills = true;
  sendAllSlots(command, demand, {});
  return slots_.inUse();
}

Box Enforcer::widenedByNextDraw(Box reach) const {
  return binding_.facts() != nullptr ? slots_.widenedByDraw(reach, binding_.spill() == Spill::Never) : reach;
}

void Enforcer::setDeviceMask(uint32_t mask) {
  devices_.current = mask & devices_.limit;
  ranOnNoDevice_ |= devices_.current == 0;
  if (devices_.current != 0 || level_ != Level::Copy) next().CmdSetDeviceMask(handle_, devices_.current);
  fast_.close();
  slots_.viewports.mustBeSent = slots_.scissors.mustBeSent = true;
}

void Enforcer::limitDevices(uint32_t mask) { devices_.current = devices_.limit = mask & device_.traits.allDevices; }

DeviceMask Enforcer::enterDevices(uint32_t mask) {
  const DeviceMask outer = devices_;
  devices_.limit = outer.current & mask;
  if (devices_.limit != outer.current) setDeviceMask(mask);
  return outer;
}

void Enforcer::leaveDevices(const DeviceMask& outer) {
  devices_.limit = outer.limit;
  if (devices_.current != outer.current) setDeviceMask(outer.current);
  // The other devices missed what was sent meanwhile.
  if (!device_.traits.isGroup()) return;
  slots_.forget();
  fast_.close();
}

void Enforcer::loseDriverState() {
  Recorder::loseDriverState();
  // A secondary may have left another dialect.
  fast_.hasCopies = rules().profile.missingViewportUsesSlotZero;
  depthClip_ = {};
  fast_.close();
  slots_.forget();
}

void Enforcer::clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                                const VkClearRect* rects) {
  const Box bounds = clearBounds(rules(), drawState(), pass_.target);
  continuation_.noteClear(
      sendClears(next(), handle_, spanOf(attachments, attachmentCount), spanOf(rects, rectCount), bounds));
}

template <typename T>
void Enforcer::store(const SetCall<T>& call) {
  const char* command = call.command();
  if (!admit(command, call.first, call.count, call.values)) return;
  lastCallHadCount_ = call.form == SetterForm::WithCount;
  if (rules().profile.oneScissorServesAll && stored_.blockBeingRecorded() == nullptr &&
      std::exchange(lastCallSetViewports_, kIsViewport<T>) == kIsViewport<T>) {
    reportScissorCount(*this, command);
  }
  follow(command, stored_.set(rules(), call.first, std::span(call.values, call.count)));
}

void Enforcer::set(const SetCall<VkViewport>& call) { store(call); }
void Enforcer::set(const SetCall<VkRect2D>& call) { store(call); }

void Enforcer::followApiCall(const char* command, const Change& change) {
  lastCallSetViewports_.reset();
  adoptRulesAndPass();
  follow(command, change);
}

void Enforcer::follow(const char* command, const Change& change) {
  if (change.givesViewports && std::exchange(slots_.viewports.mustBeSent, false)) slots_.viewports.forget();
  if (change.givesScissors && std::exchange(slots_.scissors.mustBeSent, false)) slots_.scissors.forget();
  continuation_.noteChange(change);
  if (continuation_.inheritsViewports() && (change.givesViewports || change.givesScissors)) {
    reportInheritedState(*this, command, "the call sets one of them");
  }
  if (binding_.hasForeignPipeline() && !continuation_.inheritsViewports()) [[unlikely]]
    followForForeignPipeline(*this, change, lastCallHadCount_);
  slots_.outdate(rules().profile, change.viewports, change.scissors);
  fast_.close();
  sync(command);
}

// Outside a known pass or recording, or with foreign shaders. The layer sees every pass, but the library can be passed
// by.
bool Enforcer::mustSendAnyway(const char* command) {
  if (!kIsEmbedded) return pass_.takesInlineCommands;
  if (!expectRecording(command) || binding_.hasForeignPipeline()) slots_.forget();
  if (binding_.hasShaderObjects() && binding_.facts()->isForeign) reportForeignBinding();
  return !binding_.hasForeignPipeline() && (pass_.takesInlineCommands || !pass_.takesSecondaries);
}

// Nothing is sent until a draw could follow: the render area and the pipeline both decide what is right.
void Enforcer::sync(const char* command) {
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr || continuation_.inheritsViewports()) return fast_.close();
  const bool seesAll = pass_.takesInlineCommands && progress_ == Progress::Recording && !facts->isForeign;
  if (!seesAll && !mustSendAnyway(command)) return fast_.close();

  const Demand demand = demandOfBinding();
  const bool withCount = demand.form != Demand::Form::Plain;
  const uint32_t sentCount = slots_.viewports.driver.dynamicCount();
  // Lowering a dynamic count would send both arrays again, at each switch between shaders.
  const bool keepsCount = withCount && !device_.traits.forbidsSpareSlots;
  slots_.use(std::max(slotsOf(*facts), keepsCount ? sentCount : 1));
  if (demand != slots_.demand()) adopt(demand);
  if ((slots_.stale() & slots_.inUse()) != 0 || (withCount && sentCount != slots_.count())) send(command, pass_.target);
  if (continuation_.active() && !binding_.discardsPrimitives()) continuation_.noteNeeds(rules().profile, drawState());
  if (!seesAll) return fast_.close();
  if (!fast_.areOpen) openFastPaths();
  fast_.forgetWays();
  fast_.pipelineInStep = withCount ? nullptr : facts;
}

void Enforcer::sendAllSlots(const char* command, const Demand& demand, const Target& target) {
  adopt(demand);
  const PipelineFacts* facts = binding_.facts();
  const bool countIsLimited = demand.form == Demand::Form::WithCount && device_.traits.forbidsSpareSlots;
  slots_.use(countIsLimited && facts != nullptr ? slotsOf(*facts) : rules().limits.slots);
  slots_.outdate(rules().profile, kAllSlots, kAllSlots);
  send(command, target);
  // The target may not be that of the next draw.
  slots_.outdate(rules().profile, kAllSlots, kAllSlots);
  fast_.close();
}

void Enforcer::adopt(const Demand& demand) {
  if (slots_.adopt(demand)) fast_.close();
}

void Enforcer::send(const char* command, const Target& target) {
  const DrawState state = slots_.stateInForce(rules(), stored_.live());
  const DriverSlots::Sent sent = slots_.send(handle_, rules(), state, target);
  forEachSlot(sent.misfits, [&](uint32_t slot) { reportMisfit(*this, command, target, slot); });
  forEachSlot(sent.pastTarget, [&](uint32_t slot) { reportScissorPastTarget(*this, command, target, slot); });
  if (continuation_.watchesReach()) continuation_.noteDraws(rules(), state, sent.derived);
}

void Enforcer::openFastPaths() {
  const Profile& profile = rules().profile;
  const DrawState state = drawState();
  const SlotState& live = stored_.live();
  fast_.areOpen = true;
  // The general path must see each call that has more to it than its values.
  if (stored_.blockBeingRecorded() != nullptr || slots_.viewports.mustBeSent || slots_.scissors.mustBeSent ||
      continuation_.watchesReach() || scissorCountMismatches(profile, state)) {
    return;
  }
  const auto lengthOf = [&](const auto& stored, const auto& inForce) {
    return static_cast<uint8_t>(&stored == &inForce && stored.length() <= rules().limits.slots ? stored.gaplessLength()
                                                                                               : 0);
  };
  fast_.viewports.length = lengthOf(live.viewports, state.viewports);
  if (scissorTestIsOn(profile, state) && live.scissors.packedEdges == 0) {
    fast_.scissors.length = lengthOf(live.scissors, state.scissors);
  }
  if (fast_.scissors.length == 0) fast_.firstScissor = ShortBox(scissorOfSlot(profile, state, 0)).packed();
  // A scissor that must be cut may need a message too.
  if (profile.warnsOfScissorPastTarget && device_.reporter.hearsSuspicions()) return;
  // No slot in use may be served by another.
  const auto ownSlots = [&](uint8_t length) { return std::max<uint8_t>(fast_.hasCopies ? length : kSlotCount, 1); };
  fast_.viewports.derivableSlots = ownSlots(fast_.viewports.length);
  fast_.scissors.derivableSlots = ownSlots(std::min(fast_.viewports.length, fast_.scissors.length));
}

}  // namespace rectify
