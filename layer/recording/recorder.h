#pragma once

#include "objects/device.h"
#include "recording/binding.h"
#include "recording/driver_array.h"
#include "report/auditor.h"
#include "semantics/derive.h"

namespace rectify {

struct PassBegin {
  const char* command;
  Target target;
  bool takesInlineCommands = true;
  bool takesSecondaries = false;
  bool isMultiview = false;
  bool suspends = false;
};

// One command buffer. It stores what the application asks for and, after each change, sends the driver what differs
// from the derived state. One thread uses it at a time, so it needs no lock.
//
// The definitions are split by topic over recorder_*.cpp. Aligned so that no two threads' recorders share a cache line.
class alignas(64) Recorder {
 public:
  Recorder(Device& device, VkCommandBuffer handle, bool isSecondary);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  ~Recorder();

  Device& device() const { return device_; }
  const DeviceDispatch& next() const { return device_.next; }
  bool isSecondary() const { return isSecondary_; }
  bool canDraw() const { return pass_.takesInlineCommands; }
  // Null when enforcing.
  Auditor* auditor() const { return auditor_.get(); }
  const SlotState& stored() const { return stored_; }
  const Target& target() const { return pass_.target; }

  // recorder_passes.cpp
  void begin(const VkCommandBufferBeginInfo& info, bool inheritsViewports);
  void end();
  // Call before the command that starts a pass or subpass goes to the driver; the next two after it.
  void prepareSubpass(const PassBegin& pass);
  void beginPass(const PassBegin& pass);
  void nextSubpass(const char* command, bool takesInlineCommands);
  void endPass(const char* command);
  void executeSecondaries(std::span<const VkCommandBuffer> secondaries);
  void changeDeviceMask();

  // recorder_state.cpp
  void setViewports(SetterForm form, uint32_t first, uint32_t count, const VkViewport* viewports);
  void setScissors(SetterForm form, uint32_t first, uint32_t count, const VkRect2D* rects);
  // False if R8 ignores the call.
  bool setScissorEdges(uint32_t count, const VkRect2D* packedEdges);
  void setScissorTest(bool enable);
  void clearState();
  void apply(const StateBlock& block);
  // While there is one, set calls go into it.
  const StateBlock* blockBeingRecorded() const { return recordingBlock_.get(); }
  void recordInto(std::unique_ptr<StateBlock> block) {
    closeLanes();
    recordingBlock_ = std::move(block);
  }

  // recorder_sync.cpp
  void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline);
  void bindShaders(std::span<const VkShaderStageFlagBits> stages, const newer::Shader* shaders);
  void resend(const char* command);

  // recorder_actions.cpp
  void clearAttachments(std::span<const VkClearAttachment> attachments, std::span<const VkClearRect> rects);
  void judgeClear(std::span<const VkClearRect> rects);
  void judgeDraw(const char* command) noexcept;

  // The lanes serve the common case, one slot of a pipeline that is already in step, without deriving anew what cannot
  // have changed. Each returns false to leave the call to the general setter above.
  [[gnu::always_inline]] bool setOneViewport(const VkViewport& viewport) {
    if (!lanes_.viewport) return false;
    if (sameBits(stored_.viewports.items[0], viewport)) return true;
    if (!device_.rules.plainViewports.include(viewport)) return false;
    stored_.viewports.items[0] = viewport;
    if (lanes_.viewportIsSentAsItIs) {
      driverViewports_.sendSlotZero(handle_, viewport);
    } else {
      finishViewportLane();
    }
    return true;
  }

  [[gnu::always_inline]] bool setOneScissor(const VkRect2D& rect) {
    if (!lanes_.scissor) return false;
    if (sameBits(stored_.scissors.items[0], rect)) return true;
    stored_.scissors.items[0] = rect;
    if (lanes_.watchesScissor) {
      finishScissorLane();
    } else {
      sendLaneScissor(boxOf(rect));
    }
    return true;
  }

  // Whether binding such a pipeline leaves the layer nothing to do.
  bool isInStepWith(const PipelineFacts* facts) const { return facts == lanes_.pipeline; }

  template <typename Describe>
  void report(MessageId id, const char* command, Describe describe) const noexcept {
    device_.reporter.report(id, command, describe, [this] { return place(); });
  }

 private:
  // Opened by sync() alone, and closed by whatever may outdate them.
  struct Lanes {
    const PipelineFacts* pipeline = nullptr;
    bool viewport = false;
    bool scissor = false;
    bool viewportIsSentAsItIs = false;
    bool watchesScissor = false;
    Box clip;
    Box viewportBox;
    // Slot 0's scissor while the scissor lane is closed.
    Box fixedScissor;
  };

  // The slots whose copy in the driver is still right, and what they were derived for.
  struct Derived {
    SlotMask slots = 0;
    bool spills = false;
    const PipelineFacts* staticState = nullptr;
  };

  struct Pass {
    Target target;
    bool takesInlineCommands = false;
    bool isMultiview = false;
    bool suspends = false;
  };

  // For a secondary that continues a pass, whose render area only the primary knows.
  struct Continuation {
    bool active = false;
    bool inheritsViewports = false;
    bool neededViewports = false;
    bool neededScissors = false;
    bool gotViewports = false;
    bool gotScissors = false;
    // All that its draws and clears can touch.
    Box reach;
  };

  enum class Array : uint8_t { None, Viewports, Scissors };

  DrawState drawState() const;
  Place place() const;
  void closeLanes() { lanes_ = {}; }
  void loseDriverState();

  template <typename T>
  bool admit(const char* command, uint32_t first, uint32_t count, const T* values) const;
  SlotState& stateToSet(Array array, const char* command);
  void finishSet(Array array, const char* command, SlotMask changed);
  void forwardStored(bool viewports, bool scissors);
  void reportScissorCount(const char* command) const;

  void sync(const char* command, SlotMask changed = kAllSlots);
  DerivedSlot send(const char* command, const Target& target, uint32_t slots, bool withCount);
  void watchSlot(const char* command, const Target& target, const DerivedSlot& derived, uint32_t slot);
  void reportScissorPastTarget(const char* command, const Target& target, const Box& scissor) const;

  // recorder_lanes.cpp
  void openLanes(const PipelineFacts& facts, const DerivedSlot& slotZero);
  void finishViewportLane();
  void finishScissorLane();
  Box laneScissor() const;
  void noteLaneReach(const Box& scissor);
  [[gnu::always_inline]] void sendLaneScissor(const Box& scissor) {
    const VkRect2D cut = rectOf(intersect(scissor, lanes_.clip));
    if (!driverScissors_.holdsInSlotZero(cut)) driverScissors_.sendSlotZero(handle_, cut);
  }

  Lanes lanes_;
  Device& device_;
  VkCommandBuffer handle_;
  bool isSecondary_;
  Array lastSet_ = Array::None;
  // After a change of device mask, each array's next call must reach the driver even if it repeats the last.
  bool viewportsMustBeSent_ = false;
  bool scissorsMustBeSent_ = false;
  Derived derived_;
  Pass pass_;
  Continuation continuation_;
  Binding binding_;
  SlotState stored_;
  DriverArray<VkViewport> driverViewports_;
  DriverArray<VkRect2D> driverScissors_;
  std::unique_ptr<StateBlock> recordingBlock_;
  std::unique_ptr<Auditor> auditor_;
};

inline Immortal<HandleMap<Recorder*>> recorders;

// Every command buffer that can reach a hook was allocated through the layer.
[[gnu::always_inline]] inline Recorder& recorderOf(VkCommandBuffer handle) { return *recorders->at(keyOf(handle)); }

}  // namespace rectify
