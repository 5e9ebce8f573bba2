#include "recording/enforcer.h"

#include <cassert>

#include "messages/describe.h"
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
}

void Enforcer::end() {
  if (continuation_.active()) reportScissorCount(*this, "vkEndCommandBuffer");
  Recorder::end();
  updateShortcuts();
}

void Enforcer::beginSubpass(const char* command, const Pass& pass) {
  Recorder::beginSubpass(command, pass);
  slots_.outdate(rules().profile, kAllSlots, kAllSlots);
  // Under dynamic rendering Vulkan keeps the state, but sending it again is harmless where drivers differ.
  if (pass.isMultiview) slots_.forget();
  sync(command);
}

void Enforcer::endPass(const char* command) {
  reportScissorCount(*this, command);
  Recorder::endPass(command);
  updateShortcuts();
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
  if (before.form != Demand::Form::WithoutCount)
    slots_.adopt({before.staticState, before.spills, Demand::Form::WithoutCount});
  if (facts->isForeign) reportForeignBinding();
  if (continuation_.inheritsViewports() && facts->hasStaticArrays()) {
    reportInheritedState(*this, kCommand, "the pipeline has static ones");
  }
  if (device_.traits.clampsDepth) depthClip_.follow(device_, handle_, binding_);
  sync(kCommand);
}

void Enforcer::followShaders(const char* command) {
  if (device_.traits.clampsDepth) depthClip_.follow(device_, handle_, binding_);
  // A dynamic count is not lowered, so shaders that reach fewer slots need nothing either.
  const PipelineFacts* facts = binding_.facts();
  if (shortcuts_.premises.rules != nullptr && facts != nullptr && !facts->isForeign &&
      slotsOf(*facts) <= slots_.count() && !device_.traits.forbidsSpareSlots && !continuation_.active() &&
      demandOfBinding() == slots_.demand()) {
    checkShortcut();
    return;
  }
  sync(command);
}

SlotMask Enforcer::sendStateWithoutTarget(const char* command) {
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
  slots_.viewports.mustBeSent = slots_.scissors.mustBeSent = true;
  updateShortcuts();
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
  if (device_.traits.isGroup()) forgetDriverCopy();
}

void Enforcer::forgetDriverCopy() {
  slots_.forget();
  updateShortcuts();
}

void Enforcer::loseDriverState() {
  Recorder::loseDriverState();
  depthClip_ = {};
  forgetDriverCopy();
}

void Enforcer::clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                                const VkClearRect* rects) {
  const auto cleared = spanOf(attachments, attachmentCount);
  for (const VkClearRect& rect : spanOf(rects, rectCount)) {
    checkClearedLayers(rect);
    if (!clearLosesPixels(cleared, rect)) continue;
    report(MessageId::ClearLosesPixels, "vkCmdClearAttachments",
           [&] { return "the rect is " + describe(rect.rect) + ", and the area is " + describe(pass_.target.area); });
  }
  const Box bounds = clearBounds(rules(), drawState(), pass_.target);
  continuation_.noteClear(
      sendClears(next(), handle_, cleared, spanOf(rects, rectCount), bounds, pass_.attachments.isMultiview()));
}

template <bool HasOneSlot>
RECTIFY_NOINLINE RECTIFY_FLATTEN void Enforcer::sendSlots(const char* command, const Target& target,
                                                          bool isForNextDraw) {
  const DrawState state = slots_.stateInForce(rules(), stored_.live());
  const DriverSlots::Sent sent = slots_.send<HasOneSlot>(handle_, rules(), state, target);
  if ((sent.misfits | sent.pastTarget) != 0) reportSlots(command, target, sent.misfits, sent.pastTarget);
  if (RECTIFY_UNLIKELY(continuation_.active())) noteInSecondary(sent.derived, isForNextDraw);
}

