#include "bench/workloads.h"

namespace rectify::test {
namespace {

using Buffers = std::span<const VkCommandBuffer>;

constexpr uint32_t kCrowd = 10'000;
constexpr VkViewport kWhole = viewport(0, 0, 64, 64);
constexpr VkRect2D kAll = rect(0, 0, 64, 64);

VkViewport viewportOf(uint32_t round) { return viewport(static_cast<float>(round % 16), 0, 32, 48); }
VkRect2D scissorOf(uint32_t round) { return rect(static_cast<int32_t>(round % 16), 4, 40, 40); }

void bind(const Stage& stage, VkCommandBuffer commands, VkPipeline pipeline) {
  stage.vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
}

void setBoth(const Stage& stage, VkCommandBuffer commands, const VkViewport& view, const VkRect2D& scissor) {
  stage.vk.vkCmdSetViewport(commands, 0, 1, &view);
  stage.vk.vkCmdSetScissor(commands, 0, 1, &scissor);
}

// Each round makes its calls and then draws. `turn` counts the rounds of one command buffer.
template <void (*Calls)(const Stage&, VkCommandBuffer, uint32_t turn, uint32_t round)>
void thenDraw(const Stage& stage, Buffers buffers, uint32_t rounds) {
  for (uint32_t round = 0, turn = 1; round < rounds; ++turn) {
    for (VkCommandBuffer commands : buffers) {
      Calls(stage, commands, turn, round++);
      stage.vk.vkCmdDraw(commands, 3, 1, 0, 0);
    }
  }
}

void nothing(const Stage& /*stage*/, VkCommandBuffer /*commands*/, uint32_t /*turn*/, uint32_t /*round*/) {}

void otherPipeline(const Stage& stage, VkCommandBuffer commands, uint32_t /*turn*/, uint32_t round) {
  bind(stage, commands, stage.plain[round % stage.plain.size()]);
}

void newScissor(const Stage& stage, VkCommandBuffer commands, uint32_t turn, uint32_t /*round*/) {
  const VkRect2D scissor = scissorOf(turn);
  stage.vk.vkCmdSetScissor(commands, 0, 1, &scissor);
}

void newBoth(const Stage& stage, VkCommandBuffer commands, uint32_t turn, uint32_t /*round*/) {
  setBoth(stage, commands, viewportOf(turn), scissorOf(turn));
}

void sameBoth(const Stage& stage, VkCommandBuffer commands, uint32_t /*turn*/, uint32_t /*round*/) {
  setBoth(stage, commands, kWhole, kAll);
}

void newBothForLines(const Stage& stage, VkCommandBuffer commands, uint32_t turn, uint32_t round) {
  if (round == 0) bind(stage, commands, stage.lines);
  newBoth(stage, commands, turn, round);
}

template <uint32_t Changing>
void sixteenSlots(const Stage& stage, VkCommandBuffer commands, uint32_t turn, uint32_t round) {
  if (round == 0) bind(stage, commands, stage.indexed);
  std::array<VkViewport, 16> views{};
  std::array<VkRect2D, 16> scissors{};
  for (uint32_t slot = 0; slot < 16; ++slot) {
    views[slot] = viewportOf(slot + (slot < Changing ? turn : 0));
    scissors[slot] = scissorOf(slot + (slot < Changing ? turn : 0));
  }
  stage.vk.vkCmdSetViewport(commands, 0, 16, views.data());
  stage.vk.vkCmdSetScissor(commands, 0, 16, scissors.data());
}

void switchSlotCount(const Stage& stage, VkCommandBuffer commands, uint32_t turn, uint32_t round) {
  if (round == 0) sixteenSlots<0>(stage, commands, turn, round);
  bind(stage, commands, turn % 2 == 0 ? stage.indexed : stage.plain[0]);
}

// Three passes of 1,000 objects with a pipeline for every 20, then 500 widgets with a scissor each. Every draw has its
// own push constants, and a vertex buffer is bound once for that many draws.
template <bool SetsStateAgain, uint32_t DrawsPerBuffer>
void frame(const Stage& stage, Buffers buffers, uint32_t rounds) {
  VkCommandBuffer commands = buffers[0];
  const Constants constants{};
  for (uint32_t pass = 0; pass < 4 * rounds; ++pass) {
    const bool isInterface = pass % 4 == 3;
    stage.vk.vkCmdEndRenderPass(commands);
    stage.beginPass(commands);
    for (uint32_t draw = 0; draw < (isInterface ? 500 : 1000); ++draw) {
      if (draw % 20 == 0) otherPipeline(stage, commands, 0, draw / 20);
      if (SetsStateAgain) {
        setBoth(stage, commands, kWhole, isInterface ? scissorOf(draw) : kAll);
      } else if (isInterface) {
        newScissor(stage, commands, draw, 0);
      }
      const VkDeviceSize offset = draw;
      if (draw % DrawsPerBuffer == 0) stage.vk.vkCmdBindVertexBuffers(commands, 0, 1, &stage.vertices, &offset);
      stage.vk.vkCmdPushConstants(commands, stage.rig.pipelines.layout(), VK_SHADER_STAGE_ALL, 0, sizeof constants,
                                  &constants);
      stage.vk.vkCmdDraw(commands, 3, 1, 0, 0);
    }
  }
}

constexpr std::array kWorkloads{
    Workload{"draw", thenDraw<nothing>},
    Workload{"bind", thenDraw<otherPipeline>},
    Workload{"scissor", thenDraw<newScissor>},
    Workload{"both", thenDraw<newBoth>},
    Workload{"same", thenDraw<sameBoth>},
    Workload{"both_lines", thenDraw<newBothForLines>},
    Workload{"16_slots_all_new", thenDraw<sixteenSlots<16>>},
    Workload{"16_slots_one_new", thenDraw<sixteenSlots<1>>},
    Workload{"bind_1_and_16_slots", thenDraw<switchSlotCount>},
    Workload{"frame", frame<false, 20>, 1},
    Workload{"frame_restating", frame<true, 20>, 1},
    Workload{"frame_restating_heavy", frame<true, 1>, 1},
    Workload{"crowded_draw", thenDraw<nothing>, kCrowd, true},
    Workload{"crowded_bind", thenDraw<otherPipeline>, kCrowd, true},
    Workload{"crowded_scissor", thenDraw<newScissor>, kCrowd, true},
    Workload{"crowded_both", thenDraw<newBoth>, kCrowd, true},
    Workload{"crowded_same", thenDraw<sameBoth>, kCrowd, true},
};

}  // namespace

const std::vector<Configuration>& configurations() {
  static const std::vector<Configuration> kAllConfigurations{{"bare", {}},
                                                             {"rectify", {kRectifyLayer}},
                                                             {"overlay", {"VK_LAYER_MESA_overlay"}},
                                                             {"validation", {kValidationLayer}}};
  return kAllConfigurations;
}

std::span<const Workload> workloads() { return kWorkloads; }

Stage::Stage(const Configuration& configuration)
    : rig({.instance = {.layers = configuration.layers}}),
      plain{rig.pipelines.create(PipelineSpec{}), rig.pipelines.create(PipelineSpec{})},
      indexed(rig.pipelines.create({.shaders = Route().shaders(true, false), .declaredCount = 16})),
      lines(rig.pipelines.create(PipelineSpec{.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST})),
      vertices(rig.gpu.createBuffer(scene.cleanup(), 4096, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT).handle) {
  for (VkCommandBuffer& commands : buffers) commands = rig.gpu.allocateCommands(rig.gpu.createPool(scene.cleanup()));
}

void Stage::crowd() {
  if (plain.size() == kCrowd) return;
  VkCommandPool pool = rig.gpu.createPool(scene.cleanup());
  for (uint32_t i = 0; i < kCrowd; ++i) {
    VkCommandBuffer commands = rig.gpu.allocateCommands(pool);
    // Spread over the crowd, since the first to be added to a hash table are the quickest to find.
    if (i % 1250 == 1249) buffers[i / 1250] = commands;
  }
  // One in eight has static state and is not bound, so that the layer's table of pipelines is not empty.
  const auto ordinary = rig.pipelines.describe({}, &scene.cleanup());
  const auto fixed = rig.pipelines.describe({.staticScissors = {{kAll}}}, &scene.cleanup());
  while (plain.size() < kCrowd) {
    plain.push_back(rig.pipelines.create(ordinary->info));
    if (plain.size() % 8 == 0) rig.pipelines.create(fixed->info);
  }
}

void Stage::beginPass(VkCommandBuffer commands) const {
  const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, target.renderPass,
                                   target.framebuffer, kAll};
  vk.vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
  bind(*this, commands, plain[0]);
  setBoth(*this, commands, kWhole, kAll);
}

void Stage::begin(VkCommandBuffer commands) const {
  const Constants constants{};
  check(vk.vkResetCommandBuffer(commands, 0), "vkResetCommandBuffer");
  rig.gpu.beginCommands(commands);
  vk.vkCmdPushConstants(commands, rig.pipelines.layout(), VK_SHADER_STAGE_ALL, 0, sizeof constants, &constants);
  beginPass(commands);
}

}  // namespace rectify::test
