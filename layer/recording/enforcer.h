#pragma once

#include "recording/depth_clip.h"
#include "recording/driver_slots.h"
#include "recording/recorder.h"
#include "support/compiler.h"

namespace rectify {

// What a call may take for granted. Enforcer::deriveShortcuts() is the one place that decides it. It does not depend on
// which slots are set or on their values, so most setters leave it as it is.
struct Shortcuts {
  // All that it does depend on which a setter or a call of the C API can change.
  struct Premises {
    const Rules* rules = nullptr;
    ScissorTest scissorTest = ScissorTest::Auto;
    bool hasIrregularScissors = false;
    bool recordsBlock = false;

    bool operator==(const Premises&) const = default;
  };

  // A setter with more values than these takes the general path, even if it repeats the state or the rules would leave
  // its values unchanged.
  struct Lengths {
    uint32_t toRepeat = 0;
    uint32_t toPassOn = 0;

    bool operator==(const Lengths&) const = default;
  };

  // Without rules, unless the driver is up to date and a draw could follow.
  Premises premises;
  bool skipsBinds = false;
  // kAllSlots where slot 0 serves those without a viewport.
  SlotMask decidedBySlotZero = 1;
  Lengths viewports;
  Lengths scissors;
  UnchangedScissors unchangedScissors;

  bool operator==(const Shortcuts&) const = default;
};

// Keeps the driver in step with the stored state. It decides what each event outdates, and when its DriverSlots send.
class Enforcer : public Recorder {
 public:
  Enforcer(Device& device, VkCommandBuffer handle, Level level)
      : Recorder(device, handle, level), slots_(device.next) {}

  // In shortcuts.h. Each gives false, with nothing changed, for a call that needs the general path.
  bool skipsBindOf(const PipelineFacts* facts) const;
  bool bindCompatible(const PipelineFacts* facts);
  // For a call from slot 0, whose array is not null.
  template <typename T>
  bool setByShortcut(uint32_t count, const T* values);

  // The general path: checks the call, stores it, and sends what that changes.
  template <typename T>
  void set(uint32_t first, uint32_t count, const T* values, SetterForm form);

  void set(const SetCall<VkViewport>& call) override { set(call.first, call.count, call.values, call.form); }
  void set(const SetCall<VkRect2D>& call) override { set(call.first, call.count, call.values, call.form); }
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
  // For preprocessing generated commands, which may run in any pass: sends every slot as derived without a target or
  // a render area, and gives those slots. The next sync() sends those of the real pass again.
  SlotMask sendStateWithoutTarget(const char* command);
  // After commands that leave the driver's copy undefined.
  void forgetDriverCopy();
  // After anything that may change what a draw needs.
  void sync(const char* command);

 protected:
  void loseDriverState() override;
  void invalidateDriverState() override { forgetDriverCopy(); }
  void followApiCall(const char* command, const Change& change) override;
  void followShaders(const char* command) override;
  void followRasterState(const char* command) override { sync(command); }
  // What a change needs besides being sent, where no draw could follow or the premises of the shortcuts have changed.
  virtual void noteChange(const char* command, const Change& change);
  // Sends what a draw here would need, if one could follow.
  virtual void sendForNextDraw(const char* command);
  // Every event ends with this, but for a change to the arrays that leaves their premises as they are.
  void updateShortcuts() { shortcuts_ = deriveShortcuts(); }

  Demand demandOfBinding() const {
    const PipelineFacts* facts = binding_.facts();
    return {facts->hasStaticArrays() ? facts : nullptr,
            binding_.spill() != Spill::Never && !rules().profile.isPlainVulkan,
            binding_.hasShaderObjects() ? Demand::Form::WithCount : Demand::Form::WithoutCount};
  }
  // Sends every slot as derived for that demand and target, whether or not a draw could follow here.
  void sendAllSlots(const char* command, const Demand& demand, const Target& target);

  Shortcuts shortcuts_;
  DriverSlots slots_;
  // Whether the last setter on the general path was a WithCount form.
  bool lastCallHadCount_ = false;

 private:
  template <typename T>
  void store(const SetCall<T>& call);
  template <typename T>
  void storeSeveral(const SetCall<T>& call);
  void noteSlotsSet() { device_.slotUse.noteSet(stored_.live().viewports.set | stored_.live().scissors.set); }
  uint32_t slotsOf(const PipelineFacts& facts) const {
    return std::min<uint32_t>(facts.shaders.slots, rules().limits.slots);
  }
  // Whether Rectify has seen all that a draw here would depend on. For when something is bound.
  bool seesNextDraw() const {
    return pass_.takesInlineCommands && progress_ == Progress::Recording && !binding_.facts()->isForeign;
  }
  RECTIFY_COLD bool mustSendAnyway(const char* command);
  void follow(const char* command, const Change& change);
  RECTIFY_NOINLINE void followInFull(const char* command, Change change);
  void send(const char* command, const Target& target, bool isForNextDraw = true);
  template <bool HasOneSlot>
  void sendSlots(const char* command, const Target& target, bool isForNextDraw);
  RECTIFY_NOINLINE void noteInSecondary(SlotMask derived, bool isForNextDraw);
  RECTIFY_COLD RECTIFY_NOINLINE void reportSlots(const char* command, const Target& target, SlotMask misfits,
                                                 SlotMask pastTarget) const;

  Shortcuts::Premises premises() const;
  Shortcuts deriveShortcuts() const;
  bool decidesCutSlot(uint32_t count) const;
  bool areUnchangedByRules(uint32_t count, SlotRange range, const VkViewport* viewports) const;
  bool areUnchangedByRules(uint32_t count, SlotRange range, const VkRect2D* scissors) const;
  template <typename T>
  void passOn(uint32_t count, SlotRange range, const T* values);
  // Gives true. In a debug build, it first asserts that the driver now holds what the general path would have sent.
#ifdef RECTIFY_CHECKS_SHORTCUTS
  bool checkShortcut() const;
#else
  static bool checkShortcut() { return true; }
#endif

  DepthClip depthClip_;
  DeviceMask devices_;
  // The last pipeline to be bound that was created outside the library.
  VkPipeline foreignPipeline_ = VK_NULL_HANDLE;
  bool ranOnNoDevice_ = false;
  // For Metal's scissor count: whether the last call set the viewports. None before the first.
  std::optional<bool> lastCallSetViewports_;
};

}  // namespace rectify
