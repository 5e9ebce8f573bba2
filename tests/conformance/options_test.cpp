// partial_updates, flip_y and half_pixel.

#include "harness/testing.h"

namespace rectify::test {
namespace {

class Options : public RouteTest {};
RECTIFY_RUN_ON(Options,
               routesNamed({"Classic", "Vulkan10Geometry", "DynamicWithCount", "Secondaries", "ShaderObjects"}));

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

}  // namespace
}  // namespace rectify::test
