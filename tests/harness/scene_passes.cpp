// The part of Scene that begins and ends passes.

#include "harness/scene.h"

namespace rectify::test {

void Scene::ensurePass() {
  if (pass_ == nullptr) beginPass();
}

VkSubpassContents Scene::contents() const {
  return usesSecondaries_ ? VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS : VK_SUBPASS_CONTENTS_INLINE;
}

Scene& Scene::beginPass(const PassSpec& spec) {
  endPass();
  pass_ = spec.target != nullptr ? spec.target : &target();
  suspends_ = (spec.flags & VK_RENDERING_SUSPENDING_BIT) != 0;
  usesSecondaries_ = spec.secondaries.value_or(route_.secondaries);
  const VkRect2D area = spec.area.value_or(VkRect2D{{0, 0}, pass_->spec.size});
  if (value_) value_->beginPass({pass_->spec.size, area});
  const VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, spec.chain, pass_->renderPass,
                                    pass_->framebuffer, area};
  const VkSubpassBeginInfo subpass{VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO, nullptr, contents()};
  switch (route_.passes) {
    case Passes::Classic: vk_.vkCmdBeginRenderPass(primary_, &begin, contents()); break;
    case Passes::Classic2: vk_.vkCmdBeginRenderPass2(primary_, &begin, &subpass); break;
    case Passes::Dynamic: beginRendering(spec, area); break;
  }
  openSubpass();
  return *this;
}

void Scene::beginRendering(const PassSpec& spec, const VkRect2D& area) {
  const PassLayout& layout = pass_->spec.layout;
  const VkRenderingAttachmentInfo color = attachmentOf(pass_->colorView);
  const VkRenderingAttachmentInfo depth = attachmentOf(pass_->depthView);
  const VkRenderingInfo info{
      .sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
      .pNext = spec.chain,
      .flags = spec.flags | (usesSecondaries_ ? VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0),
      .renderArea = area,
      .layerCount = pass_->spec.layers,
      .viewMask = layout.viewMask,
      .colorAttachmentCount = layout.color ? 1U : 0U,
      .pColorAttachments = &color,
      .pDepthAttachment = layout.depth ? &depth : nullptr,
      .pStencilAttachment = layout.depth ? &depth : nullptr};
  vk_.vkCmdBeginRendering(primary_, &info);
}

VkCommandBuffer Scene::beginSecondary(VkRenderingFlags flags) {
  const PassLayout& layout = pass_->spec.layout;
  const VkFormat depth = layout.depth ? kDepthFormat : VK_FORMAT_UNDEFINED;
  const VkCommandBufferInheritanceRenderingInfo rendering{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO,
                                                          nullptr,
                                                          flags,
                                                          layout.viewMask,
                                                          layout.color ? 1U : 0U,
                                                          &layout.format,
                                                          depth,
                                                          depth,
                                                          VK_SAMPLE_COUNT_1_BIT};
  VkCommandBufferInheritanceInfo inheritance{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, &rendering};
  if (route_.passes != Passes::Dynamic) {
    inheritance = {inheritance.sType, nullptr, pass_->renderPass, subpass_, pass_->framebuffer};
  }
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                       VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT | secondaryUsage, &inheritance};
  VkCommandBuffer secondary = gpu().allocateCommands(pool_, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
  check(vk_.vkBeginCommandBuffer(secondary, &begin), "vkBeginCommandBuffer");
  return secondary;
}

void Scene::openSubpass() {
  if (usesSecondaries_) secondaries_.push_back(beginSecondary(0));
}

void Scene::closeSubpass() {
  while (!secondaries_.empty()) leaveSecondary();
}

Scene& Scene::enterSecondary(VkRenderingFlags flags) {
  secondaries_.push_back(beginSecondary(flags));
  return *this;
}

VkCommandBuffer Scene::endSecondary() {
  VkCommandBuffer finished = secondaries_.back();
  secondaries_.pop_back();
  check(vk_.vkEndCommandBuffer(finished), "vkEndCommandBuffer");
  return finished;
}

Scene& Scene::execute(const std::vector<VkCommandBuffer>& ended) {
  vk_.vkCmdExecuteCommands(commands(), countOf(ended), ended.data());
  return *this;
}

Scene& Scene::leaveSecondary() { return execute({endSecondary()}); }

Scene& Scene::nextSubpass(std::optional<bool> secondaries) {
  ensurePass();
  closeSubpass();
  ++subpass_;
  usesSecondaries_ = secondaries.value_or(route_.secondaries);
  const VkSubpassBeginInfo begin{VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO, nullptr, contents()};
  const VkSubpassEndInfo end{VK_STRUCTURE_TYPE_SUBPASS_END_INFO};
  if (route_.passes == Passes::Classic2) {
    vk_.vkCmdNextSubpass2(primary_, &begin, &end);
  } else {
    vk_.vkCmdNextSubpass(primary_, contents());
  }
  openSubpass();
  return *this;
}

Scene& Scene::endPass() {
  firstPassIsDue_ = false;
  if (pass_ == nullptr) return *this;
  closeSubpass();
  const VkSubpassEndInfo end{VK_STRUCTURE_TYPE_SUBPASS_END_INFO};
  switch (route_.passes) {
    case Passes::Classic: vk_.vkCmdEndRenderPass(primary_); break;
    case Passes::Classic2: vk_.vkCmdEndRenderPass2(primary_, &end); break;
    case Passes::Dynamic: vk_.vkCmdEndRendering(primary_); break;
  }
  if (value_) value_->endPass();
  if (!suspends_) recordFullBarrier(gpu(), primary_);
  pass_ = nullptr;
  subpass_ = 0;
  return *this;
}

}  // namespace rectify::test
