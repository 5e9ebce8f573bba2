#pragma once

#include "objects/device.h"
#include "recording/binding.h"
#include "recording/calls.h"
#include "recording/continuation.h"
#include "recording/stored_state.h"
#include "support/compiler.h"

namespace rectify {

class Tape;

// One command buffer: what the application has set and bound, and the pass that it is in. What comes of that is up to
// the device's kind of recorder, an Enforcer or an Auditor. One thread uses it at a time, so it needs no lock.
//
// Aligned so that no two threads' recorders share a cache line.
class alignas(64) Recorder : public PoolMember {
 public:
  Recorder(Device& device, VkCommandBuffer handle, Level level);
  ~Recorder() override;

  Device& device() const { return device_; }
  const DeviceDispatch& next() const { return device_.next; }
  VkCommandBuffer handle() const { return handle_; }
  bool isSecondary() const { return level_ != Level::Primary; }
  // Vulkan does not tell the level of a buffer that was allocated past the library, but how it is begun does.
  void setLevel(Level level) { level_ = level; }
  Progress progress() const { return progress_; }
  // The rules in force: those of the stored state's dialect, or between cmdBeginPlainVulkan and its end, Vulkan's.
  const Rules& rules() const { return *rules_; }
  const StoredState& stored() const { return stored_; }
  const Pass& pass() const { return pass_; }
  bool canDraw() const { return binding_.facts() != nullptr; }
  const Continuation& continuation() const { return continuation_; }
  DrawState drawState() const {
    return (binding_.facts() != nullptr ? *binding_.facts() : kOrdinaryPipeline).stateOver(rules(), stored_.live());
  }

  // These stand for their Vulkan commands, and call the driver themselves.
  virtual void set(const SetCall<VkViewport>& call) = 0;
  virtual void set(const SetCall<VkRect2D>& call) = 0;
  virtual void setDepthClamp(bool enable) = 0;
  virtual void setDepthClip(bool enable) = 0;
  virtual void clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                                const VkClearRect* rects) = 0;

  // Call these before the command goes to the driver.
  virtual void begin(const Continuation& continuation);
  void inheritAttachments(const Attachments& attachments) { pass_.attachments = attachments; }
  virtual void end();
  void preparePass(PassTargets targets) { stored_.beginPass(device_.rules, targets); }
  virtual void prepareSubpass(const char* /*command*/, const Pass& /*pass*/) {}
  virtual void prepareForeignPipeline(const PipelineFacts& /*facts*/, VkPipeline /*pipeline*/) {}
  virtual void endPass(const char* command);
  virtual void executeSecondaries(std::span<const VkCommandBuffer> secondaries);
  // Reports a command that is valid only in a pass, if Rectify saw no pass begin.
  void expectPass(const char* command) const;
  virtual void beginLabel(const char* /*name*/) {}
  virtual void endLabel() {}