// Most pipelines have one slot, for which the compiler drops the loop from the same code.
RECTIFY_ALWAYS_INLINE void Enforcer::send(const char* command, const Target& target, bool isForNextDraw) {
  slots_.count() == 1 ? sendSlots<true>(command, target, isForNextDraw)
                      : sendSlots<false>(command, target, isForNextDraw);
}

template <typename T>
RECTIFY_ALWAYS_INLINE void Enforcer::store(const SetCall<T>& call) {
  const char* command = call.command();
  if (!admit(command, call.first, call.count, call.values)) return;
  lastCallHadCount_ = call.form == SetterForm::WithCount;
  if (rules().profile.oneScissorServesAll && stored_.blockBeingRecorded() == nullptr &&
      std::exchange(lastCallSetViewports_, kIsViewport<T>) == kIsViewport<T>) {
    reportScissorCount(*this, command);
  }
  follow(command, stored_.set(rules(), call.first, call.count, call.values));
}

template <typename T>
RECTIFY_NOINLINE RECTIFY_FLATTEN void Enforcer::storeSeveral(const SetCall<T>& call) {
  store(call);
  noteSlotsSet();
}

// Most calls name slot 0 alone, for which the compiler drops the loops from the same code.
template <typename T>
RECTIFY_FLATTEN void Enforcer::set(uint32_t first, uint32_t count, const T* values, SetterForm form) {
  first == 0 && count == 1 ? store<T>({form, 0, 1, values}) : storeSeveral<T>({form, first, count, values});
}

template void Enforcer::set(uint32_t, uint32_t, const VkViewport*, SetterForm);
template void Enforcer::set(uint32_t, uint32_t, const VkRect2D*, SetterForm);

RECTIFY_FLATTEN void Enforcer::followApiCall(const char* command, const Change& change) {
  lastCallSetViewports_.reset();
  noteSlotsSet();
  follow(command, change);
}

RECTIFY_ALWAYS_INLINE void Enforcer::follow(const char* command, const Change& change) {
  continuation_.noteChange(change);
  slots_.outdate(rules().profile, change.viewports, change.scissors);
  if (RECTIFY_UNLIKELY(shortcuts_.premises != premises())) return followInFull(command, change);
  send(command, pass_.target);
}

void Enforcer::followInFull(const char* command, Change change) {
  noteChange(command, change);
  sync(command);
}

void Enforcer::noteChange(const char* command, const Change& change) {
  if (change.givesViewports && std::exchange(slots_.viewports.mustBeSent, false)) slots_.viewports.forget();
  if (change.givesScissors && std::exchange(slots_.scissors.mustBeSent, false)) slots_.scissors.forget();
  if (!continuation_.inheritsViewports()) {
    if (binding_.hasForeignPipeline()) followForForeignPipeline(*this, change, lastCallHadCount_);
  } else if (change.givesViewports || change.givesScissors) {
    reportInheritedState(*this, command, "the call sets one of them");
  }
}

// Outside a known pass or recording, or with foreign shaders. The layer sees every pass, but the library can be passed
// by.
bool Enforcer::mustSendAnyway(const char* command) {
  if (!kIsEmbedded) return pass_.takesInlineCommands;
  if (!expectRecording(command) || binding_.hasForeignPipeline()) slots_.forget();
  if (binding_.hasShaderObjects() && binding_.facts()->isForeign) reportForeignBinding();
  return !binding_.hasForeignPipeline() && (pass_.takesInlineCommands || !pass_.takesSecondaries);
}

void Enforcer::sync(const char* command) {
  sendForNextDraw(command);
  updateShortcuts();
}

// Nothing is sent until a draw could follow: the render area and the pipeline both decide what is right.
void Enforcer::sendForNextDraw(const char* command) {
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr || continuation_.inheritsViewports() || (!seesNextDraw() && !mustSendAnyway(command))) return;
  const Demand demand = demandOfBinding();
  // Lowering a dynamic count would send both arrays again, at each switch between shaders.
  const bool keepsCount = demand.form != Demand::Form::WithoutCount && !device_.traits.forbidsSpareSlots;
  slots_.use(std::max(slotsOf(*facts), keepsCount ? slots_.viewports.driver.dynamicCount() : 1));
  slots_.adopt(demand);
  send(command, pass_.target);
}

