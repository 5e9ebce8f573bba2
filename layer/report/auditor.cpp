#include "report/auditor.h"

#include "messages/describe.h"
#include "report/finding_words.h"
#include "vk/chain.h"

namespace rectify {

Auditor::~Auditor() { device_.names.erase(VK_OBJECT_TYPE_COMMAND_BUFFER, keyOf(handle_)); }

Place Auditor::place() const {
  Place place = Recorder::place();
  if (pipeline_ != VK_NULL_HANDLE)
    place.objects.push_back(device_.names.find(VK_OBJECT_TYPE_PIPELINE, keyOf(pipeline_)));
  place.labels = labels_;
  return place;
}

void Auditor::begin(const Continuation& continuation) {
  Recorder::begin(continuation);
  labels_.clear();
}

void Auditor::beginLabel(const char* name) { labels_.emplace_back(name); }

void Auditor::endLabel() {
  // A label may have begun in another command buffer.
  if (!labels_.empty()) labels_.pop_back();
}

void Auditor::beginSubpass(const char* command, const Pass& pass) {
  Recorder::beginSubpass(command, pass);
  if (!pass.hasMultiviewSubpasses) return;
  native_ = {};
  // A pipeline that is not bound again is not a matter of viewports, and is validation's to report.
  followBinding();
}

void Auditor::endPass(const char* command) {
  if (!pass_.suspends && !stored_.isPlainVulkan()) {
    native_.viewports.outlivedPass = true;
    native_.scissors.outlivedPass = true;
  }
  Recorder::endPass(command);
}

void Auditor::loseDriverState() {
  Recorder::loseDriverState();
  native_ = {};
  dynamicDepthStates_ = 0;
  pipeline_ = VK_NULL_HANDLE;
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
  const PipelineFacts* facts = binding_.facts();
  if (facts == nullptr) return;
  native_.viewports.bind(facts->declared.viewports.form, facts->staticViewports);
  native_.scissors.bind(facts->declared.scissors.form, facts->staticScissors);
}

void Auditor::forward(const SetCall<VkViewport>& call) {
  native_.viewports.set(call.form, call.first, spanOf(call.values, call.count));
  if (call.form == SetterForm::WithCount) return next().CmdSetViewportWithCount(handle_, call.count, call.values);
  next().CmdSetViewport(handle_, call.first, call.count, call.values);
}

void Auditor::forward(const SetCall<VkRect2D>& call) {
  native_.scissors.set(call.form, call.first, spanOf(call.values, call.count));
  if (call.form == SetterForm::WithCount) return next().CmdSetScissorWithCount(handle_, call.count, call.values);
  next().CmdSetScissor(handle_, call.first, call.count, call.values);
}

template <typename T>
void Auditor::store(const SetCall<T>& call) {
  if (admit(call.command(), call.first, call.count, call.values)) {
    if (call.count == 0) report(MessageId::EmptyCall, call.command(), [&] { return describeRange(call.first, 0); });
    continuation_.noteChange(stored_.set(rules(), call.first, std::span(call.values, call.count)));
  }
  forward(call);
}

void Auditor::set(const SetCall<VkViewport>& call) { store(call); }
void Auditor::set(const SetCall<VkRect2D>& call) { store(call); }

// The C API has no Vulkan call to pass on. Its rects go to the driver as the calls that a program without the layer
// would make.
void Auditor::followApiCall(const char* /*command*/, const Change& change) {
  continuation_.noteChange(change);
  if (pass_.takesSecondaries && !pass_.takesInlineCommands) return;
  const Declaration declared = binding_.facts() != nullptr ? binding_.facts()->declared : Declaration{};
  const auto forwardLeading = [&](const DeclaredArray& array, SlotMask set, const auto* values) {
    const uint32_t count = std::min(static_cast<uint32_t>(std::countr_one(set)), rules().limits.slots);
    const SetterForm form = array.form == SetterForm::WithCount ? SetterForm::WithCount : SetterForm::Plain;
    if (count != 0) forward({form, 0, count, values});
  };
  const SlotState& live = stored_.live();
  if (change.givesViewports) forwardLeading(declared.viewports, live.viewports.set, live.viewports.items.data());
  if (change.givesScissors) {
    std::array<VkRect2D, kSlotCount> rects{};
    forEachSlot(live.scissors.set,
                [&](uint32_t slot) { rects[slot] = cutScissor(live.scissors.box(slot), kEverything); });
    forwardLeading(declared.scissors, live.scissors.set, rects.data());
  }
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
  dynamicDepthStates_ = static_cast<DepthStates>(holds ? dynamicDepthStates_ | state : dynamicDepthStates_ & ~state);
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
    if (const auto id = judgeClear(rect, bounds, pass_.target)) {
      report(*id, "vkCmdClearAttachments", [&] {
        return "the rect is " + describe(rect.rect) + ", and " + describe(rect.layerCount != 0 ? box : Box{}) +
               " would be cleared";
      });
    }
  }
  next().CmdClearAttachments(handle_, attachmentCount, attachments, rectCount, rects);
}

void Auditor::prepareGeneratedCommands(const char* command, bool /*needSnapshot*/) {
  // Outside a pass, the commands are dispatches.
  if (pass_.takesInlineCommands) judgeDraw(command);
}

void Auditor::judgeDraw(const char* command) noexcept {
  const PipelineFacts* facts = binding_.facts();
  if (stored_.isPlainVulkan()) return;
  // What an inheriting secondary draws with is not known until it runs.
  if (facts == nullptr || continuation_.inheritsViewports() || binding_.discardsPrimitives()) return;
  // Nor is what an earlier command buffer left.
  const bool hasOwnState = native_.viewports.slots.set != 0 && native_.scissors.slots.set != 0;
  if (device_.traits.inheritsAllState && !hasOwnState) return;
  const Draw draw{rules(),      drawState(), native_, facts->declared, pass_.target, binding_.spill() == Spill::Always,
                  depthStates()};
  try {
    for (const Finding& finding : rectify::judgeDraw(draw)) {
      report(finding.id, command, [&] { return describeFinding(draw, finding); });
    }
  } catch (const std::bad_alloc&) {
    // The draw itself must still go on.
  }
  continuation_.noteDraws(rules(), draw.state, facts->shaders.usesAllSlots ? kAllSlots : 1);
}

}  // namespace rectify
