// Memory, locks and threads.

#include <malloc.h>

#include <thread>

#include "guest/guest.h"
#include "guest/probe.h"
#include "support/platform.h"

namespace rectify::test {
namespace {

class Resources : public testing::Test {
 protected:
  static GpuSpec withoutValidation() { return {.instance = {.layers = {{kRectifyLayer}}}}; }

  static std::vector<VkCommandBuffer> allocateMany(const Gpu& gpu, VkCommandPool pool, uint32_t count) {
    const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool, {}, count};
    std::vector<VkCommandBuffer> buffers(count);
    check(gpu.vk.vkAllocateCommandBuffers(gpu.device, &info, buffers.data()), "vkAllocateCommandBuffers");
    return buffers;
  }

  Probe& probe_ = *static_cast<Probe*>(callExport(RECTIFY_PROBED_PATH, "rectifyProbe"));
  ScopedEnvironment probedLayerFirst_{
      {{"XDG_DATA_DIRS", RECTIFY_PROBED_PREFIX "/share:" + platform::variable("XDG_DATA_DIRS")}}};
};

TEST_F(Resources, RecordingTakesNoLockAndAllocatesNothing) {
  Rig rig(specFor({}, {{"profile", "metal"}}));
  Scene scene(rig, {});
  const auto record = [&] {
    scene.viewports({kLeft, kRight}).scissors({kAll}).draw('a', Slot{1}).viewports({viewport(0, 0, 9.5F, 9)}).draw('b');
    scene.viewports({viewport(0, 0, -1, 1)}).clear('c', Scissors(100, kCorner)).beginPass().draw('d').recordAgain();
  };
  // The first time makes the pipelines, and says the one message.
  record();
  const std::pair<int64_t, int64_t> before{probe_.allocations, probe_.locks};
  ASSERT_GT(before.first, 0);
  ASSERT_GT(before.second, 0);
  record();
  EXPECT_EQ(probe_.allocations, before.first);
  EXPECT_EQ(probe_.locks, before.second);
}

void useEverything(const char* mode) {
  Rig rig({.instance = {.settings = {{"profile", "d3d9"},
                                     {"target_reset", "new_target"},
                                     {"depth_clamp", "on"},
                                     {"secondaries", "replay"},
                                     {"mode", mode}}}});
  Scene scene(rig, {}, {.layout = {.viewMask = 1}});
  const RectifyApi api = rig.gpu.api();
  RectifyStateBlock block = 0;
  check(api.createStateBlock(scene.commands(), RECTIFY_STATE_BLOCK_ALL, &block), "createStateBlock");
  check(api.beginStateBlock(scene.commands()), "beginStateBlock");
  check(api.endStateBlock(scene.commands(), &block), "endStateBlock");
  const RectifyStateInfo flipped{.profile = RECTIFY_PROFILE_D3D9, .flipY = VK_TRUE};
  RectifyState value;
  rectifyStateInit(&value, &flipped);
  check(api.cmdSetState(scene.commands(), &value, 0), "cmdSetState");
  check(api.cmdBeginPlainVulkan(scene.commands()), "cmdBeginPlainVulkan");
  check(api.cmdEndPlainVulkan(scene.commands()), "cmdEndPlainVulkan");
  scene.bind({.slot = 0, .readsIndex = true, .pipeline = [](PipelineSpec& p) { p.staticViewports = {{kLeft}}; }});
  scene.endPass().beginPass({.area = kCentre, .secondaries = true});
  scene.viewports({kLeft}).scissors({kAll}).draw('a').recordAgain();
  if (rig.gpu.has("VK_EXT_graphics_pipeline_library")) {
    rig.pipelines.create({.shaders = Route().shaders(true, false)}, Build::Libraries);
    rig.pipelines.create({.shaders = Route().shaders(true, true)}, Build::InlineCode);
  }
  if (rig.gpu.has("VK_EXT_shader_object")) {
    rig.pipelines.bind(scene.endPass().commands(), {.shaders = Route().shaders(true, true)},
                       Build::LinkedShaderObjects);
  }
}

// Validation, below, fails the test if a driver object is left behind.
TEST_F(Resources, EachAllocationCanFail) {
  // Keeps the driver and validation loaded, which would otherwise take most of the time.
  const Gpu resident;
  // For a short run, which fails only every so many.
  const char* const stepText = std::getenv("RECTIFY_ALLOCATION_STEP");
  const int64_t step = stepText != nullptr ? std::stoi(stepText) : 1;
  for (const char* mode : {"enforce", "report"}) {
    int64_t liveBytes = 0;
    int64_t points = 0;
    // Two rounds fail nothing: one warms up, and one counts. All start here, since report mode keeps each call stack.
    for (int64_t point = -1; point <= points; point += point > 0 ? step : 1) {
      const int64_t before = probe_.allocations;
      if (point > 0) probe_.failingAllocation = before + point;
      VkResult result = VK_SUCCESS;
      try {
        useEverything(mode);
      } catch (const VulkanError& error) {
        result = error.result;
      }
      if (point < 0) liveBytes = probe_.liveBytes;
      if (point == 0) points = probe_.allocations - before;
      // Report mode goes on without a finding or a call stack that it has no memory for.
      const bool mayGoOn = result == VK_SUCCESS && std::string_view(mode) == "report";
      ASSERT_EQ(result, point <= 0 || mayGoOn ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY)
          << mode << ", point " << point;
      ASSERT_EQ(probe_.liveBytes, liveBytes) << mode << ", point " << point;
    }
    ASSERT_GT(points, 50);
    std::cout << mode << ": " << points << " allocation points\n";
  }
}

TEST_F(Resources, HundredThousandCommandBuffersTakeAtMostTwoKiBEach) {
  constexpr uint32_t kCount = 100'000;
  Rig rig(withoutValidation());
  Cleanup cleanup;
  const int64_t before = probe_.liveBytes;
  const std::vector<VkCommandBuffer> buffers = allocateMany(rig.gpu, rig.gpu.createPool(cleanup), kCount);
  const int64_t each = (probe_.liveBytes - before) / kCount;
  std::cout << each << " bytes for a command buffer\n";
  EXPECT_LE(each, 2048);

  const RectifyApi api = rig.gpu.api();
  for (uint32_t i = 0; i < kCount; ++i) {
    const VkRect2D own = rect(0, 0, i, 1);
    rig.gpu.beginCommands(buffers[i]);
    rig.gpu.vk.vkCmdSetScissor(buffers[i], 0, 1, &own);
  }
  for (uint32_t i = 0; i < kCount; ++i) {
    uint32_t count = 1;
    VkRect2D stored{};
    api.getScissors(buffers[i], &count, &stored);
    ASSERT_EQ(stored.extent.width, i);
  }
  EXPECT_TRUE(enforcesRules(rig));
}

TEST_F(Resources, OrdinaryPipelinesAndModulesTakeNothing) {
  constexpr int64_t kCount = 1000;
  Rig rig(withoutValidation());
  Cleanup modules;
  const auto bytesForEach = [&](const PipelineSpec& spec) {
    // The render pass is remembered, and is made by the first description.
    rig.pipelines.describe(PipelineSpec{}, nullptr);
    const int64_t before = probe_.liveBytes;
    const auto described = rig.pipelines.describe(spec, &modules);
    for (int64_t i = 0; i < kCount; ++i) rig.pipelines.create(described->info);
    return static_cast<double>(probe_.liveBytes - before) / kCount;
  };
  EXPECT_EQ(bytesForEach({}), 0);
  const double withStaticState = bytesForEach({.staticViewports = {{kWhole}}, .staticScissors = {{kAll}}});
  std::cout << withStaticState << " bytes for a pipeline with static state\n";
  EXPECT_LE(withStaticState, 200);
}

// Runs a bundle of that many draws in one primary after another, with a new viewport each time.
class BundleRunner {
 public:
  BundleRunner(Rig& rig, uint32_t draws) : gpu_(rig.gpu), scene_(rig, routeNamed("Replay")) {
    scene_.secondaryUsage = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
    scene_.bind();
    for (uint32_t i = 0; i < draws; ++i) scene_.drawBound('a');
    bundle = scene_.endSecondary();
    scene_.render();
  }