void Enforcer::sendAllSlots(const char* command, const Demand& demand, const Target& target) {
  slots_.adopt(demand);
  const PipelineFacts* facts = binding_.facts();
  const bool countIsLimited = demand.form == Demand::Form::WithCount && device_.traits.forbidsSpareSlots;
  slots_.use(countIsLimited && facts != nullptr ? slotsOf(*facts) : rules().limits.slots);
  slots_.outdate(rules().profile, kAllSlots, kAllSlots);
  send(command, target, false);
  // The target may not be that of the next draw.
  slots_.outdate(rules().profile, kAllSlots, kAllSlots);
  updateShortcuts();
}

void Enforcer::noteInSecondary(SlotMask derived, bool isForNextDraw) {
  const DrawState state = slots_.stateInForce(rules(), stored_.live());
  if (continuation_.watchesReach()) continuation_.noteDraws(rules(), state, derived);
  if (isForNextDraw && !binding_.discardsPrimitives()) continuation_.noteNeeds(rules().profile, state);
}

void Enforcer::reportSlots(const char* command, const Target& target, SlotMask misfits, SlotMask pastTarget) const {
  forEachSlot(misfits, [&](uint32_t slot) { reportMisfit(*this, command, target, slot); });
  forEachSlot(pastTarget, [&](uint32_t slot) { reportScissorPastTarget(*this, command, target, slot); });
}

Shortcuts::Premises Enforcer::premises() const {
  const SlotState& live = stored_.live();
  return {rules_, live.scissorTest, live.scissors.irregular != 0, stored_.blockBeingRecorded() != nullptr};
}

Shortcuts Enforcer::deriveShortcuts() const {
  const PipelineFacts* facts = binding_.facts();
  const bool isUpToDate =
      (slots_.stale() & slots_.inUse()) == 0 && !slots_.viewports.mustBeSent && !slots_.scissors.mustBeSent;
  if (facts == nullptr || !seesNextDraw() || continuation_.inheritsViewports() || !isUpToDate) return {};

  const Profile& profile = rules().profile;
  const Target& target = pass_.target;
  const bool mustKeepToTarget = scissorPassesTarget(profile, target.size, edgesOf(target.area));
  Shortcuts open{.premises = premises(),
                 // A SharingEnforcer has to remember each pipeline.
                 .skipsBinds = !binding_.hasShaderObjects() && !device_.traits.sharesArrays(),
                 .decidedBySlotZero = withDependentSlots(profile, 1),
                 .unchangedScissors =
                     UnchangedScissors(mustKeepToTarget ? intersect(target.area, boxOf(target.size)) : target.area)};
  if (open.premises.recordsBlock || continuation_.watchesReach()) return open;
  // A longer call needs a message.
  const uint32_t longest = rules().limits.slots;
  const bool testsScissors = scissorTestIsOn(profile, open.premises.scissorTest, true);
  if (!facts->holdsViewports(rules()))
    open.viewports = {longest, rules().unchangedViewports.includeAny() ? longest : 0};
  if (!facts->hasStaticScissors && !open.premises.hasIrregularScissors)
    open.scissors = {longest, testsScissors ? longest : 0};
  return open;
}

#ifdef RECTIFY_CHECKS_SHORTCUTS
bool Enforcer::checkShortcut() const {
  assert(shortcuts_ == deriveShortcuts());
  assert(slots_.demand() == demandOfBinding() && slots_.count() >= slotsOf(*binding_.facts()));
  assert(slots_.agreesWithRules(rules(), drawState(), pass_.target, kAllSlots & ~slots_.stale()));
  return true;
}
#endif

}  // namespace rectify
