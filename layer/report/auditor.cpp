#include "report/auditor.h"

#include "messages/describe.h"
#include "report/finding_words.h"
#include "vk/chain.h"

namespace rectify {

Auditor::~Auditor() { device_.names.erase(VK_OBJECT_TYPE_COMMAND_BUFFER, keyOf(handle_)); }

Origin Auditor::originOf(const char* command) noexcept {
  try {
    if (!sharedLabels_ && !labels_.empty()) sharedLabels_ = std::make_shared<std::vector<std::string>>(labels_);
  } catch (const std::bad_alloc&) {
    // Its findings go without labels.
  }
  return {command, captureCallStack(), sharedLabels_};
}

Place Auditor::place() const {
  Place place = placeOf(device_, handle_, pipeline_, {});
  place.labels = labels_;
  place.geometry = geometryOf(rules(), drawState(), native_, pass_.target, 0);
  return place;
}

void Auditor::begin(const Continuation& continuation) {
  Recorder::begin(continuation);
  forgetUnloadedCallers();
  labels_.clear();
  sharedLabels_.reset();
  lateDraws_.clear();
  native_ = {};
  if (!isSecondary() && rules().options.stateScope == StateScope::Device)
    native_.loss = originOf("vkBeginCommandBuffer");
}

void Auditor::beginLabel(const char* name) {
  labels_.emplace_back(name);
  sharedLabels_.reset();
}

void Auditor::endLabel() {
  // A label may have begun in another command buffer.
  if (!labels_.empty()) labels_.pop_back();
  sharedLabels_.reset();
}

void Auditor::beginSubpass(const char* command, const Pass& pass) {
  const bool beginsPass = !pass_.isActive();
  Recorder::beginSubpass(command, pass);
  if (beginsPass) {
    native_.pass = originOf(command);
    noteDivergences(Divergence::PassReset);
    if (pass.target.sizeIsKnown() && !contains(boxOf(pass.target.size), pass.target.area)) {
      report(MessageId::AreaPastAttachment, command, [&] {
        return "the area is " + describe(pass.target.area) + ", and the attachments hold " +
               describe(boxOf(pass.target.size));
      });
    }
  }
  if (!pass.hasMultiviewSubpasses) return;
  native_.viewports.clear();
  native_.scissors.clear();
  // A pipeline that is not bound again is not a matter of viewports, and is validation's to report.
  followBinding();
  native_.loss = originOf(command);
}

void Auditor::endPass(const char* command) {
  Recorder::endPass(command);
  noteDivergences(Divergence::PassReset);
}

void Auditor::loseDriverState() {
  Recorder::loseDriverState();
  native_.viewports.clear();
  native_.scissors.clear();
  dynamicDepthStates_ = 0;
  dynamicSamples_ = 1;
  pipeline_ = VK_NULL_HANDLE;
  isKnownToBeRight_ = false;
}

void Auditor::bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) {
  binding_.bindPipeline(facts);
  pipeline_ = pipeline;
  followBinding();
}

void Auditor::followShaders(const char* /*command*/) {
  pipeline_ = VK_NULL_HANDLE;
  followBinding();
}

void Auditor::followBinding() {
  isKnownToBeRight_ = false;
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr) return;
  if (facts->isForeign) return reportForeignBinding();
  const Origin creation = creationOf(*facts, pipeline_);
  const bool dropsViewports = native_.viewports.bind(facts->declared.viewports.form, facts->staticViewports, creation);
  const bool dropsScissors = native_.scissors.bind(facts->declared.scissors.form, facts->staticScissors, creation);
  if (dropsViewports || dropsScissors) native_.loss = originOf("vkCmdBindPipeline");
}

void Auditor::noteDivergences(Divergence reason) {
  isKnownToBeRight_ = false;
  const SlotState& live = stored_.live();
  native_.viewports.noteDivergences(reason, [&](uint32_t slot) {
    return live.viewports.has(slot) && sameBits(live.viewports.items[slot], native_.viewports.slots.items[slot]);
  });
  native_.scissors.noteDivergences(reason, [&](uint32_t slot) {
    const VkRect2D& held = native_.scissors.slots.items[slot];
    return live.scissors.has(slot) && (sameBits(live.scissors.items[slot], held) ||
                                       sameBits(cutScissor(live.scissors.box(slot), kEverything), held));
  });
}