  void record(VkCommandBuffer commands, int frame) {
    const VkViewport view = viewport(static_cast<float>(frame % 1000), static_cast<float>(frame / 1000 % 1000), 8, 8);
    const VkRenderPassBeginInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, scene_.target().renderPass,
                                     scene_.target().framebuffer, kAll};
    gpu_.beginCommands(commands);
    gpu_.vk.vkCmdSetViewport(commands, 0, 1, &view);
    gpu_.vk.vkCmdSetScissor(commands, 0, 1, &kAll);
    gpu_.vk.vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
    gpu_.vk.vkCmdExecuteCommands(commands, 1, &bundle);
    gpu_.vk.vkCmdEndRenderPass(commands);
    check(gpu_.vk.vkEndCommandBuffer(commands), "vkEndCommandBuffer");
  }

  VkCommandBuffer bundle = VK_NULL_HANDLE;

 private:
  const Gpu& gpu_;
  Scene scene_;
};

TEST_F(Resources, ABundleGrowsLinearlyAndGoesWithItsPool) {
  Rig rig({.instance = {.settings = {{"secondaries", "replay"}}, .layers = {{kRectifyLayer}}}});
  const auto bytesFor = [&](uint32_t draws) {
    BundleRunner runner(rig, draws);
    const int64_t recorded = probe_.liveBytes;
    rig.gpu.vk.vkResetCommandBuffer(runner.bundle, 0);
    return static_cast<double>(recorded - probe_.liveBytes) / draws;
  };
  const double each = bytesFor(10'000);
  std::cout << each << " bytes for a taped draw with its push constants\n";
  EXPECT_THAT(each, testing::AllOf(testing::Gt(0), testing::Lt(160)));
  EXPECT_NEAR(bytesFor(100'000), each, each / 20);
}

TEST_F(Resources, HundredThousandViewportsForOneBundleLeaveMemoryFlat) {
  Rig rig({.instance = {.settings = {{"secondaries", "replay"}}, .layers = {{kRectifyLayer}}}});
  BundleRunner runner(rig, 3);
  Cleanup cleanup;
  VkCommandBuffer commands = rig.gpu.allocateCommands(rig.gpu.createPool(cleanup));
  for (int frame = 0; frame < 100; ++frame) runner.record(commands, frame);
  const int64_t liveBytes = probe_.liveBytes;
  const size_t heapBytes = mallinfo2().uordblks;
  for (int frame = 100; frame < 100'000; ++frame) runner.record(commands, frame);
  // malloc may round a block up differently.
  EXPECT_LT(probe_.liveBytes, liveBytes + 1000);
  EXPECT_LT(mallinfo2().uordblks, heapBytes + 100'000);
}

// Long, so scripts/harden runs these and scripts/test does not.
class Soak : public Resources {
 protected:
  void expectFlat(int cycles, const std::function<void(int)>& cycle) {
    cycle(0);
    const int64_t liveBytes = probe_.liveBytes;
    const size_t heapBytes = mallinfo2().uordblks;
    for (int i = 1; i < cycles; ++i) cycle(i);
    EXPECT_EQ(probe_.liveBytes, liveBytes);
    // The whole process, which includes any driver object that the layer made and left. malloc's own caches
    // count as in use and fill up over the run, but a leak would take a whole chunk, 32 bytes or more, each cycle.
    EXPECT_LT(mallinfo2().uordblks, heapBytes + 8 * static_cast<size_t>(cycles));
  }

  Rig rig_{withoutValidation()};
  Cleanup cleanup_;
};

TEST_F(Soak, MillionCommandBuffersLeaveMemoryFlat) {
  const Gpu& gpu = rig_.gpu;
  VkCommandPool lasting = gpu.createPool(cleanup_);
  expectFlat(500'000, [&](int) {
    VkCommandBuffer freed = gpu.allocateCommands(lasting);
    gpu.vk.vkFreeCommandBuffers(gpu.device, lasting, 1, &freed);
    Cleanup withItsPool;
    gpu.allocateCommands(gpu.createPool(withItsPool));
  });
}

TEST_F(Soak, HundredThousandPipelinesLeaveMemoryFlat) {
  const Gpu& gpu = rig_.gpu;
  expectFlat(100'000, [&](int cycle) {
    Cleanup modules;
    const auto described = rig_.pipelines.describe(
        {.shaders = Route().shaders(true, true), .staticScissors = {{rect(cycle, 0, 1, 1)}}}, &modules);
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(gpu.vk.vkCreateGraphicsPipelines(gpu.device, VK_NULL_HANDLE, 1, &described->info, nullptr, &pipeline),
          "create");
    gpu.vk.vkDestroyPipeline(gpu.device, pipeline, nullptr);
    // lavapipe 22.3 frees a destroyed pipeline, a megabyte, only at the next submit.
    gpu.submitAndWait({});
  });
}

Picture recordOwnColumn(Rig& rig, int32_t column) {
  Scene scene(rig, {});
  for (int round = 0; round < 100; ++round) {
    scene.viewports({kLeft, kWhole}).scissors({kCorner, rect(8 * column, -round, 8, 200)}).bind({.slot = 1});
    scene.viewports({viewport(0, 0, -1, 1)}).bind().viewports({kRight}).scissors({kAll});
  }
  return scene.viewports({kLeft, kWhole}).scissors({kCorner, rect(8 * column, -1, 8, 200)}).draw('t', Slot{1}).render();
}

// Enough objects at once to make the layer's tables grow under their readers.
void churn(const Gpu& gpu, int32_t round) {
  Cleanup cleanup;
  Pipelines pipelines(gpu);
  for (int32_t i = 0; i < 40; ++i) {
    pipelines.create({.shaders = Route().shaders(true, false), .staticScissors = {{rect(round, i, 1, 1)}}});
    VkCommandPool pool = gpu.createPool(cleanup);
    for (int buffer = 0; buffer < 10; ++buffer) gpu.allocateCommands(pool);
  }
}

TEST(Threads, EightRecordWhileOthersCreateAndDestroy) {
  Rig rig;
  // This fills the harness's own pipeline cache, which the threads then only read.
  recordOwnColumn(rig, 0);
  std::list<std::jthread> threads;
  for (int32_t column = 0; column < 8; ++column) {
    threads.emplace_back([&rig, column] {
      for (int i = 0; i < 20; ++i)
        EXPECT_THAT(recordOwnColumn(rig, column), ShowsOnly('t', rect(8 * column, 0, 8, 64)));
    });
  }
  threads.emplace_back([&rig] {
    for (int32_t round = 0; round < 10; ++round) churn(rig.gpu, round);
  });
  // Without validation, which changes its own table of devices with no lock against the threads that read it.
  threads.emplace_back([] {
    for (int32_t round = 0; round < 5; ++round) churn(Gpu({.instance = {.layers = {{kRectifyLayer}}}}), round);
  });
  threads.clear();
  expectHeard(rig.gpu, {"viewport-negative-width"});
}

TEST(Threads, DeviceStateIsAlwaysWhatOneBufferLeft) {
  Rig rig(specFor({}, {{"state_scope", "device"}}));
  const Gpu& gpu = rig.gpu;
  const RectifyApi api = gpu.api();
  std::list<std::jthread> threads;
  for (uint32_t size = 1; size <= 4; ++size) {
    threads.emplace_back([&, size] {
      Cleanup cleanup;
      VkCommandBuffer commands = gpu.allocateCommands(gpu.createPool(cleanup));
      for (int round = 0; round < 2000; ++round) {
        gpu.beginCommands(commands);
        VkViewport view{};
        VkRect2D scissor{};
        uint32_t count = 1;
        api.getViewports(commands, &count, &view);
        api.getScissors(commands, &count, &scissor);
        ASSERT_EQ(view.width, static_cast<float>(scissor.extent.width));
        api.cmdResetToTarget(commands, {size, size});
        gpu.vk.vkEndCommandBuffer(commands);
      }
    });
  }
}

TEST(Threads, ShareOneBundle) {
  Rig rig(specFor(routeNamed("Replay")));
  BundleRunner runner(rig, 20);
  std::list<std::jthread> threads;
  for (int thread = 0; thread < 6; ++thread) {
    threads.emplace_back([&, thread] {
      Cleanup cleanup;
      VkCommandPool pool = rig.gpu.createPool(cleanup);
      VkCommandBuffer commands = rig.gpu.allocateCommands(pool);
      for (int frame = 0; frame < 100; ++frame) {
        // Half of them find each other's copies.
        runner.record(commands, thread % 2 == 0 ? frame % 4 : 100 * thread + frame);
        if (frame % 10 == 0) rig.gpu.submitAndWait({commands});
        if (frame % 7 == 0) rig.gpu.vk.vkResetCommandPool(rig.gpu.device, pool, 0);
      }
    });
  }
  threads.clear();
  expectHeard(rig.gpu, {});
}

}  // namespace
}  // namespace rectify::test
