#include "bench/stage.h"

#include <algorithm>
#include <utility>

#include "harness/shader_objects.h"

namespace rectify::test {
namespace {

constexpr uint32_t kCrowd = 10'000;
constexpr VkRect2D kAll = rect(0, 0, 64, 64);

SettingValues merged(SettingValues first, SettingValues second) {
  first.merge(second);
  return first;
}

}  // namespace

const std::vector<Configuration>& configurations() {
  static const std::vector<Configuration> kAllConfigurations{{"bare", {}},
                                                             {"rectify", {kRectifyLayer}},
                                                             {"overlay", {"VK_LAYER_MESA_overlay"}},
                                                             {"validation", {kValidationLayer}},
                                                             {"report", {kRectifyLayer}, {{"mode", "report"}}}};
  return kAllConfigurations;
}

const std::vector<Variant>& variants() {
  static const std::vector<Variant> kAllVariants{
      {},
      {"d3d11", {{"profile", "d3d11"}}},
      {"d3d11_fl9", {{"profile", "d3d11_fl9"}}, 1},
      {"d3d9", {{"profile", "d3d9"}}, 1},
      {"metal", {{"profile", "metal"}}},
      {"flip_y", {{"flip_y", "on"}}},
      {"half_pixel", {{"profile", "d3d9"}, {"half_pixel", "on"}}, 1},
      {"max_viewports", {{"max_viewports", "4"}}, 4},
      {"d3d11_fl10", {{"profile", "d3d11_fl10"}}},
      {"translator",
       {{"profile", "d3d11"}, {"state_scope", "device"}, {"depth_clamp", "on"}, {"partial_updates", "keep"}}},
      {"new_target", {{"profile", "d3d9"}, {"state_scope", "device"}, {"target_reset", "new_target"}}, 1},
      {.name = "secondary", .inSecondary = true},
      {"replay", {{"secondaries", "replay"}}},
      {.name = "replay_secondary", .settings = {{"secondaries", "replay"}}, .inSecondary = true},
      {.name = "c_api", .scissorsThroughApi = true},
      {.name = "embedded", .isEmbedded = true},
      {.name = "embedded_instance", .isEmbedded = true, .usesSharedCommands = true},
      {.name = "shader_objects", .withShaderObjects = true},
  };
  return kAllVariants;
}

Stage::Stage(const Configuration& configuration, Variant stageVariant)
    : variant(std::move(stageVariant)),
      rig({.instance = {.settings = merged(configuration.settings, variant.settings), .layers = configuration.layers}}),
      vertices(rig.gpu.createBuffer(scene.cleanup(), 4096, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT).handle) {
  if (variant.scissorsThroughApi && std::ranges::count(configuration.layers, kRectifyLayer) != 0) api_ = rig.gpu.api();
  const Shaders fromVertices = Route().shaders(true, false);
  const Shaders fromGeometry = Route{.lastStage = LastStage::Geometry}.shaders(true, false);
  // In the order of Program.
  addProgram({});
  addProgram({});
  addProgram({.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST});
  addProgram({.shaders = fromVertices, .declaredCount = 4});
  addProgram({.shaders = fromGeometry, .declaredCount = 4});
  addProgram({.shaders = fromVertices, .declaredCount = 16});
  const ShaderRef& fragment = fromVertices.back();
  addProgram({.shaders = {vertexShader("stereo.vert"), fragment}, .declaredCount = 2});
  addProgram({.shaders = {fromGeometry[0], geometryShader("invocations.geom"), fragment}, .declaredCount = 4});
  addProgram({.shaders = {fromGeometry[0], geometryShader("faces.geom"), fragment}, .declaredCount = 6});

  // Several, so that the luck of one address in a hash table decides nothing.
  for (int i = 0; i < 16 && !variant.withShaderObjects; ++i) plain.push_back(rig.pipelines.create(PipelineSpec{}));

  for (uint32_t i = 0; i <= kWholeTarget; ++i) {
    const auto x = static_cast<int32_t>(i % kWindows);
    viewports_[i] = i == kWholeTarget ? viewport(0, 0, 64, 64) : viewport(static_cast<float>(x), 0, 32, 48);
    scissors_[i] = i == kWholeTarget ? kAll : rect(x, 4, 40, 40);
    edges_[i] = i == kWholeTarget ? RectifyRect{0, 0, 64, 64} : RectifyRect{x, 4, x + 40, 44};
  }
  const auto level = variant.inSecondary ? VK_COMMAND_BUFFER_LEVEL_SECONDARY : VK_COMMAND_BUFFER_LEVEL_PRIMARY;
  for (VkCommandBuffer& commands : buffers) {
    commands = rig.gpu.allocateCommands(rig.gpu.createPool(scene.cleanup()), level);
  }
}

void Stage::addProgram(const PipelineSpec& spec) {
  if (variant.withShaderObjects) {
    const ShaderObjects objects(rig.gpu, scene.cleanup(), spec, Build::ShaderObjects, rig.pipelines.setLayout());
    const bool setsTopology = spec.topology != PipelineSpec().topology;
    binders_.emplace_back([this, objects, setsTopology, topology = spec.topology](VkCommandBuffer commands) {
      objects.bind(commands);
      if (setsTopology) vk.vkCmdSetPrimitiveTopology(commands, topology);
    });
    return;
  }
  VkPipeline pipeline = rig.pipelines.create(spec);
  binders_.emplace_back([this, pipeline](VkCommandBuffer commands) {
    vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
  });
}

void Stage::setViewports(VkCommandBuffer commands, uint32_t count, const VkViewport* values) const {
  if (variant.withShaderObjects) return vk.vkCmdSetViewportWithCount(commands, count, values);
  vk.vkCmdSetViewport(commands, 0, count, values);
}

void Stage::setScissors(VkCommandBuffer commands, uint32_t count, uint32_t window) const {
  if (api_.cmdSetScissorRects != nullptr) {
    api_.cmdSetScissorRects(commands, count, &edges_[window]);
  } else if (variant.withShaderObjects) {
    vk.vkCmdSetScissorWithCount(commands, count, &scissors_[window]);
  } else {
    vk.vkCmdSetScissor(commands, 0, count, &scissors_[window]);
  }
}

void Stage::crowd() {
  if (std::exchange(isCrowded_, true)) return;
  VkCommandPool pool = rig.gpu.createPool(scene.cleanup());
  for (uint32_t i = 0; i < kCrowd; ++i) {
    VkCommandBuffer commands = rig.gpu.allocateCommands(pool);
    // Spread over the crowd, since the first to be added to a hash table are the quickest to find.
    if (i % 1250 == 1249) buffers[i / 1250] = commands;
  }
  // A whole pipeline takes lavapipe most of a megabyte, so those that only fill the layer's table are libraries without
  // a shader.
  const auto ordinary = rig.pipelines.describe({}, &scene.cleanup());
  const auto lines = rig.pipelines.describe({.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST}, &scene.cleanup());
  for (uint32_t i = 0; i < kCrowd; ++i) {
    rig.pipelines.createLibrary(*lines, VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT);
    if (i % 40 == 0) plain.push_back(rig.pipelines.create(ordinary->info));
  }
}

void Stage::beginPass(VkCommandBuffer commands) const {
  const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, target.renderPass,
                                   target.framebuffer, kAll};
  const VkRenderingAttachmentInfo color = attachmentOf(target.colorView);
  const VkRenderingInfo rendering{VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, kAll, 1, 0, 1, &color};
  if (variant.withShaderObjects) {
    vk.vkCmdBeginRendering(commands, &rendering);
    ShaderObjects::setPipelineState(rig.gpu, commands, {});
  } else if (!variant.inSecondary) {
    vk.vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
  }
  bind(commands, Program::Plain);
  setViewports(commands, 1, kWholeTarget);
  setScissors(commands, 1, kWholeTarget);
}

void Stage::begin(VkCommandBuffer commands) const {
  const Constants constants{};
  const VkCommandBufferInheritanceInfo inheritance{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, nullptr,
                                                   target.renderPass, 0, target.framebuffer};
  const VkCommandBufferBeginInfo info{
      VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
      variant.inSecondary ? VkFlags{VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT} : 0, &inheritance};
  check(vk.vkResetCommandBuffer(commands, 0), "vkResetCommandBuffer");
  check(vk.vkBeginCommandBuffer(commands, &info), "vkBeginCommandBuffer");
  vk.vkCmdPushConstants(commands, rig.pipelines.layout(), VK_SHADER_STAGE_ALL, 0, sizeof constants, &constants);
  beginPass(commands);
}

}  // namespace rectify::test
