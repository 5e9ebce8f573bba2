#pragma once

#include "replay/bundle.h"

namespace rectify {

// What an Enforcer has with secondaries = replay: its Bundle if it continues a pass, and the copies that it executes.
class Replayer final : public Part {
 public:
  // The kind is not known of a pool that was created outside the library.
  Replayer(Enforcer& recorder, std::optional<PoolKind> kind) : recorder_(recorder), kind_(kind) {}

  static Replayer& of(const Recorder& recorder) { return static_cast<Replayer&>(*recorder.replayer); }

  Bundle* bundle() const { return bundle_.get(); }
  // Null also if the secondary was begun anew, or ended, past the library.
  Bundle* finishedBundle() const { return recorder_.progress() == Progress::Ended ? bundle_.get() : nullptr; }

  // After the recorder has begun.
  void begin(const VkCommandBufferBeginInfo& info) noexcept;
  // Before it ends. Gives the error of anything since begin() that had no result to give it in.
  VkResult end() noexcept;
  void reset() noexcept;

  // What to execute in place of these. It holds until the next call.
  std::span<const VkCommandBuffer> substitute(std::span<const VkCommandBuffer> secondaries) noexcept;

 private:
  VkCommandBuffer substitute(VkCommandBuffer secondary);

  Enforcer& recorder_;
  std::optional<PoolKind> kind_;
  std::unique_ptr<Bundle> bundle_;
  std::vector<std::shared_ptr<const Copy>> held_;
  std::vector<VkCommandBuffer> substitutes_;
  VkResult error_ = VK_SUCCESS;
};

}  // namespace rectify
