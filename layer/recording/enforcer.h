#pragma once

#include "recording/depth_clip.h"
#include "recording/driver_slots.h"
#include "recording/fast_paths.h"
#include "recording/recorder.h"
#include "support/compiler.h"

namespace rectify {

// Keeps the driver in step with the stored state. It decides what each event outdates, and when its DriverSlots send.
class Enforcer : public Recorder {
 public:
  Enforcer(Device& device, VkCommandBuffer handle, Level level)
      : Recorder(device, handle, level), slots_(device.next) {}

  // Whether binding such a pipeline leaves the layer nothing to do.
  bool isInStepWith(const PipelineFacts* facts) const { return facts == fast_.pipelineInStep; }
  // Does what is needed, and says so, if it differs from the bound one only in how many slots it uses.
  RECTIFY_ALWAYS_INLINE bool switchSlotsQuickly(const PipelineFacts* facts);

  void set(const SetCall<VkViewport>& call) override;
  void set(const SetCall<VkRect2D>& call) override;
  void clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                        const VkClearRect* rects) override;
  void setDepthClamp(bool enable) override { depthClip_.setClamp(device_, handle_, binding_, enable); }
  void setDepthClip(bool enable) override { depthClip_.setClip(device_, handle_, binding_, enable); }
  void setClampRange(const newer::DepthClampRange* range) { depthClip_.setRange(device_, handle_, binding_, range); }
  void begin(const Continuation& continuation) override;
  void end() override;
  void beginSubpass(const char* command, const Pass& pass) override;
  void endPass(const char* command) override;
  void prepareForeignPipeline(const PipelineFacts& facts, VkPipeline pipeline) override;
  void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) override;
  void setDeviceMask(uint32_t mask);

  // For a copy of a secondary. A nested one has a device mask of its own, within that of the place where it runs.
  void limitDevices(uint32_t mask);
  DeviceMask enterDevices(uint32_t mask);
  void leaveDevices(const DeviceMask& outer);
  bool ranOnNoDevice() const { return ranOnNoDevice_; }

  // `reach`, with all that a draw could touch now.
  Box widenedByNextDraw(Box reach) const;
  // Sends every slot as no pass would have it, and gives those slots. The next sync puts that right.
  SlotMask sendStateOfNoPass(const char* command);
  // After commands that leave the driver's copy undefined.
  void forgetDriverCopy() { slots_.forget(); }
  // After anything that may change what a draw needs.
  virtual void sync(const char* command);

 protected:
  void loseDriverState() override;
  void distrustDriver() override { slots_.forget(); }
  void followApiCall(const char* command, const Change& change) override;
  void followShaders(const char* command) override;
  void followRasterState(const char* command) override { sync(command); }
  virtual void follow(const char* command, const Change& change);

  Demand demandOfBinding() const {
    const PipelineFacts* facts = binding_.facts();
    return {facts->hasStaticArrays() ? facts : nullptr, binding_.spill() != Spill::Never && !rules().arePlainVulkan(),
            binding_.hasShaderObjects() ? Demand::Form::WithCount : Demand::Form::Plain};
  }
  // Sends every slot as derived for that demand and target, whether or not a draw could follow here.
  void sendAllSlots(const char* command, const Demand& demand, const Target& target);

  FastPaths fast_;
  DriverSlots slots_;
  // Of the last call that took the general way.
  bool lastCallHadCount_ = false;

 private:
  template <typename T>
  friend class QuickSetter;

  template <typename T>
  void store(const SetCall<T>& call);
  uint32_t slotsOf(const PipelineFacts& facts) const {
    return std::min<uint32_t>(facts.shaders.slots, rules().limits.slots);
  }
  RECTIFY_COLD bool mustSendAnyway(const char* command);
  void adoptRulesAndPass();
  void adopt(const Demand& demand);
  void send(const char* command, const Target& target);
  void openFastPaths();

  DepthClip depthClip_;
  DeviceMask devices_;
  // The last that was bound.
  VkPipeline foreignPipeline_ = VK_NULL_HANDLE;
  bool ranOnNoDevice_ = false;
  // For Metal's scissor count: whether the last call set the viewports. None before the first.
  std::optional<bool> lastCallSetViewports_;
};

inline bool Enforcer::switchSlotsQuickly(const PipelineFacts* facts) {
  const PipelineFacts* bound = fast_.pipelineInStep;
  if (bound == nullptr || facts->kinship != bound->kinship || facts->kinship == kNoKinship) return false;
  const uint32_t count = slotsOf(*facts);
  if (static_cast<uint32_t>(std::countr_zero(slots_.stale() | ~kAllSlots)) < count) return false;
  slots_.use(count);
  binding_.bindPipeline(facts);
  fast_.forgetWays();
  fast_.pipelineInStep = facts;
  return true;
}

}  // namespace rectify
