// R10 and R5: clears and passes that Vulkan cannot take as they are.

#include "harness/testing.h"

namespace rectify::test {
namespace {

// The colour view is 128x128, and the depth view and the render area are 64x64.
const TargetSpec kLargerColor{.layout = {.depth = true}, .colorExcess = 64};

class ClearMessages : public RouteTest {};
RECTIFY_RUN_ON(ClearMessages, routesNamed({"Classic", "DynamicWithCount", "Replay", "DynamicReplay"}));

void clearOne(Scene& scene, VkImageAspectFlags aspect, const VkRect2D& area) {
  const VkClearAttachment attachment{aspect, 0, {.color = {.uint32 = {0}}}};
  const VkClearRect cleared{area, 0, 1};
  VkCommandBuffer commands = scene.beginPass().commands();
  scene.gpu().vk.vkCmdClearAttachments(commands, 1, &attachment, 1, &cleared);
  scene.endPass();
}

TEST_P(ClearMessages, SayWhenAnAttachmentHasPixelsThatAreCutOff) {
  require(thisRun().withLayer, "the layer's messages");
  for (const char* profile : {"d3d11", "d3d12"}) {
    Rig rig(specFor(GetParam(), {{"profile", profile}}));
    Scene scene(rig, GetParam(), kLargerColor);
    clearOne(scene, VK_IMAGE_ASPECT_DEPTH_BIT, rect(0, 0, 128, 128));
    clearOne(scene, VK_IMAGE_ASPECT_COLOR_BIT, rect(-64, -64, 128, 128));
    expectHeard(rig.gpu, {});
    clearOne(scene, VK_IMAGE_ASPECT_COLOR_BIT, rect(0, 0, 128, 128));
    expectHeard(rig.gpu, {"clear-loses-pixels"});
  }
}

TEST_P(ClearMessages, Direct3D9LosesOnlyWhatItsViewportHolds) {
  require(thisRun().withLayer, "the layer's messages");
  Rig rig(specFor(GetParam(), {{"profile", "d3d9"}}));
  Scene scene(rig, GetParam());
  scene.beginPass({.area = kCentre}).viewports({kMiddle}).clear('c', {kAll}).endPass();
  expectHeard(rig.gpu, {});
  scene.beginPass({.area = kCentre}).clear('c', {kAll}).endPass();
  expectHeard(rig.gpu, {"clear-loses-pixels"});
}

TEST_P(ClearMessages, MultiviewClearOfBothLayersClearsBothViews) {
  Rig rig(specFor(GetParam()));
  Scene scene(rig, GetParam(), {.layout = {.viewMask = 3}, .layers = 2});
  EXPECT_THAT(scene.clear('c', {kTopHalf}, 0, 2).render(), Shows("c", "."));
  EXPECT_THAT(scene.target().color(1), Shows("c", "."));
  expectHeard(rig.gpu, {"multiview-clear-layers"});
}

}  // namespace
}  // namespace rectify::test
