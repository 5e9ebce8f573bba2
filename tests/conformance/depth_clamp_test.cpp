// depth_clamp.

#include "harness/testing.h"

namespace rectify::test {
namespace {

using testing::FloatNear;

const SettingValues kClamping{{"profile", "d3d11"}, {"depth_clamp", "on"}};
const TargetSpec kWithDepth{.layout = {.depth = true}};
constexpr VkViewport kShallow = viewport(0, 0, 64, 64, 0.3F, 0.6F);

DrawSpec writing(float depth) {
  return {.depth = depth, .pipeline = [](PipelineSpec& p) { p.shaders.back().name = "depth.frag"; }};
}

void requireClamping(const Gpu& gpu) {
  require(gpu.features.depthClamp != VK_FALSE && gpu.offers("VK_EXT_depth_clip_enable"),
          "depthClamp and VK_EXT_depth_clip_enable");
}

class DepthClamp : public RouteTest {
 protected:
  static Scene clamping() {
    requireClamping(sharedRig(GetParam(), kClamping).gpu);
    return sceneWith(kClamping, kWithDepth);
  }
};
RECTIFY_RUN_ON(DepthClamp, allRoutes());

TEST_P(DepthClamp, WrittenDepthIsClampedToTheRange) {
  Scene scene = clamping();
  scene.viewports({kShallow})
      .scissors({kTopHalf})
      .draw('a', writing(0.1F))
      .scissors({kBottomHalf})
      .draw('b', writing(0.9F));
  EXPECT_THAT(scene.render(), Shows("a", "b"));
  EXPECT_DRAWN(scene.target().depth(0, 0), 0.3F);
  EXPECT_DRAWN(scene.target().depth(0, 63), 0.6F);
}

TEST_P(DepthClamp, BiasedDepthIsClampedToo) {
  Scene scene = clamping();
  scene.viewports({kShallow})
      .scissors({kAll})
      .draw('a', {.depth = 0.9F, .pipeline = [](PipelineSpec& p) { p.depthBias = 4e6F; }})
      .render();
  EXPECT_DRAWN(scene.target().depth(8, 8), FloatNear(0.6F, 1e-6F));
}

TEST_P(DepthClamp, ClippingStaysAsTheProgramChose) {
  Scene scene = clamping();
  scene.viewports({kShallow}).scissors({kAll}).draw('x', {.depth = 1.5F});
  scene.scissors({kTopHalf}).draw('a', {.depth = 1.5F, .pipeline = [](PipelineSpec& p) { p.clampsDepth = true; }});
  EXPECT_THAT(scene.scissors({kAll}).draw('y', {.depth = 1.5F}).render(), Shows("a", "."));
}

TEST_P(DepthClamp, NeedsNoFeatureOfTheProgram) {
  requireClamping(sharedRig(GetParam(), kClamping).gpu);
  GpuSpec spec = specFor(GetParam(), kClamping);
  spec.depthClamp = false;
  Rig rig(spec);
  Scene scene(rig, GetParam(), kWithDepth);
  EXPECT_THAT(scene.viewports({kShallow}).scissors({kAll}).draw('a', writing(0.9F)).draw('x', {.depth = 1.5F}).render(),
              Shows("a"));
  EXPECT_DRAWN(scene.target().depth(0, 0), 0.6F);
  expectHeard(rig.gpu, {});
}

TEST(DynamicDepthClamp, TurnsOnlyClippingOnAndOff) {
  const Gpu& probe = sharedRig({}, kClamping).gpu;
  requireClamping(probe);
  require(probe.offers("VK_EXT_extended_dynamic_state3"), "VK_EXT_extended_dynamic_state3");
  auto features = probe.offered<VkPhysicalDeviceExtendedDynamicState3FeaturesEXT>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT);
  require(features.extendedDynamicState3DepthClampEnable != VK_FALSE &&
              features.extendedDynamicState3DepthClipEnable != VK_FALSE,
          "dynamic depth clamping and clipping");
  features = {.sType = features.sType, .extendedDynamicState3DepthClampEnable = VK_TRUE};

  Rig rig({.instance = {.settings = kClamping}, .extensions = {"VK_EXT_extended_dynamic_state3"}, .chain = &features});
  Scene scene(rig, {}, kWithDepth);
  const DrawSpec dynamic{.pipeline = [](PipelineSpec& p) {
    p.shaders.back().name = "depth.frag";
    p.dynamicStates = {VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT};
  }};
  rig.gpu.vk.vkCmdSetDepthClampEnableEXT(scene.commands(), VK_FALSE);
  scene.viewports({kShallow}).bind(dynamic).drawBound('a', {.depth = 0.1F}).drawBound('x', {.depth = 1.5F});
  rig.gpu.vk.vkCmdSetDepthClampEnableEXT(scene.commands(), VK_TRUE);
  EXPECT_THAT(scene.scissors({kTopHalf}).drawBound('b', {.depth = 1.5F}).render(), Shows("b", "a"));
  EXPECT_DRAWN(scene.target().depth(0, 0), 0.6F);
  EXPECT_DRAWN(scene.target().depth(0, 63), 0.3F);
}

}  // namespace
}  // namespace rectify::test
