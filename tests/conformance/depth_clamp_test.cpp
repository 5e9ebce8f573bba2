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

class ClampRange : public testing::Test {
 protected:
  static constexpr newer::DepthClampRange kNarrow{0.4F, 0.5F};

  GpuSpec spec() {
    const Gpu& probe = sharedRig({}, kClamping).gpu;
    requireClamping(probe);
    require(probe.offers("VK_EXT_depth_clamp_control"), "VK_EXT_depth_clamp_control");
    return {.instance = {.settings = kClamping},
            .extensions = {"VK_EXT_depth_clamp_control", "VK_EXT_extended_dynamic_state3"},
            .chain = &control_};
  }

  void setRange() {
    rig_.gpu.get<newer::PFN_vkCmdSetDepthClampRangeEXT>("vkCmdSetDepthClampRangeEXT")(
        scene_.commands(), newer::DepthClampMode::UserDefinedRange, &kNarrow);
  }

  void setClamp(bool clamps) {
    rig_.gpu.vk.vkCmdSetDepthClampEnableEXT(scene_.commands(), clamps ? VK_TRUE : VK_FALSE);
  }

  void bind(bool clamps, const std::vector<VkDynamicState>& dynamic) {
    PipelineSpec described = scene_.pipelineSpec(writing(0));
    described.clampsDepth = clamps;
    described.dynamicStates = dynamic;
    const auto pipeline = rig_.pipelines.describe(described, &scene_.cleanup());
    const newer::PipelineViewportDepthClampControlCreateInfo range{newer::kPipelineViewportDepthClampControlCreateInfo,
                                                                   nullptr, newer::DepthClampMode::UserDefinedRange,
                                                                   &kNarrow};
    pipeline->viewport.pNext = &range;
    rig_.gpu.vk.vkCmdBindPipeline(scene_.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS,
                                  rig_.pipelines.create(pipeline->info));
  }

  // Each draws the next row, which must have the far end of the viewport's range or of the program's.
  void drawExpecting(float depth) {
    scene_.viewports({kShallow})
        .scissors({rect(0, static_cast<int32_t>(expected_.size()), 64, 1)})
        .drawBound('a', {.depth = 0.9F});
    expected_.push_back(depth);
  }

  void expectDepths() {
    scene_.render();
    for (uint32_t row = 0; row < expected_.size(); ++row) EXPECT_DRAWN(scene_.target().depth(0, row), expected_[row]);
    expectHeard(rig_.gpu, {});
  }

  VkPhysicalDeviceExtendedDynamicState3FeaturesEXT dynamic_{
      .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT,
      .extendedDynamicState3DepthClampEnable = VK_TRUE};
  newer::DepthClampControlFeatures control_{.pNext = &dynamic_, .first = VK_TRUE};
  Rig rig_{spec()};
  Scene scene_{rig_, {.passes = Passes::Dynamic}, kWithDepth};
  std::vector<float> expected_;
};

TEST_F(ClampRange, OfAPipelineHoldsOnlyWhereTheProgramClamps) {
  bind(false, {newer::kDynamicStateDepthClampRange});
  drawExpecting(0.6F);
  setRange();
  drawExpecting(0.6F);
  bind(true, {newer::kDynamicStateDepthClampRange});
  drawExpecting(0.5F);
  bind(false, {});
  drawExpecting(0.6F);
  bind(true, {});
  drawExpecting(0.5F);
  bind(false, {VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT});
  setClamp(false);
  drawExpecting(0.6F);
  setClamp(true);
  drawExpecting(0.5F);
  expectDepths();
}

TEST_F(ClampRange, OfShaderObjectsHoldsOnlyWhereTheProgramClamps) {
  rig_.gpu.need("VK_EXT_shader_object");
  rig_.pipelines.bind(scene_.commands(), scene_.pipelineSpec(writing(0)), Build::ShaderObjects);
  drawExpecting(0.6F);
  setRange();
  drawExpecting(0.6F);
  setClamp(true);
  drawExpecting(0.5F);
  expectDepths();
}

}  // namespace
}  // namespace rectify::test