void Auditor::forward(const SetCall<VkViewport>& call, const Origin& origin) {
  native_.viewports.set(call.form, call.first, spanOf(call.values, call.count), origin);
  if (call.form == SetterForm::WithCount) return next().CmdSetViewportWithCount(handle_, call.count, call.values);
  next().CmdSetViewport(handle_, call.first, call.count, call.values);
}

void Auditor::forward(const SetCall<VkRect2D>& call, const Origin& origin) {
  native_.scissors.set(call.form, call.first, spanOf(call.values, call.count), origin);
  if (call.form == SetterForm::WithCount) return next().CmdSetScissorWithCount(handle_, call.count, call.values);
  next().CmdSetScissor(handle_, call.first, call.count, call.values);
}

template <typename T>
void Auditor::store(const SetCall<T>& call) {
  const Origin origin = originOf(call.command());
  forward(call, origin);
  if (!admit(call.command(), call.first, call.count, call.values)) return noteDivergences(Divergence::AlreadyReported);
  if (call.count == 0) report(MessageId::EmptyCall, call.command(), [&] { return describeRange(call.first, 0); });
  // admit() has just reported the slots that the profile lacks.
  auto& divergences = kIsViewport<T> ? native_.viewports.divergences : native_.scissors.divergences;
  std::fill(divergences.begin() + rules().profile.slots, divergences.end(), Divergence::AlreadyReported);
  continuation_.noteChange(stored_.set(rules(), call.first, call.count, call.values));
  const bool goesIntoBlock = stored_.blockBeingRecorded() != nullptr;
  if (goesIntoBlock) native_.settingAside = origin;
  noteDivergences(goesIntoBlock ? Divergence::SetAside : Divergence::LaterCall);
}

void Auditor::set(const SetCall<VkViewport>& call) { store(call); }
void Auditor::set(const SetCall<VkRect2D>& call) { store(call); }

// The C API has no Vulkan call to pass on. Its rects go to the driver as the calls that a program without the layer
// would make.
void Auditor::followApiCall(const char* command, const Change& change) {
  continuation_.noteChange(change);
  const Origin origin = originOf(command);
  const Declaration declared = binding_.facts() != nullptr ? binding_.facts()->declared : Declaration{};
  const auto forwardLeading = [&](const DeclaredArray& array, SlotMask set, const auto* values) {
    const uint32_t count = std::min(static_cast<uint32_t>(std::countr_one(set)), rules().limits.slots);
    const SetterForm form = array.form == SetterForm::WithCount ? SetterForm::WithCount : SetterForm::WithoutCount;
    if (count != 0 && (pass_.takesInlineCommands || !pass_.takesSecondaries)) forward({form, 0, count, values}, origin);
  };
  const SlotState& live = stored_.live();
  if (change.givesViewports) forwardLeading(declared.viewports, live.viewports.set, live.viewports.items.data());
  if (change.givesScissors) {
    std::array<VkRect2D, kSlotCount> rects{};
    forEachSlot(live.scissors.set,
                [&](uint32_t slot) { rects[slot] = cutScissor(live.scissors.box(slot), kEverything); });
    forwardLeading(declared.scissors, live.scissors.set, rects.data());
  }
  const bool isSetter = std::string_view(command) == "cmdSetScissorRects";
  if (isSetter) {
    native_.scissors.lastCall = origin;
  } else if (change.replacesState) {
    native_.settingAside = origin;
  }
  noteDivergences(isSetter ? Divergence::LaterCall : Divergence::SetAside);
}

void Auditor::setDepthClamp(bool enable) {
  setDepthState(kClampIsEnabled, enable);
  next().CmdSetDepthClampEnableEXT(handle_, enable ? VK_TRUE : VK_FALSE);
}

void Auditor::setDepthClip(bool enable) {
  setDepthState(kClipIsDisabled, !enable);
  next().CmdSetDepthClipEnableEXT(handle_, enable ? VK_TRUE : VK_FALSE);
}

void Auditor::setDepthState(DepthStates state, bool holds) {
  isKnownToBeRight_ = false;
  dynamicDepthStates_ = static_cast<DepthStates>(holds ? dynamicDepthStates_ | state : dynamicDepthStates_ & ~state);
}

void Auditor::setSamples(VkSampleCountFlagBits samples) {
  isKnownToBeRight_ = false;
  dynamicSamples_ = static_cast<uint8_t>(samples);
}

Rasterization Auditor::rasterization() const {
  const PipelineFacts& facts = *binding_.facts();
  return {.makesPointsOrLines = binding_.spill() == Spill::Always,
          .hasAttachments = pass_.attachments.mayHaveAny(),
          .depthStates = pass_.attachments.mayHaveDepth() ? depthStates() : DepthStates{0},
          .samples = facts.hasDynamicSamples || binding_.hasShaderObjects() ? dynamicSamples_ : facts.samples};
}

