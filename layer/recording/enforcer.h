#pragma once

#include "recording/depth_clip.h"
#include "recording/driver_array.h"
#include "recording/recorder.h"
#include "semantics/plain_scissors.h"

namespace rectify {

// Keeps the driver in step with the stored state: after each change it derives the slots that the change outdated, and
// sends what differs from the driver's copy.
class Enforcer : public Recorder {
 public:
  Enforcer(Device& device, VkCommandBuffer handle, Level level);

  // The fast path, for a call from slot 0 with 1 to 16 values. It takes a call that names just the slots that are set,
  // and leaves any other, untouched, to `otherwise`.
  template <typename T, typename Otherwise>
  [[gnu::always_inline]] void setQuickly(uint32_t count, const T* values, Otherwise otherwise);

  // Whether binding such a pipeline leaves the layer nothing to do.
  bool isInStepWith(const PipelineFacts* facts) const { return facts == pipelineInStep_; }

  // Does what is needed, and says so, if it differs from the bound one only in how many slots it uses.
  [[gnu::always_inline]] bool switchSlotsQuickly(const PipelineFacts* facts);

  void set(const SetCall<VkViewport>& call) override;
  void set(const SetCall<VkRect2D>& call) override;
  void clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                        const VkClearRect* rects) override;
  void setDepthClamp(bool enable) override { depthClip_.setClamp(device_, handle_, binding_, enable); }
  void setDepthClip(bool enable) override { depthClip_.setClip(device_, handle_, binding_, enable); }
  void begin(const Continuation& continuation) override;
  void end() override;
  void beginSubpass(const char* command, const Pass& pass) override;
  void endPass(const char* command) override;
  void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) override;
  void prepareGeneratedCommands(const char* command, bool needSnapshot) override;
  void finishGeneratedCommands(const char* command) override;
  void changeDeviceMask();
  // `reach`, with all that a draw could touch now.
  Box widenedByNextDraw(Box reach) const;
  // Around vkCmdPreprocessGeneratedCommandsEXT, for the command buffer whose state it takes.
  void prepareSnapshot(const char* command);
  void finishSnapshot(const char* command) { sync(command); }

 protected:
  enum class Form : uint8_t { Plain, WithCount, Both };

  // What the bound shaders ask of the arrays, other than a number of slots.
  struct Demand {
    const PipelineFacts* staticState = nullptr;
    bool spills = false;
    Form form = Form::Plain;
    // None is set here, but they may come from another command buffer, so the scissors must not depend on them.
    bool viewportsMayFollow = false;

    bool operator==(const Demand&) const = default;
  };

  template <typename T>
  struct Array {
    DriverArray<T> driver;
    // The slots that must be derived before a draw may use them.
    SlotMask stale = kAllSlots;
    // The length of the calls that the fast path takes, or 0.
    uint32_t quickLength = 0;
    // After a change of device mask, the next call must reach the driver even if it repeats the last.
    bool mustBeSent = false;
    // The driver has it from another command buffer, so nothing is sent.
    bool isInherited = false;

    void forget() {
      driver.forget();
      stale = kAllSlots;
    }
  };

  template <typename T>
  Array<T>& array() {
    if constexpr (kIsViewport<T>) {
      return viewports_;
    } else {
      return scissors_;
    }
  }

  void loseDriverState() override;
  void followApiCall(const char* command, const Change& change) override;
  void followShaders(const char* command) override;
  void followRasterState(const char* command) override { sync(command); }
  virtual void follow(const char* command, const Change& change);
  // After anything that may change what a draw needs.
  virtual void sync(const char* command);

  Demand demandOfBinding() const;
  // Sends every slot as derived for that demand and target, whether or not a draw could follow here.
  void sendAllSlots(const char* command, const Demand& demand, const Target& target);
  void forgetDriverCopy();
  void closeFastPaths();
  void forgetPipelineInStep() { pipelineInStep_ = nullptr; }

 private:
  DrawState stateToSend() const;

  template <typename T>
  void store(const SetCall<T>& call);
  template <typename T>
  [[gnu::noinline]] void setDifferingSlots(uint32_t count, const T* values);
  template <typename T>
  [[gnu::always_inline]] void setRange(uint32_t count, SlotRange range, const T* values);
  template <typename T, typename Convert>
  [[gnu::always_inline]] void passOn(SlotRange range, const T* values, Convert convert);
  template <typename T>
  SlotMask storeValues(SlotRange range, const T* values);
  void setValues(size_t first, size_t end, const VkViewport* values);
  void setValues(size_t first, size_t end, const VkRect2D* values);
  void adoptRulesAndPass();
  void outdate(SlotMask viewports, SlotMask scissors);
  void adopt(const Demand& demand);
  uint32_t slotsOf(const PipelineFacts& facts) const {
    return std::min<uint32_t>(facts.shaders.slots, rules().limits.slots);
  }
  void useSlots(uint32_t count) {
    slotCount_ = count;
    slotsInUse_ = (SlotMask{1} << count) - 1;
  }
  void send(const char* command, const Target& target);
  void send(const char* command, const Target& target, SlotMask viewports, SlotMask scissors);
  void placeViewports(const char* command, const DrawState& state, const Target& target, SlotMask slots);
  void cutScissors(const char* command, const DrawState& state, const Target& target, SlotMask slots);
  template <typename T>
  void flush(Array<T>& array);
  void findPassableSlots() {
    const auto unboxed = static_cast<uint32_t>(std::countr_zero(boxed_ | ~slotsInUse_));
    // Where slot 0 serves others, one call can change them all.
    passableLength_ = continuation_.watchesReach() || (hasCopies_ && unboxed != slotCount_) ? 0 : unboxed;
  }
  void openFastPaths();
  [[gnu::cold]] void reportMisfit(const char* command, const Target& target, uint32_t slot) const;
  [[gnu::cold]] void reportScissorPastTarget(const char* command, const Target& target, uint32_t slot) const;
  void reportScissorCount(const char* command) const;

  const PipelineFacts* pipelineInStep_ = nullptr;
  bool fastPathsAreOpen_ = false;
  // Copied from the rules for the fast path: whether slot 0 serves the slots past a call, and flip_y.
  bool hasCopies_ = false;
  bool flipsY_ = false;
  DepthClip depthClip_;
  Demand demand_;
  uint32_t slotCount_ = 0;
  SlotMask slotsInUse_ = 0;
  // In this many slots a plain value changes nothing else, so that it can go to the driver as it is.
  uint32_t passableLength_ = 0;
  // For Metal's scissor count: whether the last call set the viewports. None before the first.
  std::optional<bool> lastCallSetViewports_;
  // The slots whose clip is less than the render area.
  SlotMask boxed_ = 0;
  PlainScissors plainScissors_;
  Array<VkViewport> viewports_;
  Array<VkRect2D> scissors_;
  std::array<ShortBox, kSlotCount> clips_{};
};

