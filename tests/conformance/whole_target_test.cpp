// The default viewport of Direct3D 9 and Metal.

#include "harness/swapchain.h"
#include "harness/testing.h"

namespace rectify::test {
namespace {

const SettingValues kMetal{{"profile", "metal"}};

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
  EXPECT_DRAWN(scene.target().depth(4, 4), testing::FloatEq(0.25F));
}

TEST_P(WholeTarget, WithoutAttachmentsIsTheRenderArea) {
  Scene scene = sceneWith(kMetal, {.size = {40, 20}, .layout = {.color = false}});
  const uint32_t* counters = scene.counters();
  scene.draw('a', {.shape = kQuarter.shape, .pipeline = [](PipelineSpec& p) { p.shaders.back().name = "count.frag"; }});
  scene.render();
  EXPECT_DRAWN(counters[1], 200);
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
  EXPECT_DRAWN(counters[1], 32 * 32);
}

TEST(WholeTargetOfDynamicRendering, SuspendingIsNoReset) {
  Scene scene(sharedRig({}, kMetal), routeNamed("DynamicWithCount"));
  scene.beginPass({.flags = VK_RENDERING_SUSPENDING_BIT}).viewports({kLeft}).scissors({kTopHalf}).draw('x');
  scene.beginPass({.flags = VK_RENDERING_RESUMING_BIT}).draw('a');
  scene.beginPass().draw('b', {.shape = {0, 0, 1, 1}});
  EXPECT_THAT(scene.render(), Shows("a.", ".b"));
}

// The swapchain image is the second, and smaller, of two attachments, so its size shows in the first.
TEST(WholeTargetOfDynamicRendering, IncludesSwapchainImages) {
  Rig rig(Swapchain::specWith(kMetal));
  const Gpu& gpu = rig.gpu;
  require(gpu.features.independentBlend != VK_FALSE, "independentBlend");
  Scene scene(rig, {.passes = Passes::Dynamic});
  VkCommandBuffer commands = scene.endPass().commands();
  VkImageView view = Swapchain(gpu, scene.cleanup(), {40, 24}).acquire(commands);

  const auto described = rig.pipelines.describe(scene.pipelineSpec(), &scene.cleanup());
  const std::array formats{kColorFormat, Swapchain::kFormat};
  const std::array blends{described->attachment, VkPipelineColorBlendAttachmentState{}};
  described->rendering.colorAttachmentCount = described->blend.attachmentCount = 2;
  described->rendering.pColorAttachmentFormats = formats.data();
  described->blend.pAttachments = blends.data();
  const std::array attachments{attachmentOf(scene.target().colorView), attachmentOf(view)};
  const VkRenderingInfo rendering{
      VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, rect(0, 0, 32, 16), 1, 0, 2, attachments.data()};
  gpu.vk.vkCmdBeginRendering(commands, &rendering);
  gpu.vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, rig.pipelines.create(described->info));
  scene.pushConstants('a', kQuarter);
  gpu.vk.vkCmdDraw(commands, 6, 1, 0, 0);
  gpu.vk.vkCmdEndRendering(commands);
  recordFullBarrier(gpu, commands);
  EXPECT_THAT(scene.render(), ShowsOnly('a', rect(0, 0, 20, 12)));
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
