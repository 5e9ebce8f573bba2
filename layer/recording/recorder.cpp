#include "recording/recorder.h"

#include "messages/describe.h"

namespace rectify {

Recorder::Recorder(Device& device, VkCommandBuffer handle, Level level)
    : device_(device), handle_(handle), level_(level) {
  stored_.begin(rules(), nullptr);
  recorders->insert(keyOf(handle), this);
}

Recorder::~Recorder() {
  // If its buffer was freed past the library, the address may be another's by now.
  if (recorders->find(keyOf(handle_)) == this) recorders->erase(keyOf(handle_));
}

Place Recorder::place() const { return {{device_.names.find(VK_OBJECT_TYPE_COMMAND_BUFFER, keyOf(handle_))}, {}}; }

CarriedState* Recorder::carriedState() const {
  return !isSecondary() && device_.rules.options.stateScope == StateScope::Device ? &device_.carriedState : nullptr;
}

void Recorder::begin(const Continuation& continuation) {
  loseDriverState();
  stored_.begin(device_.rules, carriedState());
  chooseRules();
  progress_ = Progress::Recording;
  hadPass_ = continuation.active();
  continuation_ = continuation;
  pass_ = {.target = continuation.target(), .takesInlineCommands = continuation.active()};
}

bool Recorder::expectRecording(const char* command) {
  if (progress_ == Progress::Recording || !kIsEmbedded) return true;
  progress_ = Progress::Unseen;
  report(MessageId::ForeignCommands, command, [] { return std::string("vkBeginCommandBuffer bypassed the library"); });
  return false;
}

void Recorder::expectPass(const char* command) const {
  if (!kIsEmbedded || pass_.isActive()) return;
  report(MessageId::ForeignCommands, command, [] { return std::string("the begin of the pass bypassed the library"); });
}

void Recorder::reportForeignBinding() const {
  const bool isShader = binding_.hasShaderObjects();
  report(MessageId::ForeignPipeline, isShader ? "vkCmdBindShadersEXT" : "vkCmdBindPipeline",
         [&] { return std::string(isShader ? "a shader object" : "the pipeline, or a library of it"); });
}

void Recorder::end() {
  // A renderer may also bind its last pipeline in every command buffer, so report mode takes this for no finding.
  if (kIsEmbedded && device_.enforces() && !hadPass_ && binding_.facts() != nullptr) {
    suspect(MessageId::ForeignCommands, "vkEndCommandBuffer",
            [] { return std::string("a pipeline was bound, and the library saw no render pass"); });
  }
  progress_ = progress_ == Progress::Recording ? Progress::Ended : Progress::Unseen;
  const bool isUnbalanced = stored_.isPlainVulkan();
  stored_.end(carriedState());
  chooseRules();
  if (isUnbalanced) {
    report(MessageId::ApiMisuse, "vkEndCommandBuffer", [] { return std::string("cmdBeginPlainVulkan has no end"); });
  }
  if (const char* lack = continuation_.lack(rules().profile)) {
    report(MessageId::SecondaryStateUnset, "vkEndCommandBuffer", [&] { return std::string(lack); });
  }
}

void Recorder::beginSubpass(const char* /*command*/, const Pass& pass) {
  pass_ = pass;
  hadPass_ = true;
}

void Recorder::endPass(const char* command) {
  expectPass(command);
  stored_.endPass(device_.rules, pass_.suspends);
  pass_ = {};
}

void Recorder::executeSecondaries(std::span<const VkCommandBuffer> secondaries) {
  constexpr const char* kCommand = "vkCmdExecuteCommands";
  for (VkCommandBuffer handle : secondaries) {
    const Continuation& secondary = recorderOf(handle).continuation_;
    continuation_.noteNested(secondary);
    const Box& area = pass_.target.area;
    const auto words = [&](const char* what, const Box& reach) {
      return what + describe(reach) + ", and the area is " + describe(area);
    };
    if (!contains(area, secondary.clearReach())) {
      report(MessageId::SecondaryRenderArea, kCommand, [&] { return words("it clears ", secondary.clearReach()); });
    } else if (!contains(area, secondary.drawReach())) {
      suspect(MessageId::SecondaryRenderArea, kCommand,
              [&] { return words("it can draw to ", secondary.drawReach()); });
    }
  }
  loseDriverState();
}

bool Recorder::clearLosesPixels(std::span<const VkClearAttachment> attachments, const VkClearRect& rect) const {
  const Box asked = boxOf(rect.rect);
  if (contains(pass_.target.area, asked) || rect.layerCount == 0) return false;
  return std::ranges::any_of(attachments, [&](const VkClearAttachment& attachment) {
    return !contains(pass_.target.area, intersect(asked, clearBoundsOfApi(rules(), drawState(), pass_.target.size,
                                                                          pass_.attachments.sizeOf(attachment))));
  });
}

void Recorder::checkClearedLayers(const VkClearRect& rect) const {
  if (!pass_.attachments.isMultiview() || rect.layerCount == 0 || (rect.baseArrayLayer == 0 && rect.layerCount == 1))
    return;
  report(MessageId::MultiviewClearLayers, "vkCmdClearAttachments", [&] {
    return "baseArrayLayer is " + std::to_string(rect.baseArrayLayer) + " and layerCount " +
           std::to_string(rect.layerCount);
  });
}

void Recorder::bindShaders(std::span<const VkShaderStageFlagBits> stages, const newer::Shader* shaders) {
  constexpr const char* kCommand = "vkCmdBindShadersEXT";
  if (!binding_.bindShaders(stages, shaders, device_.shaderObjects)) return;
  const PipelineFacts* last = binding_.facts();
  const PipelineFacts* fragment = binding_.fragmentShader();
  if (last != nullptr && fragment != nullptr && last->shaders.guardsIndex && fragment->shaders.readsBuiltInIndex) {
    suspect(MessageId::FragmentIndexGuarded, kCommand, [] { return std::string("the shader objects are not linked"); });
  }
  followShaders(kCommand);
}

template <typename T>
void Recorder::reportFault(const Rules& rules, const char* command, uint32_t first, uint32_t count,
                           const T* values) const {
  const std::optional<Finding> fault = faultOfCall(rules, first, count, values);
  if (fault) report(fault->id, command, [&] { return describeFault(*fault, first, count, values); });
}

template void Recorder::reportFault(const Rules&, const char*, uint32_t, uint32_t, const VkViewport*) const;
template void Recorder::reportFault(const Rules&, const char*, uint32_t, uint32_t, const VkRect2D*) const;

void Recorder::reportSurplus(const Rules& rules, const char* command, uint32_t first, uint32_t count) const {
  const std::optional<MessageId> id = surplusOfCall(rules, first, count);
  if (!id) return;
  const auto words = [&] { return describeRange(first, count); };
  id == MessageId::OverMaxViewports ? report(*id, command, words) : suspect(*id, command, words);
}

bool Recorder::setScissorEdges(uint32_t count, const EdgeRects& edges, bool arrayIsNull) {
  constexpr const char* kCommand = "cmdSetScissorRects";
  if (!admit(kCommand, 0, count, arrayIsNull ? nullptr : edges.rects.data())) return false;
  followApiCall(kCommand, stored_.set(rules(), count, edges));
  return true;
}

void Recorder::setScissorTest(bool enable) { followApiCall("cmdSetScissorTestEnable", stored_.setScissorTest(enable)); }

void Recorder::clearState() { followApiCall("cmdClearState", stored_.clear(rules())); }

void Recorder::apply(const StateBlock& block) {
  followApiCall("cmdApplyStateBlock", stored_.apply(block.parts, block.state));
}

RECTIFY_FLATTEN void Recorder::setState(const SlotState& state, bool isDeferred) {
  if (isDeferred) stored_.markAsDeferred();
  followRules("cmdSetState", stored_.apply(kAllParts, state, device_.rules.options.maxViewports));
}

void Recorder::takeOver(const StateBlock& left) {
  stored_.apply(left.parts, left.state);
  chooseRules();
}

void Recorder::recordInto(std::unique_ptr<StateBlock> block) {
  const char* command = block ? "beginStateBlock" : "endStateBlock";
  stored_.recordInto(std::move(block));
  followApiCall(command, {});
}

void Recorder::resetToTarget(VkExtent2D size) {
  SlotState whole;
  whole.resetToTarget(size);
  followApiCall("cmdResetToTarget", stored_.apply(kViewportsPart | kScissorsPart, whole));
}

void Recorder::beginPlainVulkan() { followRules("cmdBeginPlainVulkan", stored_.beginPlainVulkan(rules())); }

void Recorder::endPlainVulkan() {
  // Middleware may have recorded with the loader's own commands.
  if (kIsEmbedded) invalidateDriverState();
  followRules("cmdEndPlainVulkan", stored_.endPlainVulkan());
}

void Recorder::chooseRules() {
  rules_ = stored_.isPlainVulkan() ? &device_.plainVulkanRules : &device_.ruleBook.at(stored_.live().dialect).rules;
}

void Recorder::followRules(const char* command, const Change& change) {
  chooseRules();
  followApiCall(command, change);
}

}  // namespace rectify
