#pragma once

#include <functional>

#include "recording/driver_array.h"
#include "recording/recorder.h"
#include "semantics/plain_scissors.h"

namespace rectify {

// Keeps the driver in step with the stored state: after each change it derives the slots that the change outdated, and
// sends what differs from the driver's copy.
class Enforcer final : public Recorder {
 public:
  Enforcer(Device& device, VkCommandBuffer handle, bool isSecondary);

  // The fast path, for a call from slot 0 with 1 to 16 values. It takes a call that names just the slots that are set,
  // with values that no rule would change. False leaves the call, untouched, to set().
  template <typename T>
  [[gnu::always_inline]] bool setQuickly(uint32_t count, const T* values);

  // Whether binding such a pipeline leaves the layer nothing to do.
  bool isInStepWith(const PipelineFacts* facts) const { return facts == pipelineInStep_; }

  void set(const SetCall<VkViewport>& call) override;
  void set(const SetCall<VkRect2D>& call) override;
  void clearAttachments(uint32_t attachmentCount, const VkClearAttachment* attachments, uint32_t rectCount,
                        const VkClearRect* rects) override;
  void begin(const Continuation& continuation) override;
  void end() override;
  void prepareSubpass(const char* command, const Pass& pass) override;
  void beginSubpass(const char* command, const Pass& pass) override;
  void endPass(const char* command) override;
  void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) override;
  void finishGeneratedCommands(const char* command) override;
  void changeDeviceMask();

 private:
  // What the bound shaders ask of the arrays.
  struct Demand {
    const PipelineFacts* staticState = nullptr;
    uint32_t slots = 0;
    bool spills = false;
    bool withCount = false;
  };

  // How a call gets to the driver once the fast path has stored it.
  enum class Delivery : uint8_t {
    AsItIs,
    // Also into the slots past the call, which slot 0 serves.
    WithCopies,
    Derived,
  };

  template <typename T>
  struct Array {
    DriverArray<T> driver;
    // The slots that must be derived before a draw may use them.
    SlotMask stale = kAllSlots;
    // The length of the calls that the fast path takes, or 0, and what it does with them. Only sync() opens it.
    uint32_t quickLength = 0;
    Delivery delivery = Delivery::Derived;
    // After a change of device mask, the next call must reach the driver even if it repeats the last.
    bool mustBeSent = false;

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
  void followShaders(const char* command) override { sync(command); }
  void followRasterState(const char* command) override { sync(command); }

  template <typename T>
  void store(const SetCall<T>& call);
  void follow(const char* command, const Change& change);
  template <typename T>
  void deriveAfterQuickSet(SlotMask changed);
  void outdate(SlotMask viewports, SlotMask scissors);
  void forgetDriverCopy();
  void closeFastPaths();

  void sync(const char* command);
  void adopt(const Demand& demand);
  void send(const char* command, const Target& target);
  void placeViewports(const char* command, const DrawState& state, const Target& target, SlotMask slots);
  void cutScissors(const char* command, const DrawState& state, const Target& target, SlotMask slots);
  void openFastPaths(const DrawState& state);
  [[gnu::cold]] void reportMisfit(const char* command, const Target& target, uint32_t slot) const;
  [[gnu::cold]] void reportScissorPastTarget(const char* command, const Target& target, uint32_t slot) const;
  void reportScissorCount(const char* command) const;

  const PipelineFacts* pipelineInStep_ = nullptr;
  Demand demand_;
  PlainScissors plainScissors_;
  // For Metal's scissor count: whether the last call set the viewports. None before the first.
  std::optional<bool> lastCallSetViewports_;
  // The slots whose clip is less than the render area.
  SlotMask boxed_ = 0;
  Array<VkViewport> viewports_;
  Array<VkRect2D> scissors_;
  std::array<ShortBox, kSlotCount> clips_{};
};

template <typename T>
inline bool Enforcer::setQuickly(uint32_t count, const T* values) {
  Array<T>& own = array<T>();
  if (count != own.quickLength) return false;
  T* const stored = stored_.liveValues<T>();
  SlotRange range = differingSlots(stored, values, count);
  if (range.empty()) return true;

  const std::span<const T> changed(values + range.first, range.count());
  const auto passOn = [&](auto convert) {
    T* const held = own.driver.knownSlots();
    for (size_t slot = range.first; slot != range.end; ++slot) {
      const T value = values[slot];
      stored[slot] = value;
      held[slot] = convert(value);
    }
    if (own.delivery == Delivery::WithCopies && range.first == 0) {
      range.end = demand_.slots;
      std::fill(held + count, held + range.end, T(held[0]));
      own.stale = ~range.mask();
    }
    own.driver.resend(handle_, range);
    return true;
  };
  if constexpr (kIsViewport<T>) {
    if (!rules().plainViewports.include(changed)) return false;
    if (own.delivery != Delivery::Derived) {
      return rules().options.flipY ? passOn([](const T& value) { return flipped(value); }) : passOn(std::identity());
    }
  } else if (own.delivery != Delivery::Derived && plainScissors_.include(changed)) {
    return passOn(std::identity());
  }
  std::ranges::copy(changed, stored + range.first);
  deriveAfterQuickSet<T>(range.mask());
  return true;
}

}  // namespace rectify
