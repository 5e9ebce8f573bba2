// secondaries = replay.

#include "harness/testing.h"

namespace rectify::test {
namespace {

class Bundles : public RouteTest {
 protected:
  // In a pass of secondaries, with calls going to the primary.
  static Scene& open(Scene& scene, const PassSpec& pass = {}) {
    require(thisRun().withLayer, "the layer, which takes setters where Vulkan takes only secondaries");
    scene.secondaryUsage = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
    scene.beginPass(pass).endSecondary();
    return scene;
  }

  static VkCommandBuffer drawing(Scene& scene, char ink, const DrawSpec& spec = {}) {
    return scene.enterSecondary().draw(ink, spec).endSecondary();
  }
};
RECTIFY_RUN_ON(Bundles, routesWhere([](const Route& route) { return route.replays; }));

TEST_P(Bundles, InheritFromThePrimaryEachTimeTheyRun) {
  Rig rig(specFor(GetParam(), kWithInfo));
  Scene scene(rig, GetParam());
  VkCommandBuffer bundle = drawing(open(scene), 'a');
  scene.viewports({kLeft}).scissors({kTopHalf}).execute({bundle});
  scene.viewports({kRight}).scissors({kBottomHalf}).execute({bundle});
  EXPECT_THAT(scene.render(), Shows("a.", ".a"));
  expectHeard(rig.gpu, {});
}

TEST_P(Bundles, InheritEverySlot) {
  Scene scene = sceneWith();
  open(scene).viewports({kLeft, kRight}).scissors({kAll, kTopHalf});
  scene.execute({drawing(scene, 'a', {.slot = 1}), drawing(scene, 'x', {.slot = 2})});
  EXPECT_THAT(scene.render(), Shows(".a", ".."));
}

TEST_P(Bundles, InDirect3D12WhatOneSetsStays) {
  Scene scene = sceneWith();
  VkCommandBuffer setter = open(scene).enterSecondary().viewports({kLeft}).scissors({kTopHalf}).endSecondary();
  scene.execute({setter, drawing(scene, 'a')}).beginPass({.secondaries = false}).viewports({kRight}).draw('b');
  EXPECT_THAT(scene.render(), Shows("ab", ".."));
}

TEST_P(Bundles, InMetalAndDirect3D9WhatOneSetsEndsWithIt) {
  for (const char* profile : {"metal", "d3d9"}) {
    Scene scene = sceneWith({{"profile", profile}});
    open(scene).viewports({kLeft}).scissors({kTopHalf});
    VkCommandBuffer setter = scene.enterSecondary().viewports({kRight}).draw('s').endSecondary();
    EXPECT_THAT(scene.execute({setter, drawing(scene, 'a')}).render(), Shows("as", "..")) << profile;
  }
}

TEST_P(Bundles, InDirect3D11TheyStartWithNothing) {
  for (const char* profile : {"d3d11", "d3d11_fl10", "d3d11_fl9"}) {
    Scene scene = sceneWith({{"profile", profile}});
    open(scene).viewports({kLeft}).scissors({kTopHalf});
    VkCommandBuffer setter = scene.enterSecondary().viewports({kRight}).draw('s').endSecondary();
    scene.execute({setter, drawing(scene, 'x')}).beginPass({.secondaries = false}).draw('a');
    EXPECT_THAT(scene.render(), Shows("as", ".s")) << profile;
  }
}

TEST_P(Bundles, KnowTheWholeTarget) {
  Scene scene = sceneWith({{"profile", "metal"}});
  EXPECT_THAT(scene.draw('a', kQuarter).render(), Shows("a.", ".."));
}

TEST_P(Bundles, DrawsAndClearsAreCutToTheRenderArea) {
  Rig rig(specFor(GetParam(), kWithInfo));
  Scene scene(rig, GetParam());
  require(thisRun().withLayer, "the layer: Vulkan leaves drawing outside the render area undefined");
  scene.beginPass({.area = kCentre}).clear('c', {kAll}).leaveSecondary().enterSecondary();
  scene.viewports({kLeft}).scissors({rect(0, 0, 32767, 32767)}).draw('a');
  EXPECT_THAT(scene.render(), Shows("....", ".ac.", ".ac.", "...."));
  expectHeard(rig.gpu, {"clear-loses-pixels"});
}

TEST_P(Bundles, Direct3D9CutsTheirClearsByInheritedState) {
  Scene scene = sceneWith({{"profile", "d3d9"}});
  EXPECT_THAT(open(scene).viewports({kMiddle}).enterSecondary().clear('c', {kAll}).render(), ShowsOnly('c', kCentre));
}

TEST_P(Bundles, KeepTheirCallsOfTheCApi) {
  Scene scene = sceneWith({{"profile", "d3d9"}, {"flip_y", "on"}});
  const RectifyApi api = scene.gpu().api();
  const RectifyRect left{0, 0, 32, 64};
  RectifyStateBlock block = 0;
  open(scene).viewports({kWhole}).enterSecondary();
  api.beginStateBlock(scene.commands());
  api.cmdSetScissorRects(scene.commands(), 1, &left);
  api.endStateBlock(scene.commands(), &block);
  api.cmdBeginPlainVulkan(scene.draw('a').commands());
  api.cmdEndPlainVulkan(scene.draw('v', kQuarter).commands());
  api.cmdApplyStateBlock(scene.commands(), block);
  api.destroyStateBlock(scene.gpu().device, block);
  EXPECT_THAT(scene.draw('b', {.shape = {-1, -1, 1, 0}}).render(), Shows("va", "ba"));
}

TEST_P(Bundles, ServeLaterPrimariesUntilTheyAreRecordedAgain) {
  Scene scene = sceneWith();
  VkCommandBuffer bundle = drawing(open(scene), 'a');
  for (int32_t column = 0; column < 24; ++column) {
    open(scene.recordAgain())
        .viewports({kWhole})
        .scissors({rect(column % 12 * 4, column / 12 * 32, 4, 32)})
        .execute({bundle});
  }
  EXPECT_THAT(scene.render(), Shows("aaa."));
}

TEST(NestedBundles, InheritThroughEachLevel) {
  constexpr VkRenderingFlags kMixed =
      VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT | newer::kRenderingContentsInline;
  const Route route = routeNamed("DynamicReplay");
  for (const auto& [profile, picture] : {std::pair{"d3d12", Shows("na", ".b")}, {"metal", Shows("ba", "..")}}) {
    Scene scene(sharedRig(route, {{"profile", profile}}), route);
    scene.gpu().need("VK_EXT_nested_command_buffer");
    scene.beginPass({.flags = kMixed, .secondaries = false}).viewports({kLeft}).scissors({kTopHalf});
    scene.enterSecondary(kMixed)
        .enterSecondary(newer::kRenderingContentsInline)
        .draw('n')
        .viewports({kRight})
        .draw('a');
    scene.scissors({kBottomHalf}).leaveSecondary().draw('b').leaveSecondary();
    EXPECT_THAT(scene.render(), picture) << profile;
  }
}

TEST(NestedBundles, RunAgainInASecondaryThatBeginsItsOwnRendering) {
  const Route route = routeNamed("DynamicReplay");
  Scene scene(sharedRig(route), route);
  const Gpu& gpu = scene.gpu();
  gpu.need("VK_EXT_nested_command_buffer");
  require(
      gpu.offered<newer::NestedCommandBufferFeatures>(newer::NestedCommandBufferFeatures().sType).others[1] != VK_FALSE,
      "nestedCommandBufferSimultaneousUse");
  scene.secondaryUsage = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
  VkCommandBuffer bundle = scene.draw('a').endSecondary();

  VkCommandBuffer outer = gpu.allocateCommands(gpu.createPool(scene.cleanup()), VK_COMMAND_BUFFER_LEVEL_SECONDARY);
  const VkCommandBufferInheritanceInfo nothing{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO};
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr, scene.secondaryUsage,
                                       &nothing};
  const VkRenderingAttachmentInfo color = attachmentOf(scene.target().colorView);
  const VkRenderingInfo rendering{VK_STRUCTURE_TYPE_RENDERING_INFO,
                                  nullptr,
                                  VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT,
                                  kAll,
                                  1,
                                  0,
                                  1,
                                  &color};
  check(gpu.vk.vkBeginCommandBuffer(outer, &begin), "vkBeginCommandBuffer");
  gpu.vk.vkCmdSetViewport(outer, 0, 1, &kLeft);
  gpu.vk.vkCmdSetScissor(outer, 0, 1, &kAll);
  for (int pass = 0; pass < 2; ++pass) {
    gpu.vk.vkCmdBeginRendering(outer, &rendering);
    gpu.vk.vkCmdExecuteCommands(outer, 1, &bundle);
    gpu.vk.vkCmdEndRendering(outer);
    recordFullBarrier(gpu, outer);
  }
  check(gpu.vk.vkEndCommandBuffer(outer), "vkEndCommandBuffer");
  EXPECT_THAT(scene.endPass().execute({outer}).execute({outer}).render(), Shows("a."));
}

TEST_P(Bundles, InlineOnesShareThePrimarysStateInEveryProfile) {
  for (const char* profile : {"d3d12", "d3d11", "d3d11_fl10", "d3d11_fl9", "d3d9", "metal"}) {
    // As in a translator, no pass resets.
    Rig rig(specFor(
        GetParam(),
        {{"profile", profile}, {"secondaries", "inline"}, {"target_reset", "api_only"}, {"log_level", "info"}}));
    Scene scene(rig, GetParam(), {.size = {8, 4}});
    open(scene).viewports({viewport(0, 0, 4, 4)}).scissors({rect(0, 0, 8, 4)});
    scene.enterSecondary().draw('a').viewports({viewport(6, 0, 2, 4)}).leaveSecondary();
    EXPECT_THAT(scene.beginPass({.secondaries = false}).draw('b').render(), Shows("aaaa..bb")) << profile;
    expectHeard(rig.gpu, {});
  }
}

TEST_P(Bundles, InlineOnesPassOnTheSwitchAndTheFeatureLevel) {
  Scene scene = sceneWith({{"profile", "d3d11"}, {"secondaries", "inline"}});
  const RectifyApi api = scene.gpu().api();
  const RectifyStateInfo level9{.profile = RECTIFY_PROFILE_D3D11_FL9};
  RectifyState value;
  rectifyStateInit(&value, &level9);
  api.cmdSetState(open(scene).enterSecondary().commands(), &value, 0);
  api.cmdSetScissorTestEnable(scene.commands(), VK_FALSE);
  scene.leaveSecondary().enterSecondary().viewports({kLeft, kRight}).scissors({kCorner}).leaveSecondary();
  EXPECT_THAT(scene.execute({drawing(scene, 'a', {.slot = 1})}).render(), Shows("a."));
}

}  // namespace
}  // namespace rectify::test