  // Call these after the command has gone to the driver.
  virtual void beginSubpass(const char* command, const Pass& pass);
  virtual void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) = 0;
  void bindShaders(std::span<const VkShaderStageFlagBits> stages, const newer::Shader* shaders);
  void setRasterState(const char* command, RasterStates state, Spill spill) {
    if (binding_.setRasterState(state, spill)) followRasterState(command);
  }
  void setDiscard(bool discards) {
    if (binding_.setDiscard(discards)) followRasterState("vkCmdSetRasterizerDiscardEnable");
  }
  virtual void bindExecutionGraph() {}
  virtual void finishExecution() {}

  // The C API. False if R8 ignores the call.
  bool setScissorEdges(uint32_t count, const EdgeRects& edges, bool arrayIsNull);
  void setScissorTest(bool enable);
  void clearState();
  void apply(const StateBlock& block);
  // The state's dialect must have been added to the device's RuleBook.
  void setState(const SlotState& state, bool isDeferred);
  void recordInto(std::unique_ptr<StateBlock> block);
  void resetToTarget(VkExtent2D size);
  void beginPlainVulkan();
  void endPlainVulkan();

  template <typename Describe>
  void report(MessageId id, const char* command, Describe describe) const noexcept {
    const bool dropsValues = kindOf(id).weight == Weight::Error || id == MessageId::OverMaxViewports;
    // A copy only repeats the calls that were refused in its original.
    if (level_ == Level::Copy && dropsValues) return;
    // In plain Vulkan nothing is a finding, but a call that the layer drops must not go in silence.
    if (stored_.isPlainVulkan() && !(device_.enforces() && dropsValues)) return;
    device_.reporter.report(id, command, describe, [this] { return place(); });
  }

  template <typename Describe>
  void suspect(MessageId id, const char* command, Describe describe) const noexcept {
    if (stored_.isPlainVulkan()) return;
    device_.reporter.suspect(id, command, describe, [this] { return place(); });
  }

  // For a call in which faultOfCall() or surplusOfCall() finds something.
  template <typename T>
  RECTIFY_COLD void reportFault(const Rules& rules, const char* command, uint32_t first, uint32_t count,
                                const T* values) const;
  RECTIFY_COLD void reportSurplus(const Rules& rules, const char* command, uint32_t first, uint32_t count) const;

  // Stores the state that a secondary leaves. Nothing is sent: vkCmdExecuteCommands makes the driver forget it anyway.
  void takeOver(const StateBlock& left);

  // With secondaries = replay when enforcing: a Replayer, and while a secondary is being recorded, its tape.
  std::unique_ptr<Part> replayer;
  Tape* tape = nullptr;

 protected:
  // False if R8 ignores the call. Reports that, and slots that the profile or the device lacks.
  template <typename T>
  RECTIFY_ALWAYS_INLINE bool admit(const char* command, uint32_t first, uint32_t count, const T* values) const {
    if (RECTIFY_UNLIKELY(faultOfCall(rules(), first, count, values).has_value())) {
      reportFault(rules(), command, first, count, values);
      return false;
    }
    if (RECTIFY_UNLIKELY(surplusOfCall(rules(), first, count).has_value()))
      reportSurplus(rules(), command, first, count);
    return true;
  }

  // Whether the cut to the render area takes pixels from the clear that one of its attachments has.
  bool clearLosesPixels(std::span<const VkClearAttachment> attachments, const VkClearRect& rect) const;
  // Reports a clear of other layers than Vulkan allows with multiview.
  void checkClearedLayers(const VkClearRect& rect) const;

  // False, with a message, if the command buffer was begun past the library.
  bool expectRecording(const char* command);
  void reportForeignBinding() const;
  // Commands that went past the library may have changed what the driver holds.
  virtual void invalidateDriverState() {}

  // Vulkan drops the arrays and the pipeline together.
  virtual void loseDriverState() { binding_ = {}; }
  virtual void followApiCall(const char* command, const Change& change) = 0;
  virtual void followShaders(const char* command) = 0;
  virtual void followRasterState(const char* /*command*/) {}
  virtual Place place() const;

  Device& device_;
  const Rules* rules_ = &device_.rules;
  VkCommandBuffer handle_;
  Level level_;
  Progress progress_ = Progress::Unseen;
  bool hadPass_ = false;
  Pass pass_;
  Binding binding_;
  Continuation continuation_;
  StoredState stored_;

 private:
  CarriedState* carriedState() const;
  void chooseRules();
  void followRules(const char* command, const Change& change);
};

inline Immortal<HandleMap<Recorder*>> recorders;

// Null for a command buffer that was allocated past the library, and has not been adopted. A hook that only one kind of
// device has may ask for that kind.
template <typename Kind = Recorder>
RECTIFY_ALWAYS_INLINE Kind* findRecorder(VkCommandBuffer handle) {
  const auto* found = recorders->at(keyOf(handle));
  return found != nullptr ? static_cast<Kind*>(found->load(std::memory_order_relaxed)) : nullptr;
}

// For the hooks that the library puts behind a gate, and for what comes after findRecorder().
template <typename Kind = Recorder>
RECTIFY_ALWAYS_INLINE Kind& recorderOf(VkCommandBuffer handle) {
  return *findRecorder<Kind>(handle);
}

}  // namespace rectify
