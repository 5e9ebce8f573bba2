#include "bench/bundles.h"

namespace rectify::test {

BundleFrames::BundleFrames(Stage& stage, bool hasLayer, uint32_t draws)
    : stage_(stage),
      hasLayer_(hasLayer),
      draws_(draws),
      bundle_(stage.rig.gpu.allocateCommands(stage.rig.gpu.createPool(stage.scene.cleanup()),
                                             VK_COMMAND_BUFFER_LEVEL_SECONDARY)) {
  recordBundle();
}

void BundleFrames::recordBundle() {
  const VkCommandBufferInheritanceInfo inheritance{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, nullptr,
                                                   stage_.target.renderPass};
  const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                      VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, &inheritance};
  check(stage_.vk.vkBeginCommandBuffer(bundle_, &info), "vkBeginCommandBuffer");
  if (!hasLayer_) {
    stage_.setViewports(bundle_, 1, &viewport_);
    stage_.setScissors(bundle_, 1, Stage::kWholeTarget);
  }
  stage_.bind(bundle_, Program::Plain);
  for (uint32_t draw = 0; draw < draws_; ++draw) stage_.vk.vkCmdDraw(bundle_, 3, 1, 0, 0);
  check(stage_.vk.vkEndCommandBuffer(bundle_), "vkEndCommandBuffer");
}

void BundleFrames::record(bool hasNewViewport) {
  if (hasNewViewport) ++viewport_.x;
  if (hasNewViewport && !hasLayer_) recordBundle();
  VkCommandBuffer primary = stage_.buffers[0];
  const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, stage_.target.renderPass,
                                   stage_.target.framebuffer, rect(0, 0, 64, 64)};
  stage_.rig.gpu.beginCommands(primary);
  if (hasLayer_) {
    stage_.setViewports(primary, 1, &viewport_);
    stage_.setScissors(primary, 1, Stage::kWholeTarget);
  }
  stage_.vk.vkCmdBeginRenderPass(primary, &pass, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
  stage_.vk.vkCmdExecuteCommands(primary, 1, &bundle_);
  stage_.vk.vkCmdEndRenderPass(primary);
  check(stage_.vk.vkEndCommandBuffer(primary), "vkEndCommandBuffer");
}

}  // namespace rectify::test
