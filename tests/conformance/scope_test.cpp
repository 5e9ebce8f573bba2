// state_scope, target_reset and cmdResetToTarget: how long state lasts.

#include "harness/testing.h"

namespace rectify::test {
namespace {

class Scope : public RouteTest {
 protected:
  // A rig that other tests have used may carry their state.
  static Rig& clearedRig(const SettingValues& settings) {
    Rig& rig = sharedRig(GetParam(), settings);
    Scene scene(rig, GetParam());
    if (thisRun().withLayer) rig.gpu.api().cmdClearState(scene.commands());
    scene.render();
    return rig;
  }

  static Scene onDevice(const std::string& profile, const std::string& reset = "every_pass") {
    return {clearedRig({{"profile", profile}, {"state_scope", "device"}, {"target_reset", reset}}), GetParam()};
  }

  static Scene d3d9(const std::string& reset, const TargetSpec& target = {}) {
    return sceneWith({{"profile", "d3d9"}, {"target_reset", reset}}, target);
  }
};
RECTIFY_RUN_ON(Scope, routesWhere(setsStateInThePrimary));

TEST_P(Scope, DeviceStateReachesTheNextCommandBuffer) {
  Scene scene = onDevice("d3d11");
  scene.viewports({kLeft}).recordAgain().draw('a').scissors({kTopHalf}).recordAgain().draw('b');
  EXPECT_THAT(scene.render(), Shows("b.", "a."));
}

TEST_P(Scope, TheSwitchGoesAlong) {
  Scene scene = onDevice("d3d11");
  scene.gpu().api().cmdSetScissorTestEnable(scene.viewports({kLeft}).scissors({kCorner}).commands(), VK_FALSE);
  EXPECT_THAT(scene.recordAgain().draw('a').render(), Shows("a."));
}

TEST_P(Scope, TheLastBufferToEndDecidesUnlessItLeftStateAlone) {
  Scene scene = onDevice("d3d11");
  const Gpu& gpu = scene.gpu();
  VkCommandPool pool = gpu.createPool(scene.cleanup());
  VkCommandBuffer uploads = gpu.allocateCommands(pool);
  VkCommandBuffer earlier = gpu.allocateCommands(pool);
  gpu.beginCommands(uploads);
  gpu.beginCommands(earlier);
  scene.viewports({kLeft});
  gpu.vk.vkCmdSetViewport(earlier, 0, 1, &kRight);
  gpu.vk.vkEndCommandBuffer(earlier);
  scene.render();
  gpu.vk.vkEndCommandBuffer(uploads);

  Scene next(sharedRig(GetParam(), {{"profile", "d3d11"}, {"state_scope", "device"}, {"target_reset", "every_pass"}}),
             GetParam());
  EXPECT_THAT(next.draw('a').render(), Shows("a."));
}

TEST_P(Scope, SecondariesDoNotShareTheDevicesState) {
  Scene scene = onDevice("d3d11");
  scene.viewports({kLeft}).recordAgain().beginPass({.secondaries = true}).draw('x').viewports({kRight}).draw('s');
  EXPECT_THAT(scene.recordAgain().draw('a').render(), Shows("as"));
}

TEST_P(Scope, NewTargetKeepsStateOnTheSameTargetAcrossCommandBuffers) {
  Scene scene = onDevice("d3d9", "new_target");
  scene.viewports({kLeft}).recordAgain().draw('a').recordAgain();
  Target& other = scene.addTarget({});
  EXPECT_THAT(scene.beginPass({.target = &other}).draw('b').render(), Shows("a."));
  EXPECT_THAT(other.color(), Shows("b"));
}

TEST_P(Scope, NewTargetKeepsStateAcrossAnUpload) {
  Scene scene = d3d9("new_target");
  scene.viewports({kLeft}).scissors({kTopHalf}).draw('x').endPass().draw('a');
  EXPECT_THAT(scene.render(), Shows("a.", ".."));
}

TEST_P(Scope, NewTargetResetsAllButTheCallsBetweenThePasses) {
  Scene scene = d3d9("new_target");
  Target& other = scene.addTarget({.size = {32, 32}});
  scene.viewports({kRight}).scissors({kCorner}).draw('x').endPass().scissors({rect(0, 0, 64, 16)});
  scene.beginPass({.target = &other}).draw('a').beginPass().draw('b');
  EXPECT_THAT(scene.render(), Shows("b"));
  EXPECT_THAT(other.color(), Shows("a", "."));
}

TEST_P(Scope, WithoutColourTheDepthAttachmentIsTheTarget) {
  const TargetSpec depthOnly{.layout = {.color = false, .depth = true}};
  Scene scene = d3d9("new_target", depthOnly);
  Target& other = scene.addTarget(depthOnly);
  scene.viewports({kLeft}).beginPass().clear('a', {kAll}).beginPass({.target = &other}).clear('b', {kAll}).render();
  EXPECT_THAT(scene.target().stencil(), Shows("a."));
  EXPECT_THAT(other.stencil(), Shows("b"));
}

TEST_P(Scope, ApiOnlyResetsWhenTold) {
  Scene scene = d3d9("api_only");
  Target& other = scene.addTarget({});
  scene.viewports({kLeft}).beginPass({.target = &other}).draw('a').endPass();
  EXPECT_EQ(scene.gpu().api().cmdResetToTarget(scene.commands(), {64, 32}), VK_SUCCESS);
  EXPECT_THAT(scene.draw('b').render(), Shows("b", "."));
  EXPECT_THAT(other.color(), Shows("a."));
}

TEST_P(Scope, ResetToTargetUndoesACallBetweenPasses) {
  Scene scene = d3d9("every_pass");
  scene.gpu().api().cmdResetToTarget(scene.endPass().viewports({kLeft}).scissors({kCorner}).commands(), {64, 64});
  EXPECT_THAT(scene.draw('a').render(), Shows("a"));
}

}  // namespace
}  // namespace rectify::test
