// A recorder's life: the command buffer, its passes and its secondaries.

#include "messages/describe.h"
#include "recording/recorder.h"

namespace rectify {

Recorder::Recorder(Device& device, VkCommandBuffer handle, bool isSecondary)
    : device_(device),
      handle_(handle),
      isSecondary_(isSecondary),
      driverViewports_(device.next.CmdSetViewport, device.next.CmdSetViewportWithCount),
      driverScissors_(device.next.CmdSetScissor, device.next.CmdSetScissorWithCount),
      auditor_(device.enforces() ? nullptr : std::make_unique<Auditor>()) {
  stored_.reset(device.rules);
  recorders->insert(keyOf(handle), this);
}

Recorder::~Recorder() {
  recorders->erase(keyOf(handle_));
  if (auditor_) device_.names.erase(VK_OBJECT_TYPE_COMMAND_BUFFER, keyOf(handle_));
}

Place Recorder::place() const {
  Place place{{device_.names.find(VK_OBJECT_TYPE_COMMAND_BUFFER, keyOf(handle_))}, {}};
  if (!auditor_) return place;
  if (auditor_->pipeline != VK_NULL_HANDLE) {
    place.objects.push_back(device_.names.find(VK_OBJECT_TYPE_PIPELINE, keyOf(auditor_->pipeline)));
  }
  place.labels = auditor_->labels;
  return place;
}

// Where Vulkan drops the arrays, it drops the pipeline too, so the next bind sends them again.
void Recorder::loseDriverState() {
  closeLanes();
  binding_ = {};
  driverViewports_.forget();
  driverScissors_.forget();
  if (auditor_) {
    auditor_->native = {};
    auditor_->pipeline = VK_NULL_HANDLE;
  }
}

void Recorder::begin(const VkCommandBufferBeginInfo& info, bool inheritsViewports) {
  loseDriverState();
  stored_.reset(device_.rules);
  recordingBlock_.reset();
  lastSet_ = Array::None;
  pass_ = {};
  continuation_ = {};
  if (auditor_) auditor_->labels.clear();
  if (!isSecondary_ || (info.flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) == 0) return;

  continuation_ = {.active = true, .inheritsViewports = inheritsViewports};
  pass_.takesInlineCommands = true;
  // Without a render pass, the framebuffer field is ignored and may hold anything.
  if (info.pInheritanceInfo != nullptr && info.pInheritanceInfo->renderPass != VK_NULL_HANDLE) {
    pass_.target.size = device_.targets.framebuffers.find(keyOf(info.pInheritanceInfo->framebuffer));
    if (pass_.target.sizeIsKnown()) pass_.target.area = intersect(kEverything, boxOf(pass_.target.size));
  }
}

void Recorder::end() {
  constexpr const char* kCommand = "vkEndCommandBuffer";
  if (!continuation_.active) return;
  reportScissorCount(kCommand);
  const bool lacksViewports = continuation_.neededViewports && !continuation_.gotViewports;
  if (lacksViewports || (continuation_.neededScissors && !continuation_.gotScissors)) {
    report(MessageId::SecondaryStateUnset, kCommand, [&] {
      if (!lacksViewports) return std::string("no scissor was set");
      return std::string(device_.rules.profile.defaultsToWholeTarget
                             ? "no viewport was set, and no framebuffer was given to take the size from"
                             : "no viewport was set");
    });
  }
}

// A secondary that inherits the arrays gets those that the driver holds, and they cannot be set once its subpass runs.
void Recorder::prepareSubpass(const PassBegin& pass) {
  if (!device_.traits.inheritsViewports || !pass.takesSecondaries || auditor_) return;
  closeLanes();
  derived_ = {.spills = true};
  send(pass.command, pass.target, device_.rules.limits.slots, false);
}

void Recorder::beginPass(const PassBegin& pass) {
  pass_ = {.target = pass.target, .isMultiview = pass.isMultiview, .suspends = pass.suspends};
  nextSubpass(pass.command, pass.takesInlineCommands);
}

void Recorder::nextSubpass(const char* command, bool takesInlineCommands) {
  pass_.takesInlineCommands = takesInlineCommands;
  if (pass_.isMultiview && auditor_) {
    auditor_->native = {};
    // A pipeline that is not bound again is not a matter of viewports, and is validation's to report.
    if (const PipelineFacts* facts = binding_.facts()) auditor_->bind(*facts, auditor_->pipeline);
  }
  if (pass_.isMultiview) {
    resend(command);
  } else {
    sync(command);
  }
}

void Recorder::endPass(const char* command) {
  closeLanes();
  reportScissorCount(command);
  if (!pass_.suspends) {
    if (device_.rules.profile.passEndResets) stored_.unsetArrays();
    if (auditor_) auditor_->endPass();
  }
  pass_ = {};
}

void Recorder::executeSecondaries(std::span<const VkCommandBuffer> secondaries) {
  for (VkCommandBuffer handle : secondaries) {
    const Box& reach = recorderOf(handle).continuation_.reach;
    continuation_.reach = unite(continuation_.reach, reach);
    if (contains(pass_.target.area, reach)) continue;
    report(MessageId::SecondaryRenderArea, "vkCmdExecuteCommands",
           [&] { return "it reaches " + describe(reach) + ", and the area is " + describe(pass_.target.area); });
  }
  loseDriverState();
}

void Recorder::changeDeviceMask() {
  closeLanes();
  viewportsMustBeSent_ = true;
  scissorsMustBeSent_ = true;
}

}  // namespace rectify
