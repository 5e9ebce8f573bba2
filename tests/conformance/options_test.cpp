// partial_updates, flip_y, half_pixel, feature level 10 and a device's own settings.

#include "harness/testing.h"

namespace rectify::test {
namespace {

class Options : public RouteTest {};
RECTIFY_RUN_ON(Options, withValueRoute(routesNamed({"Classic", "Vulkan10Geometry", "DynamicWithCount", "Secondaries",
                                                    "ShaderObjects"})));

TEST_P(Options, MergeKeepsTheOtherSlotsUnlessTheCallStartsAtZero) {
  Scene scene = sceneWith({{"partial_updates", "merge"}});
  scene.viewports({kLeft, kLeft}).viewports({kRight}, 1).scissors({kTopHalf}).scissors({kTopHalf}, 1);
  scene.draw('a', Slot{0}).draw('b', Slot{1}).scissors({kBottomHalf}).draw('c', Slot{0}).draw('x', Slot{1});
  EXPECT_THAT(scene.render(), Shows("ab", "c."));
}

TEST_P(Options, FlipYMirrorsWithinEachViewport) {
  Scene scene = sceneWith({{"flip_y", "on"}});
  scene.scissors({kAll}).viewports({viewport(0, 0, 32, 32)}).draw('a', kQuarter);
  scene.viewports({viewport(32, 32, 32, 32)}).drawBound('b', kQuarter);
  scene.viewports({viewport(32, 32, 32, -32)}).drawBound('c', kQuarter);
  EXPECT_THAT(scene.render(), Shows("..c.", "a...", "....", "..b."));
}

TEST_P(Options, FlipYLeavesScissorsAndClears) {
  Scene scene = sceneWith({{"flip_y", "on"}, {"profile", "d3d9"}});
  scene.scissors({rect(0, 0, 64, 48)}).draw('a', kQuarter).clear('c', {kCorner});
  EXPECT_THAT(scene.render(), Shows("c...", "....", "aa..", "...."));
}

TEST_P(Options, HalfPixelMovesTheShapeButNotTheBox) {
  // Its edges lie a quarter into pixels 8 and 24 across, and into pixel 4 and past the viewport down.
  const DrawSpec shape{.shape = {8.25F / 16 - 1, 4.25F / 16 - 1, 24.25F / 16 - 1, 1}};
  const auto drawn = [&](const SettingValues& settings) {
    return sceneWith(settings).scissors({kAll}).viewports({viewport(0, 0, 32, 32)}).draw('a', shape).render();
  };
  EXPECT_THAT(drawn({}), ShowsOnly('a', rect(8, 4, 16, 28)));
  EXPECT_THAT(drawn({{"half_pixel", "on"}}), ShowsOnly('a', rect(9, 5, 16, 27)));
  EXPECT_THAT(drawn({{"half_pixel", "on"}, {"flip_y", "on"}}), ShowsOnly('a', rect(9, 0, 16, 28)));
}

class Keep : public RouteTest {};
RECTIFY_RUN_ON(Keep, withValueRoute(routesWhere(callsSetters)));

TEST_P(Keep, ThreeCallsLeaveThreeSlots) {
  Scene scene = sceneWith({{"partial_updates", "keep"}});
  scene.viewports({kWhole}, 2).viewports({kRight}, 1).viewports({kLeft});
  scene.scissors({kBottomHalf}, 2).scissors({kTopHalf}, 1).scissors({kTopHalf});
  scene.draw('a', Slot{0}).draw('b', Slot{1}).draw('c', Slot{2}).viewports({}).draw('x', Slot{1});
  EXPECT_THAT(scene.render(), Shows("ab", "cc"));
}

class FeatureLevel10 : public RouteTest {};
RECTIFY_RUN_ON(FeatureLevel10, withValueRoute(allRoutes()));

TEST_P(FeatureLevel10, HasNoFlooredBox) {
  for (const auto& [profile, covered] : {std::pair{"d3d11_fl10", rect(0, 0, 8, 4)}, {"d3d11", rect(0, 0, 7, 3)}}) {
    Scene scene = sceneWith({{"profile", profile}}, {.size = {8, 4}});
    scene.viewports({viewport(-0.4F, -0.4F, 8, 4)}).scissors({kAll}).draw('a');
    EXPECT_THAT(scene.render(), Is(Picture({8, 4}).fill('a', covered))) << profile;
  }
}

TEST(FeatureLevel10Points, AreCutToTheEnclosingBox) {
  Scene scene(sharedRig({}, {{"profile", "d3d11_fl10"}}), {});
  scene.viewports({viewport(16.75F, 16.75F, 2.5F, 2.5F)});
  scene.draw('p', {.shape = {0, 0, 0, 0}, .pointSize = 16, .vertices = 1, .pipeline = [](PipelineSpec& p) {
                     p.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
                   }});
  // Some drivers cut a point to the viewport themselves.
  EXPECT_THAT(scene.render(), testing::AnyOf(ShowsOnly('p', rect(16, 16, 4, 4)), ShowsOnly('p', rect(17, 17, 2, 2))));
}

TEST(DeviceSettings, ChooseTheFeatureLevelAndDoNotReachTheDriver) {
  require(thisRun().withLayer, "the layer, to take the settings out of the chain");
  // The suite pins each setting in the environment, which would outrank the device.
  const ScopedEnvironment unpinned(ScopedEnvironment::Values{{"VK_RECTIFY_PROFILE", std::nullopt}});
  Rig rig({.deviceSettings = {{"profile", "d3d11_fl10"}}});
  Scene scene(rig, {});
  scene.viewports({kLeft}).viewports({viewport(0, 0, 16384, 64)}).draw('a');
  EXPECT_THAT(scene.render(), Shows("a."));
  expectHeard(rig.gpu, {"viewport-out-of-range"});
}

TEST(Mute, SilencesAMessageAndKeepsItsRule) {
  Rig rig(specFor({}, {{"mute", "rectify-viewport-negative-width"}}));
  Scene scene(rig, {});
  scene.viewports({kLeft})
      .scissors({kAll})
      .viewports({viewport(64, 0, -32, 64)})
      .viewports({viewport(0, 0, 8, 8, 0, 2)});
  EXPECT_THAT(scene.draw('a').render(), Shows("a."));
  expectHeard(rig.gpu, {"depth-out-of-range"});
}

}  // namespace
}  // namespace rectify::test
