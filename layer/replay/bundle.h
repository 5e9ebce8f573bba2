#pragma once

#include "replay/replay_device.h"
#include "replay/tape.h"

namespace rectify {

// A tape, recorded again for one inherited state and target. Each command buffer that executes it has a share.
struct Copy {
  explicit Copy(std::shared_ptr<const Tape> played, SpareBuffers& spareBuffers)
      : tape(std::move(played)), spares(spareBuffers) {}
  Copy(const Copy&) = delete;
  Copy& operator=(const Copy&) = delete;
  ~Copy() {
    if (buffer) spares.give(std::move(buffer));
  }

  std::shared_ptr<const Tape> tape;
  SpareBuffers& spares;
  std::unique_ptr<OwnBuffer> buffer;
  SlotState inherited;
  Target target;
  uint32_t deviceMask = kAllDevices;
  // Some of its commands are for none of the devices that run it, which no device mask can say.
  bool lacksDevices = false;
};

// One recording of a secondary that continues a pass: its tape, when the original is right, and its copies. Once it has
// ended, any number of threads may execute it.
class Bundle {
 public:
  Bundle(Enforcer& original, PoolKind kind, const VkCommandBufferBeginInfo& info);

  // While it is recorded.
  Tape& tape() const { return *tape_; }
  void noteDraw();
  void noteClear();
  void noteNested(std::span<const VkCommandBuffer> secondaries);
  void end();

  bool originalIsRight(const SlotState& inherited, const Target& target) const;
  // For the pass that `runner` is in. Throws std::bad_alloc.
  VkResult copyFor(const SlotState& inherited, const Recorder& runner, std::shared_ptr<const Copy>& copy);
  // What it leaves for what runs after it, given the recorder that ran.
  StateBlock leftBy(const Recorder& recorder, const SlotState& inherited) const;

 private:
  bool sharesCopiesWith(const Recorder& runner) const;
  StateParts neededPartsOf(const SlotState& inherited) const;
  SlotState relevantPartOf(const SlotState& inherited) const;
  VkResult record(Copy& copy, const Attachments& attachments, bool isShared) const;

  Enforcer& original_;
  ReplayDevice& device_;
  PoolKind kind_;
  std::shared_ptr<Tape> tape_ = std::make_shared<Tape>();
  VkCommandBufferBeginInfo begin_;

  // The parts of an inherited state that reach a draw or a clear, or stay after it.
  StateParts needs_ = 0;
  StateParts named_ = 0;
  bool needsTargetSize_ = false;
  bool hasNested_ = false;
  // All that its draws can touch.
  Box reach_;

  std::mutex mutex_;
  // The most recently used first.
  std::vector<std::shared_ptr<const Copy>> copies_;
};

}  // namespace rectify