DepthStates Auditor::depthStates() const {
  const PipelineFacts& facts = *binding_.facts();
  const PipelineFacts* fragment = binding_.fragmentShader();
  return static_cast<DepthStates>(facts.depthStates | (facts.dynamicDepthStates & dynamicDepthStates_) |
                                  (fragment != nullptr ? fragment->depthStates : 0));
}

void Auditor::clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                               const VkClearRect* rects) {
  const Box bounds = clearBounds(rules(), drawState(), pass_.target);
  for (const VkClearRect& rect : spanOf(rects, rectCount)) {
    const Box box = intersect(boxOf(rect.rect), bounds);
    continuation_.noteClear(box);
    checkClearedLayers(rect);
    const bool losesPixels = clearLosesPixels(spanOf(attachments, attachmentCount), rect);
    const auto id = losesPixels ? MessageId::ClearLosesPixels : judgeClear(rect, bounds, pass_.target);
    if (!id || stored_.isPlainVulkan()) continue;
    const Box cleared = rect.layerCount != 0 && !box.empty() ? box : Box{};
    device_.reporter.report(
        *id, "vkCmdClearAttachments",
        [&] { return "the rect is " + describe(rect.rect) + ", and " + describe(cleared) + " would be cleared"; },
        [&] {
          Place found = place();
          found.geometry->vulkan = {.pixels = boxOf(rect.rect)};
          found.geometry->profile.pixels = cleared;
          if (!rules().profile.clearsAreClipped) found.geometry->profile = {.pixels = cleared};
          return found;
        });
  }
  next().CmdClearAttachments(handle_, attachmentCount, attachments, rectCount, rects);
}

void Auditor::judgeDraw(const char* command) noexcept {
  const PipelineFacts* facts = binding_.facts();
  if (isKnownToBeRight_ || stored_.isPlainVulkan() || facts == nullptr || binding_.discardsPrimitives()) return;
  if (facts->isForeign || !expectRecording(command)) return;
  // What an earlier command buffer left is not known.
  const bool hasOwnState = native_.viewports.slots.set != 0 && native_.scissors.slots.set != 0;
  if (device_.traits.inheritsAllState && !hasOwnState) return;

  DrawCall call{{}, handle_, pipeline_, facts, rasterization(), continuation_.active()};
  const auto withOrigin = [&]() -> const DrawCall& {
    if (call.origin.command == nullptr) call.origin = originOf(command);
    return call;
  };
  const auto defer = [&](LateDraws::Source source) { lateDraws_.add(withOrigin(), native_, ownState(), source); };
  try {
    if (continuation_.inheritsViewports()) return defer(LateDraws::Source::Vulkan);
    judgeCall(device_, call, stored_.live(), native_, pass_.target, [&](const Draw& draw, const Verdict& verdict) {
      if (verdict.id == MessageId::SecondaryStateUnset) return defer(LateDraws::Source::Profile);
      reportVerdict(device_, withOrigin(), draw, verdict);
    });
    isKnownToBeRight_ = call.origin.command == nullptr;
  } catch (const std::bad_alloc&) {
    // The draw itself must still go on.
  }
  continuation_.noteDraws(rules(), drawState(), firstSlots(facts->shaders.slots));
}

StateBlock Auditor::ownState() const { return {stored_.namedParts(), stored_.live()}; }

void Auditor::executeSecondaries(std::span<const VkCommandBuffer> secondaries) {
  for (VkCommandBuffer handle : secondaries) {
    const auto& secondary = recorderOf<Auditor>(handle);
    try {
      secondary.lateDraws_.judge({device_, rules(), ownState(), native_, pass_.target, continuation_, lateDraws_});
    } catch (const std::bad_alloc&) {
      // It must still be executed.
    }
    if (rules().profile.inheritance == Inheritance::InAndOut || device_.traits.inheritsViewports)
      takeOverFrom(secondary);
  }
  Recorder::executeSecondaries(secondaries);
  native_.loss = originOf("vkCmdExecuteCommands");
}

void Auditor::takeOverFrom(const Auditor& secondary) {
  takeOver(secondary.ownState());
  if (secondary.native_.viewports.slots.set != 0) native_.viewports = secondary.native_.viewports;
  if (secondary.native_.scissors.slots.set != 0) native_.scissors = secondary.native_.scissors;
}

}  // namespace rectify
