#include "harness/scene.h"

#include <algorithm>
#include <cstring>

namespace rectify::test {

Scene::Scene(Rig& rig, Route route, const TargetSpec& firstTarget)
    : rig_(rig),
      vk_(rig.gpu.vk),
      route_(std::move(route)),
      pool_(gpu().createPool(cleanup_)),
      setUp_(gpu().allocateCommands(pool_)),
      primary_(gpu().allocateCommands(pool_)) {
  // Routes at 1.3 run on any device that has their extensions. The others are about their version.
  require(route_.apiVersion == VK_API_VERSION_1_3 || gpu().apiVersion >= route_.apiVersion,
          "Vulkan 1." + std::to_string(VK_API_VERSION_MINOR(route_.apiVersion)));
  if (route_.passes == Passes::Dynamic) gpu().need("VK_KHR_dynamic_rendering");
  if (route_.passes == Passes::Classic2) gpu().need("VK_KHR_create_renderpass2");
  if (route_.setters == Setters::WithCount) gpu().need("VK_EXT_extended_dynamic_state");
  if (route_.build >= Build::ShaderObjects) gpu().need("VK_EXT_shader_object");
  if (route_.lastStage == LastStage::Mesh) gpu().need("VK_EXT_mesh_shader");
  if (route_.setters == Setters::Value) value_ = std::make_unique<ValueContext>(gpu());
  gpu().beginCommands(setUp_);
  gpu().beginCommands(primary_);
  addTarget(firstTarget);
}

Target& Scene::addTarget(const TargetSpec& spec) { return targets_.emplace_back(gpu(), spec, setUp_); }

VkCommandBuffer Scene::commands() {
  if (firstPassIsDue_) beginPass();
  return secondaries_.empty() ? primary_ : secondaries_.back();
}

Scene& Scene::viewports(const Viewports& values, uint32_t first) {
  longestArray_ = std::clamp(countOf(values), longestArray_, 16U);
  if (route_.setters == Setters::Static) {
    staticViewports_ = values;
  } else if (value_) {
    commands();
    value_->set(first, values);
  } else if (route_.setters == Setters::WithCount && first == 0) {
    vk_.vkCmdSetViewportWithCount(commands(), countOf(values), values.data());
  } else {
    vk_.vkCmdSetViewport(commands(), first, countOf(values), values.data());
  }
  return *this;
}

Scene& Scene::scissors(const Scissors& values, uint32_t first) {
  if (route_.setters == Setters::Static) {
    staticScissors_ = values;
  } else if (value_) {
    commands();
    value_->set(first, values);
  } else if (route_.setters == Setters::WithCount && first == 0) {
    vk_.vkCmdSetScissorWithCount(commands(), countOf(values), values.data());
  } else {
    vk_.vkCmdSetScissor(commands(), first, countOf(values), values.data());
  }
  return *this;
}

PipelineSpec Scene::pipelineSpec(const DrawSpec& spec) const {
  PipelineSpec pipeline{.shaders = route_.shaders(spec.slot.has_value(), spec.readsIndex),
                        .withCount = route_.setters == Setters::WithCount,
                        // As a program that thinks of Vulkan would declare it, so the bare driver gets a fair trial.
                        .declaredCount = spec.slot ? longestArray_ : 1,
                        .layout = (pass_ != nullptr ? *pass_ : targets_.front()).spec.layout,
                        .subpass = subpass_,
                        .dynamicRendering = route_.passes == Passes::Dynamic};
  if (route_.setters == Setters::Static) {
    pipeline.staticViewports = staticViewports_;
    pipeline.staticScissors = staticScissors_;
  }
  if (spec.pipeline) spec.pipeline(pipeline);
  if (value_) pipeline.declaredCount = spec.slot ? RECTIFY_SLOT_COUNT : 1;
  return pipeline;
}

Scene& Scene::bind(const DrawSpec& spec) {
  ensurePass();
  pipelines().bind(commands(), pipelineSpec(spec), route_.build);
  if (value_) value_->bind(pipelineSpec(spec).declaredCount);
  return *this;
}

void Scene::pushConstants(char ink, const DrawSpec& spec) {
  require(spec.pointSize == 1 || gpu().features.largePoints != VK_FALSE, "largePoints");
  const Constants constants{spec.shape, static_cast<uint8_t>(ink), spec.slot.value_or(0), spec.depth, spec.pointSize};
  vk_.vkCmdPushConstants(commands(), pipelines().layout(), VK_SHADER_STAGE_ALL, 0, sizeof constants, &constants);
}

Scene& Scene::drawBound(char ink, const DrawSpec& spec) {
  ensurePass();
  pushConstants(ink, spec);
  if (value_) value_->send(commands());
  if (route_.lastStage == LastStage::Mesh) {
    vk_.vkCmdDrawMeshTasksEXT(commands(), 1, 1, 1);
  } else if (route_.indirect) {
    const VkDrawIndirectCommand command{spec.vertices, spec.instances, 0, 0};
    const Buffer buffer = gpu().createBuffer(cleanup_, sizeof command, VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT);
    std::memcpy(buffer.data, &command, sizeof command);
    vk_.vkCmdDrawIndirect(commands(), buffer.handle, 0, 1, 0);
  } else {
    vk_.vkCmdDraw(commands(), spec.vertices, spec.instances, 0, 0);
  }
  return *this;
}

Scene& Scene::clear(char ink, const Scissors& rects, uint32_t firstLayer, uint32_t layerCount) {
  ensurePass();
  const uint32_t value = static_cast<uint8_t>(ink);
  std::vector<VkClearAttachment> attachments;
  if (pass_->spec.layout.color) attachments.push_back({VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color = {.uint32 = {value}}}});
  if (pass_->spec.layout.depth) {
    attachments.push_back(
        {VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT, 0, {.depthStencil = {0.5F, value}}});
  }
  std::vector<VkClearRect> clearRects;
  clearRects.reserve(rects.size());
  for (const VkRect2D& area : rects)
    clearRects.push_back({value_ ? value_->clearRect(area) : area, firstLayer, layerCount});
  if (value_) {
    std::erase_if(clearRects,
                  [](const VkClearRect& each) { return each.rect.extent.width == 0 || each.layerCount == 0; });
    if (clearRects.empty()) return *this;
  }
  vk_.vkCmdClearAttachments(commands(), countOf(attachments), attachments.data(), countOf(clearRects),
                            clearRects.data());
  return *this;
}

