#include "replay/replayer.h"

namespace rectify {

void Replayer::reset() noexcept {
  recorder_.tape = nullptr;
  bundle_.reset();
  held_.clear();
  error_ = VK_SUCCESS;
}

void Replayer::begin(const VkCommandBufferBeginInfo& info) noexcept {
  reset();
  if (!recorder_.continuation().isReplayed()) return;
  try {
    bundle_ = std::make_unique<Bundle>(recorder_, kind_.value_or(PoolKind{}), info);
    if (!kind_) bundle_->tape().refuse("a pool that was created outside the library");
    recorder_.tape = &bundle_->tape();
  } catch (const std::bad_alloc&) {
    error_ = VK_ERROR_OUT_OF_HOST_MEMORY;
  }
}

VkResult Replayer::end() noexcept {
  recorder_.tape = nullptr;
  if (bundle_) bundle_->end();
  return bundle_ && bundle_->tape().isOutOfMemory() ? VK_ERROR_OUT_OF_HOST_MEMORY : error_;
}

std::span<const VkCommandBuffer> Replayer::substitute(std::span<const VkCommandBuffer> secondaries) noexcept {
  // A bundle does not know its own target yet. Its copies take those that it executes in.
  if (bundle_) {
    bundle_->noteNested(secondaries);
    return secondaries;
  }
  try {
    substitutes_.clear();
    for (VkCommandBuffer secondary : secondaries) substitutes_.push_back(substitute(secondary));
    return substitutes_;
  } catch (const std::bad_alloc&) {
    error_ = VK_ERROR_OUT_OF_HOST_MEMORY;
    return secondaries;
  }
}

VkCommandBuffer Replayer::substitute(VkCommandBuffer secondary) {
  const Recorder* runner = &recorderOf(secondary);
  Bundle* bundle = of(*runner).finishedBundle();
  if (kIsEmbedded && runner->progress() != Progress::Ended) {
    recorder_.report(MessageId::ForeignCommands, "vkCmdExecuteCommands",
                     [] { return std::string("the begin or the end of a secondary bypassed the library"); });
  }
  if (bundle == nullptr) return secondary;

  const Rules& rules = recorder_.device().rules;
  const SlotState inherited = stateAtStartOfSecondary(rules, recorder_.stored().live());
  const char* refused = bundle->tape().refused();
  if (bundle->tape().isWhole() && !bundle->originalIsRight(inherited, recorder_.pass().target)) {
    std::shared_ptr<const Copy> copy;
    const VkResult result = bundle->copyFor(inherited, recorder_, copy);
    if (result != VK_SUCCESS) {
      error_ = result;
      return secondary;
    }
    if (copy->lacksDevices) {
      refused = "its device mask excludes every device that executes it";
    } else {
      runner = &copy->buffer->recorder();
      held_.push_back(std::move(copy));
    }
  }
  if (refused != nullptr) {
    // Even if the original looks right, since what the layer could not read may be a draw.
    recorder_.report(MessageId::SecondaryNotReplayed, "vkCmdExecuteCommands",
                     [&] { return std::string("it has ") + refused; });
  }
  if (rules.profile.inheritance == Inheritance::InAndOut) recorder_.takeOver(bundle->leftBy(*runner, inherited));
  return runner->handle();
}

}  // namespace rectify
