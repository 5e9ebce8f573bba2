// R8 and R11: calls that are ignored, and what a device cannot do.

#include <cmath>

#include "harness/testing.h"

namespace rectify::test {
namespace {

class BadCall : public RouteTest {
 protected:
  // Each bad call comes between two draws, and must change neither.
  void expectIgnored(const std::function<void(Scene&)>& badCall, const std::string& id) {
    Scene scene(rig_, GetParam());
    // A secondary that inherits its state is run as a copy.
    if (GetParam().replays) scene.endPass();
    scene.viewports({kLeft}).scissors({kTopHalf}).draw('x');
    badCall(scene);
    EXPECT_THAT(scene.drawBound('a').render(), Shows("a.", ".."));
    expectHeard(rig_.gpu, {id});
  }

  void expectIgnored(const Viewports& badOnes, const std::string& id) {
    for (const VkViewport& bad : badOnes) {
      expectIgnored([&](Scene& scene) { scene.viewports({bad}); }, id);
      expectIgnored([&](Scene& scene) { scene.viewports({kRight, bad}); }, id);
    }
  }

  Rig rig_{specFor(GetParam())};
};
RECTIFY_RUN_ON(BadCall, withValueRoute(routesNamed({"Classic", "Vulkan10Geometry", "Vulkan11Aliases",
                                                    "OneViewportDevice", "Libraries", "Secondaries", "ShaderObjects",
                                                    "Replay", "DynamicReplay", "ShaderObjectsReplay"})));

TEST_P(BadCall, SlotPastFifteen) {
  expectIgnored([](Scene& scene) { scene.viewports(Viewports(17, kRight)); }, "slot-out-of-range");
  expectIgnored([](Scene& scene) { scene.scissors(Scissors(17, kAll)); }, "slot-out-of-range");
  expectIgnored([](Scene& scene) { scene.viewports({kRight, kRight}, 15); }, "slot-out-of-range");
  expectIgnored([](Scene& scene) { scene.scissors({kAll, kAll}, UINT32_MAX); }, "slot-out-of-range");
}

TEST_P(BadCall, CountFarPastTheArray) {
  requireHooks(GetParam(), "since it calls Vulkan's setters");
  const VolkDeviceTable& vk = rig_.gpu.vk;
  // On the heap, where a sanitizer sees a read past them.
  const Viewports view{kRight};
  const Scissors scissor{kAll};
  for (const uint32_t count : {1'000'000U, UINT32_MAX}) {
    expectIgnored(
        [&](Scene& scene) {
          vk.vkCmdSetViewport(scene.commands(), 0, count, view.data());
          vk.vkCmdSetScissor(scene.commands(), 0, count, scissor.data());
          vk.vkCmdSetScissor(scene.commands(), 15, 2, scissor.data());
          if (GetParam().setters == Setters::WithCount)
            vk.vkCmdSetViewportWithCount(scene.commands(), count, view.data());
          rig_.gpu.api().cmdSetScissorRects(scene.commands(), count, std::make_unique<RectifyRect>().get());
        },
        "slot-out-of-range");
  }
}

TEST_P(BadCall, NullArray) {
  requireHooks(GetParam(), "since it calls Vulkan's setters");
  expectIgnored([&](Scene& scene) { rig_.gpu.vk.vkCmdSetViewport(scene.commands(), 0, 1, nullptr); }, "null-array");
  expectIgnored([&](Scene& scene) { rig_.gpu.vk.vkCmdSetScissor(scene.commands(), 0, 1, nullptr); }, "null-array");
}

TEST_P(BadCall, NotFinite) {
  expectIgnored({viewport(NAN, 0, 64, 64), viewport(0, 0, INFINITY, 64), viewport(0, 0, 64, -INFINITY),
                 viewport(0, 0, 64, 64, 0, NAN)},
                "viewport-not-finite");
}

TEST_P(BadCall, NegativeWidth) { expectIgnored({viewport(64, 0, -64, 64)}, "viewport-negative-width"); }

TEST_P(BadCall, EdgeOutOfRange) {
  expectIgnored({viewport(-32769, 0, 64, 64), viewport(32760, 0, 8, 64), viewport(0, 0, 64, -32769)},
                "viewport-out-of-range");
}

TEST_P(BadCall, DepthOutOfRange) {
  expectIgnored({viewport(0, 0, 64, 64, -0.1F, 1), viewport(0, 0, 64, 64, 0, 1.1F)}, "depth-out-of-range");
}

TEST(BadStaticState, LeavesTheApplicationsOwn) {
  Rig rig;
  Scene scene(rig, {});
  scene.viewports({kLeft}).scissors({kAll});
  scene.draw('a', {.pipeline = [](PipelineSpec& p) { p.staticViewports = {{viewport(0, 0, -1, 64)}}; }});
  EXPECT_THAT(scene.render(), Shows("a."));
  expectHeard(rig.gpu, {"viewport-negative-width"});
}

TEST(BadStaticState, WithACountFarPastTheArrayIsNotRead) {
  Rig rig;
  Scene scene(rig, {});
  const auto described = rig.pipelines.describe({.staticViewports = {{kRight}}}, &scene.cleanup());
  described->viewport.viewportCount = 1'000'000;
  rig.gpu.vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS,
                               rig.pipelines.create(described->info));
  EXPECT_THAT(scene.viewports({kLeft}).scissors({kAll}).drawBound('a').render(), Shows("a."));
  expectHeard(rig.gpu, {"slot-out-of-range"});
}

TEST(DeviceLimits, UnrestrictedDepthIsAccepted) {
  Rig rig({.extensions = {VK_EXT_DEPTH_RANGE_UNRESTRICTED_EXTENSION_NAME}});
  Scene scene(rig, {}, {.layout = {.depth = true}});
  scene.viewports({viewport(0, 0, 64, 64, -1, 3)}).scissors({kAll}).draw('a', {.depth = 0.375F});
  EXPECT_THAT(scene.render(), Shows("a"));
  EXPECT_DRAWN(scene.target().depth(8, 8), testing::FloatEq(0.5F));
  expectHeard(rig.gpu, {});
}

TEST(DeviceLimits, OneViewportDeviceUsesSlotZero) {
  Rig rig({.instance = {.settings = kWithInfo}, .multiViewport = false});
  Scene scene(rig, {});
  scene.viewports({kLeft, kRight}).scissors({kTopHalf, kAll}).draw('a', {.pipeline = [](PipelineSpec& p) {
                                                                     p.declaredCount = 2;
                                                                   }});
  EXPECT_THAT(scene.render(), Shows("a.", ".."));
  expectHeard(rig.gpu, {"info one-slot-device"});
}

TEST(DeviceLimits, OversizedViewportStillCoversTheTarget) {
  Rig rig;
  require(rig.gpu.properties.limits.maxViewportDimensions[0] < 65000, "a maxViewportDimensions below 65000");
  Scene scene(rig, {});
  scene.viewports({viewport(-32768, 0, 65535, 32)}).scissors({kAll}).draw('a');
  EXPECT_THAT(scene.render(), Shows("a", "."));
  expectHeard(rig.gpu, {"viewport-over-limit"});
}

}  // namespace
}  // namespace rectify::test