const uint32_t* Scene::counters() {
  require(
      gpu().features.vertexPipelineStoresAndAtomics != VK_FALSE && gpu().features.fragmentStoresAndAtomics != VK_FALSE,
      "vertexPipelineStoresAndAtomics and fragmentStoresAndAtomics");
  const Buffer buffer = gpu().createBuffer(cleanup_, 2 * sizeof(uint32_t), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
  const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1};
  VkDescriptorPool pool = cleanup_.create(gpu().device, vk_.vkCreateDescriptorPool, vk_.vkDestroyDescriptorPool,
                                          {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 1, &size});
  VkDescriptorSetLayout layout = pipelines().setLayout();
  const VkDescriptorSetAllocateInfo allocation{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                               &layout};
  VkDescriptorSet set = VK_NULL_HANDLE;
  check(vk_.vkAllocateDescriptorSets(gpu().device, &allocation, &set), "vkAllocateDescriptorSets");
  const VkDescriptorBufferInfo range{buffer.handle, 0, VK_WHOLE_SIZE};
  const VkWriteDescriptorSet write{
      VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set, 0, 0, 1, size.type, nullptr, &range};
  vk_.vkUpdateDescriptorSets(gpu().device, 1, &write, 0, nullptr);
  vk_.vkCmdBindDescriptorSets(commands(), VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines().layout(), 0, 1, &set, 0,
                              nullptr);
  return static_cast<const uint32_t*>(buffer.data);
}

Picture Scene::render() {
  endPass();
  recordFullBarrier(gpu(), setUp_);
  for (const Target& each : targets_) each.recordReadBack(primary_);
  recordFullBarrier(gpu(), primary_);
  check(vk_.vkEndCommandBuffer(setUp_), "vkEndCommandBuffer");
  check(vk_.vkEndCommandBuffer(primary_), "vkEndCommandBuffer");
  gpu().submitAndWait({setUp_, primary_});
  return target().color();
}

Scene& Scene::recordAgain() {
  render();
  gpu().beginCommands(setUp_);
  gpu().beginCommands(primary_);
  firstPassIsDue_ = true;
  return *this;
}

}  // namespace rectify::test