inline bool Enforcer::switchSlotsQuickly(const PipelineFacts* facts) {
  if (pipelineInStep_ == nullptr || facts->kinship != pipelineInStep_->kinship || facts->kinship == kNoKinship) {
    return false;
  }
  const uint32_t slots = slotsOf(*facts);
  if (static_cast<uint32_t>(std::countr_zero(viewports_.stale | scissors_.stale | ~kAllSlots)) < slots) return false;
  useSlots(slots);
  findPassableSlots();
  binding_.bindPipeline(facts);
  pipelineInStep_ = facts;
  return true;
}

template <typename T, typename Otherwise>
inline void Enforcer::setQuickly(uint32_t count, const T* values, Otherwise otherwise) {
  if (count != array<T>().quickLength) return otherwise();
  const T* stored = stored_.liveValues<T>();
  // Most calls change every slot or none.
  if (!sameBits(stored[0], values[0]) && (count == 1 || !sameBits(stored[count - 1], values[count - 1]))) {
    return setRange(count, {0, count}, values);
  }
  if (count != 1) setDifferingSlots(count, values);
}

template <typename T>
void Enforcer::setDifferingSlots(uint32_t count, const T* values) {
  const SlotRange range = differingSlots(stored_.liveValues<T>(), values, count);
  if (!range.empty()) setRange(count, range, values);
}

template <typename T>
inline void Enforcer::setRange(uint32_t count, SlotRange range, const T* values) {
  if (range.empty()) __builtin_unreachable();
  const std::span<const T> changed(values + range.first, range.count());
  const auto asItIs = [](Floats fields) { return fields; };
  if (count <= passableLength_) [[likely]] {
    if constexpr (kIsViewport<T>) {
      if (rules().plainViewports.include(changed)) [[likely]]
        return flipsY_ ? passOn(range, values, [](Floats fields) { return flipped(fields); })
                       : passOn(range, values, asItIs);
    } else if (plainScissors_.include(changed)) [[likely]] {
      return passOn(range, values, asItIs);
    }
  }
  setValues(range.first, range.end, values);
}

template <typename T, typename Convert>
inline void Enforcer::passOn(SlotRange range, const T* values, Convert convert) {
  Array<T>& own = array<T>();
  T* const stored = stored_.liveValues<T>();
  T* const held = own.driver.knownSlots();
#pragma GCC unroll 2
  for (size_t slot = range.first; slot != range.end; ++slot) {
    const auto fields = leadingWordsOf<Floats>(values[slot]);
    copyWith(stored[slot], values[slot], fields);
    copyWith(held[slot], values[slot], convert(fields));
  }

  if (hasCopies_ && range.first == 0) {
    own.stale = ~slotsInUse_;
    if (own.quickLength != slotCount_) return own.driver.repeatSlotZero(handle_, own.quickLength, slotCount_);
  }
  own.driver.resend(handle_, range);
}

}  // namespace rectify
