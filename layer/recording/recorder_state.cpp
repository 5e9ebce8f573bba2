// How a recorder stores what the application sets.

#include <utility>

#include "messages/describe.h"
#include "recording/recorder.h"
#include "semantics/check.h"
#include "vk/chain.h"

namespace rectify {

template <typename T>
bool Recorder::admit(const char* command, uint32_t first, uint32_t count, const T* values) const {
  const Rules& rules = device_.rules;
  if (const auto fault = faultOfCall(rules, first, count, values)) {
    report(fault->id, command, [&] { return describeFault(*fault, first, count, values); });
    return false;
  }
  const auto remark = count == 0 && auditor_ ? MessageId::EmptyCall : surplusOfCall(rules, first, count);
  if (remark) report(*remark, command, [&] { return describeRange(first, count); });
  return true;
}

// The counts also differ for a moment between the two calls that change both, so with no hook on draws, a mismatch is
// only certain once the same array is set again or the pass ends.
void Recorder::reportScissorCount(const char* command) const {
  const DrawState state = drawState();
  if (auditor_ || !scissorCountMismatches(device_.rules.profile, state)) return;
  report(MessageId::ScissorCountMismatch, command, [&] {
    return std::to_string(state.scissors.length()) + " scissors for " + std::to_string(state.viewports.length()) +
           " viewports";
  });
}

SlotState& Recorder::stateToSet(Array array, const char* command) {
  if (recordingBlock_) {
    (array == Array::Viewports ? recordingBlock_->holdsViewports : recordingBlock_->holdsScissors) = true;
    return recordingBlock_->state;
  }
  if (std::exchange(lastSet_, array) == array) reportScissorCount(command);
  return stored_;
}

void Recorder::finishSet(Array array, const char* command, SlotMask changed) {
  if (recordingBlock_) return;
  if (array == Array::Viewports) {
    continuation_.gotViewports = true;
    if (std::exchange(viewportsMustBeSent_, false)) driverViewports_.forget();
  } else {
    continuation_.gotScissors = true;
    if (std::exchange(scissorsMustBeSent_, false)) driverScissors_.forget();
  }
  if (continuation_.inheritsViewports) {
    report(MessageId::InheritedStateFixed, command, [] { return std::string("the call sets one of them"); });
  }
  sync(command, changed);
}

void Recorder::setViewports(SetterForm form, uint32_t first, uint32_t count, const VkViewport* viewports) {
  const char* command = form == SetterForm::Plain ? "vkCmdSetViewport" : "vkCmdSetViewportWithCount";
  if (auditor_) auditor_->native.viewports.set(form, first, spanOf(viewports, count));
  if (!admit(command, first, count, viewports)) return;
  const SlotMask changed =
      stateToSet(Array::Viewports, command).viewports.replace(device_.rules, first, spanOf(viewports, count));
  finishSet(Array::Viewports, command, changed);
}

void Recorder::setScissors(SetterForm form, uint32_t first, uint32_t count, const VkRect2D* rects) {
  const char* command = form == SetterForm::Plain ? "vkCmdSetScissor" : "vkCmdSetScissorWithCount";
  if (auditor_) auditor_->native.scissors.set(form, first, spanOf(rects, count));
  if (!admit(command, first, count, rects)) return;
  const SlotMask changed =
      stateToSet(Array::Scissors, command).scissors.replace(device_.rules, first, spanOf(rects, count));
  finishSet(Array::Scissors, command, changed);
}

bool Recorder::setScissorEdges(uint32_t count, const VkRect2D* packedEdges) {
  constexpr const char* kCommand = "cmdSetScissorRects";
  if (!admit(kCommand, 0, count, packedEdges)) return false;
  const SlotMask changed =
      stateToSet(Array::Scissors, kCommand).scissors.replace(device_.rules, 0, spanOf(packedEdges, count), true);
  finishSet(Array::Scissors, kCommand, changed);
  if (!recordingBlock_) forwardStored(false, true);
  return true;
}

void Recorder::setScissorTest(bool enable) {
  if (recordingBlock_) recordingBlock_->holdsSwitch = true;
  (recordingBlock_ ? recordingBlock_->state : stored_).scissorTest = enable ? ScissorTest::On : ScissorTest::Off;
  sync("cmdSetScissorTestEnable");
}

void Recorder::clearState() {
  stored_.reset(device_.rules);
  sync("cmdClearState");
}

void Recorder::apply(const StateBlock& block) {
  block.applyTo(stored_);
  continuation_.gotViewports |= block.holdsViewports;
  continuation_.gotScissors |= block.holdsScissors;
  sync("cmdApplyStateBlock");
  forwardStored(block.holdsViewports, block.holdsScissors);
}

// In report mode nothing is derived, and the C API has no Vulkan call to forward. Its rects go to the driver as the
// plain calls that a program without the layer would make.
void Recorder::forwardStored(bool viewports, bool scissors) {
  if (!auditor_) return;
  const PipelineFacts* facts = binding_.facts();
  const Declaration declared = facts != nullptr ? facts->declared : Declaration{};
  const auto forward = [&](auto& driver, auto& native, SetterForm form, auto values) {
    if (values.empty()) return;
    const bool withCount = form == SetterForm::WithCount;
    driver.forget();
    driver.use(withCount);
    for (uint32_t slot = 0; slot < values.size(); ++slot) driver.put(slot, values[slot]);
    driver.send(handle_, static_cast<uint32_t>(values.size()));
    native.set(withCount ? SetterForm::WithCount : SetterForm::Plain, 0, values);
  };
  const auto leadingSlots = [&](SlotMask set) {
    return std::min<size_t>(static_cast<size_t>(std::countr_one(set)), device_.rules.limits.slots);
  };

  if (viewports) {
    forward(driverViewports_, auditor_->native.viewports, declared.viewports.form,
            std::span<const VkViewport>(stored_.viewports.items.data(), leadingSlots(stored_.viewports.set)));
  }
  if (scissors) {
    std::array<VkRect2D, kSlotCount> rects{};
    for (uint32_t slot = 0; slot < kSlotCount; ++slot)
      rects[slot] = rectOf(intersect(stored_.scissors.box(slot), kEverything));
    forward(driverScissors_, auditor_->native.scissors, declared.scissors.form,
            std::span<const VkRect2D>(rects.data(), leadingSlots(stored_.scissors.set)));
  }
}

}  // namespace rectify
