// cmdBeginPlainVulkan and cmdEndPlainVulkan.

#include "harness/testing.h"

namespace rectify::test {
namespace {

void beginPlain(Scene& scene) { EXPECT_EQ(scene.gpu().api().cmdBeginPlainVulkan(scene.commands()), VK_SUCCESS); }
void endPlain(Scene& scene) { EXPECT_EQ(scene.gpu().api().cmdEndPlainVulkan(scene.commands()), VK_SUCCESS); }

class PlainVulkan : public RouteTest {};
RECTIFY_RUN_ON(PlainVulkan, allRoutes());

TEST_P(PlainVulkan, IsNotFlippedAndStartsFromACopy) {
  Scene scene = sceneWith({{"flip_y", "on"}, {"half_pixel", "on"}});
  scene.viewports({kWhole}).scissors({kAll}).bind();
  beginPlain(scene);
  endPlain(scene.drawBound('v', kQuarter));
  EXPECT_THAT(scene.render(), Shows("v.", ".."));
}

TEST_P(PlainVulkan, HasNoBoxAndTakesWhatTheProfileRefuses) {
  Scene scene = sceneWith({{"profile", "d3d11"}});
  beginPlain(scene);
  scene.viewports({viewport(0, 0, 10.75F, 10.75F, 1, 0)}).scissors({kAll}).draw('v');
  endPlain(scene);
  EXPECT_THAT(scene.render(), ShowsOnly('v', rect(0, 0, 11, 11)));
}

TEST_P(PlainVulkan, HasEverySlotAndUnclippedClearsInAOneSlotProfile) {
  Scene scene = sceneWith({{"profile", "d3d9"}});
  beginPlain(scene);
  scene.viewports({kLeft, kRight}).scissors({kCorner, kTopHalf}).clear('c', {kAll}).draw('v', Slot{1});
  endPlain(scene);
  EXPECT_THAT(scene.render(), Shows("cv", "cc"));
}

class PlainVulkanSetters : public RouteTest {};
RECTIFY_RUN_ON(PlainVulkanSetters, routesWhere(callsSetters));

TEST_P(PlainVulkanSetters, LeaveTheStateAsItWasAtEachLevel) {
  Scene scene = sceneWith({{"flip_y", "on"}});
  scene.viewports({kLeft}).scissors({kAll}).bind();
  beginPlain(scene);
  scene.viewports({kRight});
  beginPlain(scene);
  scene.viewports({viewport(0, 0, 8, 8)}).scissors({rect(0, 0, 0, 0)}).drawBound('x');
  endPlain(scene);
  scene.drawBound('v', kQuarter);
  endPlain(scene);
  EXPECT_THAT(scene.drawBound('a', kQuarter).render(), Shows("..v.", "a..."));
}

TEST_P(PlainVulkanSetters, ReplaceNoOtherSlot) {
  Scene scene = sceneWith();
  scene.viewports({kWhole, kRight}).scissors({kAll, kAll});
  beginPlain(scene);
  scene.viewports({kLeft}).draw('v', Slot{1}).draw('w', Slot{0});
  endPlain(scene);
  EXPECT_THAT(scene.render(), Shows("wv"));
}

class PlainVulkanPasses : public RouteTest {};
RECTIFY_RUN_ON(PlainVulkanPasses, routesWhere(setsStateInThePrimary));

TEST_P(PlainVulkanPasses, ResetNothing) {
  for (const char* reset : {"every_pass", "new_target"}) {
    Scene scene = sceneWith({{"profile", "d3d9"}, {"target_reset", reset}});
    Target& copy = scene.addTarget({.size = {16, 16}});
    scene.viewports({kLeft}).scissors({kTopHalf});
    beginPlain(scene);
    scene.beginPass({.target = &copy})
        .viewports({viewport(0, 0, 8, 8)})
        .beginPass({.target = &copy})
        .draw('v')
        .beginPass();
    endPlain(scene);
    EXPECT_THAT(scene.draw('a').render(), Shows("a.", "..")) << reset;
    EXPECT_THAT(copy.color(), Shows("v.", "..")) << reset;
  }
}

}  // namespace
}  // namespace rectify::test
