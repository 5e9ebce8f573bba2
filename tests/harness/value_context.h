#pragma once

#include "harness/pipeline_info.h"
// After volk, which the harness brings.
#include <rectify/state.h>

#include <stdexcept>

namespace rectify::test {

// From the values of the settings that a RectifyState has too.
RectifyStateInfo stateInfoOf(const SettingValues& settings);

// What a program without hooks does: it keeps a RectifyState, and gives Vulkan what that resolves to. It adds each
// message ID that it gets to those that its instance has heard.
class ValueContext {
 public:
  explicit ValueContext(const Gpu& gpu);

  void set(uint32_t first, const Viewports& values);
  void set(uint32_t first, const Scissors& values);
  // Calls a setter, and throws unless its outcome says truly whether the value changed.
  template <typename Setter, typename... Arguments>
  RectifyOutcome change(Setter setter, Arguments... arguments) {
    const RectifyState before = state;
    const RectifyOutcome outcome = setter(&state, arguments...);
    if (outcome.changed == rectifyStateEqual(&state, &before)) throw std::logic_error("a setter's `changed` is wrong");
    return outcome;
  }
  void beginPass(const RectifyTarget& target) { target_ = target; }
  void endPass();
  void bind(uint32_t slotCount) { slotCount_ = slotCount; }
  void send(VkCommandBuffer commands) const;
  VkRect2D drawBox() const;
  VkRect2D clearRect(const VkRect2D& asked) const;

  RectifyState state{};

 private:
  void hear(const RectifyOutcome& outcome) const;

  const Gpu& gpu_;
  RectifyLimits limits_;
  RectifyTarget target_{};
  uint32_t slotCount_ = 1;
  bool passEndResets_;
};

}  // namespace rectify::test
