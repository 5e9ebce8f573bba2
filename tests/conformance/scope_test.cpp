// state_scope, target_reset and cmdResetToTarget: how long state lasts.

#include "harness/swapchain.h"
#include "harness/testing.h"

namespace rectify::test {
namespace {

const TargetSpec kDepthOnly{.layout = {.color = false, .depth = true}};
const TargetSpec kWithDepth{.layout = {.depth = true}};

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

// A pass on only the depth attachment of `whole`.
Target& depthOf(Scene& scene, const Target& whole) {
  return scene.addTarget({.layout = kDepthOnly.layout, .sharedDepth = whole.depthView});
}

TEST_P(Scope, InDirect3D9APassOnTheTargetsOwnDepthBufferResetsNothing) {
  Scene scene = d3d9("new_target", kWithDepth);
  Target& depth = depthOf(scene, scene.target());
  Target& other = scene.addTarget({});
  scene.viewports({kLeft}).beginPass({.target = &depth}).clear('d', {rect(0, 32, 64, 32)});
  scene.beginPass().draw('a', {.shape = {-1, -1, 1, 0}});
  // Set for a new target, whose first pass is on the same depth buffer.
  scene.endPass().viewports({kRight}).beginPass({.target = &depth}).beginPass({.target = &other}).draw('b');
  EXPECT_THAT(scene.render(), Shows("a.", ".."));
  EXPECT_DRAWN(scene.target().stencil().at(0, 63), 'd');
  EXPECT_DRAWN(scene.target().stencil().at(63, 63), kBlank);
  EXPECT_THAT(other.color(), Shows(".b"));
}

TEST_P(Scope, InDirect3D9AShadowPassIsATargetOfItsOwn) {
  for (const TargetSpec& first : {TargetSpec{}, kWithDepth}) {
    Scene scene = d3d9("new_target", first);
    Target& shadow = scene.addTarget(kDepthOnly);
    scene.viewports({kMiddle}).beginPass({.target = &shadow}).clear('s', {kAll});
    // What is set between two passes on it does not count for the scene.
    scene.endPass().viewports({kRight}).beginPass({.target = &shadow}).clear('t', {kAll});
    EXPECT_THAT(scene.beginPass().draw('a').render(), Shows("a"));
    EXPECT_THAT(shadow.stencil(), Shows("st"));
  }
}

TEST_P(Scope, InDirect3D9WhatADepthPassSetsHoldsForItsColourTarget) {
  Scene scene = d3d9("new_target");
  Target& color = scene.addTarget(kWithDepth);
  Target& depth = depthOf(scene, color);
  scene.beginPass({.target = &depth}).viewports({kLeft}).beginPass({.target = &color}).draw('a').render();
  EXPECT_THAT(color.color(), Shows("a."));
}

TEST_P(Scope, InDirect3D9TheFirstTargetResetsWhatAPassOfPlainVulkanSet) {
  Scene scene = d3d9("new_target");
  const RectifyApi api = scene.gpu().api();
  api.cmdBeginPlainVulkan(scene.endPass().recordAgain().endPass().commands());
  api.cmdEndPlainVulkan(scene.beginPass().commands());
  EXPECT_THAT(scene.viewports({kLeft}).beginPass().draw('a').render(), Shows("a"));
}

TEST_P(Scope, InMetalTheDepthAttachmentIsATargetToo) {
  Scene scene = sceneWith({{"profile", "metal"}, {"target_reset", "new_target"}});
  Target& depth = scene.addTarget(kDepthOnly);
  EXPECT_THAT(scene.viewports({kLeft}).beginPass({.target = &depth}).beginPass().draw('a').render(), Shows("a"));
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

// Each frame's first attachment is a swapchain image. Its second can be read back, and gets a row of a clear, which
// Direct3D 9 cuts to the viewport.
TEST(BackBuffer, IsOneTargetUntilItsSizeChanges) {
  Rig rig(Swapchain::specWith({{"profile", "d3d9"}, {"state_scope", "device"}, {"target_reset", "new_target"}}));
  const Gpu& gpu = rig.gpu;
  Scene scene(rig, {.passes = Passes::Dynamic});
  Swapchain swapchain(gpu, scene.cleanup(), {64, 64}, 2);
  scene.endPass().viewports({viewport(16, 0, 32, 64)});
  for (int32_t frame = 0; frame < 4; ++frame) {
    if (frame >= 2) swapchain.makeAnew({frame == 2 ? 64U : 80U, 64});
    VkCommandBuffer commands = scene.commands();
    const std::array attachments{attachmentOf(swapchain.acquire(commands)), attachmentOf(scene.target().colorView)};
    const VkRenderingInfo rendering{VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, kAll, 1, 0, 2, attachments.data()};
    const VkClearAttachment second{VK_IMAGE_ASPECT_COLOR_BIT, 1, {.color = {.uint32 = {'c'}}}};
    const VkClearRect row{rect(0, 16 * frame, 64, 16), 0, 1};
    gpu.vk.vkCmdBeginRendering(commands, &rendering);
    gpu.vk.vkCmdClearAttachments(commands, 1, &second, 1, &row);
    gpu.vk.vkCmdEndRendering(commands);
    recordFullBarrier(gpu, commands);
    scene.recordAgain().endPass();
  }
  EXPECT_THAT(scene.render(), Shows(".cc.", ".cc.", ".cc.", "cccc"));
  expectHeard(gpu, {});
}

}  // namespace
}  // namespace rectify::test
