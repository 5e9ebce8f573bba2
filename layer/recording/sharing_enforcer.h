#pragma once

#include "recording/enforcer.h"

namespace rectify {

// For devices on which the arrays also serve draws that this command buffer does not bind for: those of other command
// buffers, through VK_NV_inherited_viewport_scissor or VK_NV_command_buffer_inheritance, and the mesh nodes of
// VK_AMDX_shader_enqueue. Those get every slot. It takes no shortcut while such a draw could follow.
class SharingEnforcer final : public Enforcer {
 public:
  using Enforcer::Enforcer;

  void begin(const Continuation& continuation) override;
  void end() override;
  void prepareSubpass(const char* command, const Pass& pass) override;
  void executeSecondaries(std::span<const VkCommandBuffer> secondaries) override;
  void finishExecution() override;
  void bindPipeline(const PipelineFacts* facts, VkPipeline pipeline) override;
  void bindExecutionGraph() override;

 private:
  void noteChange(const char* command, const Change& change) override;
  void sendForNextDraw(const char* command) override;

  bool secondariesInherit() const { return device_.traits.inheritsViewports || device_.traits.inheritsAllState; }
  Demand::Form formForOthers() const;
  void publish(const char* command, const Target& target);
  void setInherited(bool viewports, bool scissors);

  VkPipeline pipeline_ = VK_NULL_HANDLE;
  // A count was set while that pipeline, whose own is static, was bound.
  bool pipelineIsDisturbed_ = false;
  bool hasGraph_ = false;
};

// Makes a SharingEnforcer if the device needs one, or else an Enforcer.
std::unique_ptr<Enforcer> makeEnforcer(Device& device, VkCommandBuffer handle, Level level);

}  // namespace rectify
