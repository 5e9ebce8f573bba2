// The default viewport of Direct3D 9 and Metal. A quarter of clip space shows its size, where a full draw would not.

#include "harness/testing.h"

namespace rectify::test {
namespace {

const SettingValues kMetal{{"profile", "metal"}};
const DrawSpec kQuarter{.shape = {-1, -1, 0, 0}};

class WholeTarget : public RouteTest {};
RECTIFY_RUN_ON(WholeTarget, routesNamed({"Classic", "Vulkan12Aliases", "DynamicWithCount", "ShaderObjects"}));

TEST_P(WholeTarget, IsTheAttachmentAndNotTheRenderArea) {
  for (const char* profile : {"d3d9", "metal"}) {
    Scene scene = sceneWith({{"profile", profile}});
    EXPECT_THAT(scene.beginPass({.area = kCentre}).draw('a', kQuarter).render(), ShowsOnly('a', rect(16, 16, 16, 16)));
  }
}

TEST_P(WholeTarget, IsTheViewsMipLevel) {
  EXPECT_THAT(sceneWith(kMetal, {.size = {32, 16}, .mipLevel = 2}).draw('a', kQuarter).render(), Shows("a.", ".."));
}

TEST_P(WholeTarget, IsTheSmallestAttachmentWithDepthsZeroToOne) {
  Scene scene = sceneWith(kMetal, {.size = {32, 32}, .layout = {.depth = true}, .colorExcess = 32});
  EXPECT_THAT(scene.draw('a', {.shape = kQuarter.shape, .depth = 0.25F}).render(), ShowsOnly('a', kCorner));
  EXPECT_FLOAT_EQ(scene.target().depth(4, 4), 0.25F);
}

TEST_P(WholeTarget, WithoutAttachmentsIsTheRenderArea) {
  Scene scene = sceneWith(kMetal, {.size = {40, 20}, .layout = {.color = false}});
  const uint32_t* counters = scene.counters();
  scene.draw('a', {.shape = kQuarter.shape, .pipeline = [](PipelineSpec& p) { p.shaders.back().name = "count.frag"; }});
  scene.render();
  EXPECT_EQ(counters[1], 200);
}

TEST_P(WholeTarget, FollowsEachPass) {
  Scene scene = sceneWith(kMetal);
  Target& small = scene.addTarget({.size = {16, 32}});
  scene.draw('a', kQuarter).beginPass({.target = &small}).drawBound('b', kQuarter);
  EXPECT_THAT(scene.render(), Shows("a.", ".."));
  EXPECT_THAT(small.color(), Shows("b.", ".."));
}

TEST(WholeTargetOfDynamicRendering, WithoutAttachmentsCoversAnOffsetRenderArea) {
  Scene scene(sharedRig({}, kMetal), routeNamed("DynamicWithCount"), {.layout = {.color = false}});
  const uint32_t* counters = scene.beginPass({.area = kCentre}).counters();
  scene.draw('a', {.pipeline = [](PipelineSpec& p) { p.shaders.back().name = "count.frag"; }}).render();
  EXPECT_EQ(counters[1], 32 * 32);
}

TEST(WholeTargetOfDynamicRendering, SuspendingIsNoReset) {
  Scene scene(sharedRig({}, kMetal), routeNamed("DynamicWithCount"));
  scene.beginPass({.flags = VK_RENDERING_SUSPENDING_BIT}).viewports({kLeft}).scissors({kTopHalf}).draw('x');
  scene.beginPass({.flags = VK_RENDERING_RESUMING_BIT}).draw('a');
  scene.beginPass().draw('b', {.shape = {0, 0, 1, 1}});
  EXPECT_THAT(scene.render(), Shows("a.", ".b"));
}

TEST(WholeTargetOfASecondary, IsItsFramebuffer) {
  Scene scene(sharedRig({}, kMetal), routeNamed("Secondaries"));
  EXPECT_THAT(scene.draw('a', kQuarter).render(), Shows("a.", ".."));
}

TEST(WholeTargetOfASecondary, IsUnknownWithoutOneAndSaysSo) {
  Rig rig(specFor({}, kMetal));
  Scene scene(rig, {.passes = Passes::Dynamic, .secondaries = true});
  EXPECT_THAT(scene.draw('x').render(), Shows("."));
  expectHeard(rig.gpu, {"secondary-state-unset"});
}

}  // namespace
}  // namespace rectify::test
