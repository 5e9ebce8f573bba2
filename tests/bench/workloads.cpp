#include "bench/workloads.h"

namespace rectify::test {
namespace {

using Buffers = std::span<const VkCommandBuffer>;

constexpr uint32_t kWindows = Stage::kWindows;

void setBoth(const Stage& stage, VkCommandBuffer commands, uint32_t count, uint32_t window) {
  stage.setViewports(commands, count, window);
  stage.setScissors(commands, count, window);
}

// Each round makes its calls and then draws. `turn` counts the rounds of one command buffer, from 0.
template <void (*Calls)(const Stage&, VkCommandBuffer, uint32_t turn)>
void thenDraw(const Stage& stage, Buffers buffers, uint32_t rounds) {
  for (uint32_t turn = 0; turn * buffers.size() < rounds; ++turn) {
    for (VkCommandBuffer commands : buffers) {
      Calls(stage, commands, turn);
      stage.vk.vkCmdDraw(commands, 3, 1, 0, 0);
    }
  }
}

void nothing(const Stage& /*stage*/, VkCommandBuffer /*commands*/, uint32_t /*turn*/) {}

void otherPipeline(const Stage& stage, VkCommandBuffer commands, uint32_t turn) {
  if (stage.plain.empty()) return stage.bind(commands, turn % 2 == 0 ? Program::OtherPlain : Program::Plain);
  stage.vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, stage.plain[turn % stage.plain.size()]);
}

void newScissor(const Stage& stage, VkCommandBuffer commands, uint32_t turn) {
  stage.setScissors(commands, 1, turn % kWindows);
}

template <uint32_t Slots, Program Bound = Program::Plain>
void allNew(const Stage& stage, VkCommandBuffer commands, uint32_t turn) {
  if (turn == 0) stage.bind(commands, Bound);
  setBoth(stage, commands, Slots, turn % kWindows);
}

template <uint32_t Slots, Program Bound = Program::Plain>
void allSame(const Stage& stage, VkCommandBuffer commands, uint32_t turn) {
  if (turn == 0) stage.bind(commands, Bound);
  setBoth(stage, commands, Slots, 0);
}

// The scissor reaches past a viewport 32 wide, whose box then cuts the old and the new one alike. With a wider viewport
// each call changes the cut, and the driver gets the scissor twice.
template <uint32_t Width>
void fractional(const Stage& stage, VkCommandBuffer commands, uint32_t turn) {
  const VkViewport view = viewport(static_cast<float>(turn % kWindows) + 0.25F, 0, Width, 48);
  stage.setViewports(commands, 1, &view);
  stage.setScissors(commands, 1, turn % kWindows);
}

template <Program Bound>
void alternatingCount(const Stage& stage, VkCommandBuffer commands, uint32_t turn) {
  if (turn == 0) stage.bind(commands, Bound);
  setBoth(stage, commands, 2 - turn % 2, turn % kWindows);
}

void switchSlotCount(const Stage& stage, VkCommandBuffer commands, uint32_t turn) {
  if (turn == 0) setBoth(stage, commands, 4, 0);
  stage.bind(commands, turn % 2 == 0 ? Program::Index4 : Program::Plain);
}

void drawObject(const Stage& stage, VkCommandBuffer commands, bool bindsVertices) {
  const Constants constants{};
  const VkDeviceSize offset = 0;
  if (bindsVertices) stage.vk.vkCmdBindVertexBuffers(commands, 0, 1, &stage.vertices, &offset);
  stage.vk.vkCmdPushConstants(commands, stage.rig.pipelines.layout(), VK_SHADER_STAGE_ALL, 0, sizeof constants,
                              &constants);
  stage.vk.vkCmdDraw(commands, 3, 1, 0, 0);
}

void nextPass(const Stage& stage, VkCommandBuffer commands) {
  stage.vk.vkCmdEndRenderPass(commands);
  stage.beginPass(commands);
}

// Three passes of 1,000 objects with a pipeline for every 20, then 500 widgets with a scissor each. Every draw has its
// own push constants, and a vertex buffer is bound once for that many draws.
template <bool SetsStateAgain, uint32_t DrawsPerBuffer>
void frame(const Stage& stage, Buffers buffers, uint32_t rounds) {
  VkCommandBuffer commands = buffers[0];
  for (uint32_t pass = 0; pass < 4 * rounds; ++pass) {
    const bool isInterface = pass % 4 == 3;
    nextPass(stage, commands);
    for (uint32_t draw = 0; draw < (isInterface ? 500 : 1000); ++draw) {
      if (draw % 20 == 0) otherPipeline(stage, commands, draw / 20);
      if (SetsStateAgain) stage.setViewports(commands, 1, Stage::kWholeTarget);
      if (SetsStateAgain || isInterface) {
        stage.setScissors(commands, 1, isInterface ? draw % kWindows : Stage::kWholeTarget);
      }
      drawObject(stage, commands, draw % DrawsPerBuffer == 0);
    }
  }
}

// A pass of four shadow cascades, picked by a push constant, and one of a cube map's six faces, by a geometry shader's
// loop. Each has 1,000 objects, and moves on to new tiles of its atlas with every 10.
void shadowFrame(const Stage& stage, Buffers buffers, uint32_t rounds) {
  VkCommandBuffer commands = buffers[0];
  for (uint32_t pass = 0; pass < 2 * rounds; ++pass) {
    const bool isCube = pass % 2 == 1;
    nextPass(stage, commands);
    for (uint32_t draw = 0; draw < 1000; ++draw) {
      if (draw % 20 == 0) stage.bind(commands, isCube ? Program::Faces : Program::Index4);
      if (draw % 10 == 0) setBoth(stage, commands, isCube ? 6 : 4, draw / 10 % kWindows);
      drawObject(stage, commands, draw % 20 == 0);
    }
  }
}

using enum Workload::Kind;

constexpr std::array kWorkloads{
    Workload{"draw", thenDraw<nothing>},
    Workload{"bind", thenDraw<otherPipeline>},
    Workload{"scissor", thenDraw<newScissor>},
    Workload{"both", thenDraw<allNew<1>>},
    Workload{"same", thenDraw<allSame<1>>},
    Workload{"lines", thenDraw<allNew<1, Program::Lines>>},
    Workload{"fractional", thenDraw<fractional<32>>},
    Workload{"fractional_recut", thenDraw<fractional<44>>},
    Workload{"2_masked", thenDraw<allNew<2, Program::Stereo>>, Round, 2},
    Workload{"2_and_1", thenDraw<alternatingCount<Program::Stereo>>, Round, 2},
    Workload{"2_and_1_of_16", thenDraw<alternatingCount<Program::Index16>>, Round, 16},
    Workload{"4_invocations", thenDraw<allNew<4, Program::Invocations>>, Round, 4},
    Workload{"6_loop", thenDraw<allNew<6, Program::Faces>>, Round, 6},
    Workload{"4_new", thenDraw<allNew<4, Program::Index4>>, Round, 4},
    Workload{"4_new_geometry", thenDraw<allNew<4, Program::GeometryIndex4>>, Round, 4},
    Workload{"16_new", thenDraw<allNew<16, Program::Index16>>, Round, 16},
    Workload{"16_same", thenDraw<allSame<16, Program::Index16>>, Round, 16},
    Workload{"bind_1_and_4", thenDraw<switchSlotCount>, Round, 4},
    Workload{"frame", frame<false, 20>, Frame},
    Workload{"frame_restating", frame<true, 20>, Frame},
    Workload{"frame_restating_heavy", frame<true, 1>, Frame},
    Workload{"frame_shadows", shadowFrame, Frame},
    Workload{"crowded_draw", thenDraw<nothing>, Crowded},
    Workload{"crowded_bind", thenDraw<otherPipeline>, Crowded},
    Workload{"crowded_scissor", thenDraw<newScissor>, Crowded},
    Workload{"crowded_both", thenDraw<allNew<1>>, Crowded},
    Workload{"crowded_same", thenDraw<allSame<1>>, Crowded},
};

}  // namespace

std::span<const Workload> workloads() { return kWorkloads; }

}  // namespace rectify::test
