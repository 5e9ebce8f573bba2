#include "replay/bundle.h"

#include "replay/replayer.h"
#include "replay/taped_commands.h"
#include "vk/chain.h"

namespace rectify {
namespace {

// Besides those that a command buffer still holds.
constexpr size_t kMostIdleCopies = 8;

// A nested secondary becomes part of the copy, which so needs no feature for nesting.
void playNested(const Tape& tape, uint32_t deviceMask, Enforcer& copy) {
  const Inheritance inheritance = copy.rules().profile.inheritance;
  const SlotState before = copy.stored().live();
  const DeviceMask outer = copy.enterDevices(deviceMask);
  if (inheritance == Inheritance::None) copy.setState(stateAtStartOfSecondary(copy.device().rules, before), false);
  tape.play(copy);
  copy.leaveDevices(outer);
  if (inheritance != Inheritance::InAndOut) copy.setState(before, false);
}

uint32_t initialDeviceMaskOf(const VkCommandBufferBeginInfo& info) {
  const auto* group = findInChain<VkDeviceGroupCommandBufferBeginInfo>(info.pNext);
  return group != nullptr ? group->deviceMask : kAllDevices;
}

}  // namespace

Bundle::Bundle(Enforcer& original, PoolKind kind, const VkCommandBufferBeginInfo& info)
    : original_(original), device_(ReplayDevice::of(original.device())), kind_(kind), begin_(info) {
  Copier copier(*tape_, device_.objects);
  taping::deepen(copier, begin_);
  if (!tape_->isWhole()) return;

  // These are the tape's own now.
  auto* inheritance = const_cast<VkCommandBufferInheritanceInfo*>(begin_.pInheritanceInfo);
  copier.keepRenderPass(inheritance->renderPass);
  inheritance->framebuffer = VK_NULL_HANDLE;
  if (auto* rendering = findInChain<VkCommandBufferInheritanceRenderingInfo>(const_cast<void*>(inheritance->pNext))) {
    rendering->flags &= ~VkFlags{VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT};
  }
}

void Bundle::noteDraw() {
  const StoredState& stored = original_.stored();
  tape_->hasNewState = false;
  if (kIsEmbedded && !original_.canDraw()) tape_->refuse("a bind that bypassed the library");
  needs_ |= static_cast<StateParts>(~stored.replacedParts());
  needsTargetSize_ |= original_.rules().profile.defaultsToWholeTarget && !stored.live().viewports.has(0);
  // In plain Vulkan, every unset slot defaults to the whole target.
  needsTargetSize_ |= stored.isPlainVulkan();
  reach_ = original_.widenedByNextDraw(reach_);
}

void Bundle::noteClear() {
  if (original_.rules().profile.clearsAreClipped)
    needs_ |= static_cast<StateParts>(~original_.stored().replacedParts());
}

void Bundle::noteNested(std::span<const VkCommandBuffer> secondaries) {
  const StoredState& stored = original_.stored();
  if (stored.isPlainVulkan() || stored.blockBeingRecorded() != nullptr) {
    tape_->refuse("vkCmdExecuteCommands inside a plain Vulkan section or a state block");
  }
  for (VkCommandBuffer handle : secondaries) {
    const Bundle* nested = Replayer::of(recorderOf(handle)).finishedBundle();
    if (nested == nullptr || !nested->tape_->isWhole()) {
      tape_->refuse(nested != nullptr && nested->tape_->refused() != nullptr
                        ? nested->tape_->refused()
                        : "a secondary that the layer has no copy of");
      continue;
    }
    tape_->keep(nested->tape_);
    tape_->add([tape = nested->tape_.get(), mask = initialDeviceMaskOf(nested->begin_)](Recorder& copy) {
      playNested(*tape, mask, static_cast<Enforcer&>(copy));
    });
    hasNested_ = true;
    needs_ = kAllParts;
    named_ |= nested->named_;
  }
}

void Bundle::end() {
  const StoredState& stored = original_.stored();
  if (stored.isPlainVulkan() || stored.blockBeingRecorded() != nullptr) {
    tape_->refuse("a plain Vulkan section or a state block without an end");
  }
  if (original_.device().instance.unknownCommands.areTooMany)
    tape_->refuse("the program uses too many commands that are newer than the layer");
  named_ |= stored.namedParts();
  needs_ |= static_cast<StateParts>(named_ & ~stored.replacedParts());
}

// The original shows what is needed in the device's dialect. In another, other calls may be refused, or keep other
// slots.
StateParts Bundle::neededPartsOf(const SlotState& inherited) const {
  const bool hasOwnValue = needs_ == 0 && (named_ & kDialectPart) != 0;
  return hasOwnValue || inherited.dialect == original_.device().rules.dialect ? needs_ : kAllParts;
}

SlotState Bundle::relevantPartOf(const SlotState& inherited) const {
  SlotState part;
  part.start(original_.device().rules.dialect);
  copyParts(neededPartsOf(inherited), inherited, part);
  return part;
}

bool Bundle::originalIsRight(const SlotState& inherited, const Target& target) const {
  const Continuation& own = original_.continuation();
  const StateParts needs = neededPartsOf(inherited);
  const Rules& rules = original_.device().rules;
  const bool inheritsNothing = ((needs & kDialectPart) == 0 || inherited.dialect == rules.dialect) &&
                               ((needs & kViewportsPart) == 0 || inherited.viewports.set == 0) &&
                               ((needs & kScissorsPart) == 0 || inherited.scissors.set == 0) &&
                               ((needs & kSwitchPart) == 0 || inherited.scissorTest == rules.options.scissorTest);
  return inheritsNothing && !hasNested_ && (!needsTargetSize_ || sameBits(own.target().size, target.size)) &&
         contains(target.area, reach_) && contains(target.area, own.clearReach());
}

// A primary may run a bundle again whatever its flags, as in Direct3D 12. Vulkan does not let a secondary do that,
// unless the original shows that it may.
bool Bundle::sharesCopiesWith(const Recorder& runner) const {
  return (begin_.flags & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT) != 0 || !runner.isSecondary();
}

VkResult Bundle::copyFor(const SlotState& inherited, const Recorder& runner, std::shared_ptr<const Copy>& copy) {
  const Pass& pass = runner.pass();
  const bool isShared = sharesCopiesWith(runner);
  const SlotState wanted = relevantPartOf(inherited);
  const auto fits = [&](const std::shared_ptr<const Copy>& known) {
    return sameBits(known->target, pass.target) && known->deviceMask == pass.deviceMask && known->inherited == wanted;
  };
  if (isShared) {
    const std::scoped_lock lock(mutex_);
    if (const auto found = std::ranges::find_if(copies_, fits); found != copies_.end()) {
      std::rotate(copies_.begin(), found, found + 1);
      copy = copies_.front();
      return VK_SUCCESS;
    }
    size_t idle = 0;
    std::erase_if(copies_, [&](const auto& known) { return known.use_count() == 1 && ++idle >= kMostIdleCopies; });
  }

  // Without the lock. Two threads may so make the same copy, which does no harm.
  const auto made = std::make_shared<Copy>(tape_, device_.spareBuffers);
  made->inherited = wanted;
  made->target = pass.target;
  made->deviceMask = pass.deviceMask;
  if (const VkResult result = record(*made, pass.attachments, isShared); result != VK_SUCCESS) return result;
  copy = made;
  const std::scoped_lock lock(mutex_);
  if (isShared) copies_.insert(copies_.begin(), copy);
  return VK_SUCCESS;
}

VkResult Bundle::record(Copy& copy, const Attachments& attachments, bool isShared) const {
  std::unique_ptr<OwnBuffer> buffer = device_.spareBuffers.take(kind_);
  if (!buffer) {
    buffer = std::make_unique<OwnBuffer>(original_.device(), kind_);
    if (const VkResult result = buffer->create(); result != VK_SUCCESS) return result;
  }
  Enforcer& recorder = buffer->recorder();
  VkCommandBufferBeginInfo info = begin_;
  info.flags =
      VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT | (isShared ? VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT : 0);
  recorder.begin(Continuation(copy.target, {.isReplayed = true}));
  recorder.inheritAttachments(attachments);
  if (const VkResult result = recorder.next().BeginCommandBuffer(recorder.handle(), &info); result != VK_SUCCESS)
    return result;
  recorder.limitDevices(initialDeviceMaskOf(begin_) & copy.deviceMask);
  recorder.setState(copy.inherited, false);
  tape_->play(recorder);
  copy.lacksDevices = recorder.ranOnNoDevice();
  recorder.end();
  const VkResult result = recorder.next().EndCommandBuffer(recorder.handle());
  if (result == VK_SUCCESS) copy.buffer = std::move(buffer);
  return result;
}

StateBlock Bundle::leftBy(const Recorder& recorder, const SlotState& inherited) const {
  return {neededPartsOf(inherited) == kAllParts ? kAllParts : named_, recorder.stored().live()};
}

}  // namespace rectify
