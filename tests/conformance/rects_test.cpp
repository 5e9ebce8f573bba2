// R5 to R7 and R10: which pixels a slot or a clear covers.

#include "harness/testing.h"

namespace rectify::test {
namespace {

class Rects : public RouteTest {
 protected:
  static Picture drawn(const VkViewport& view, const VkRect2D& scissor, const DrawSpec& spec = {}) {
    return sceneWith().viewports({view}).scissors({scissor}).draw('a', spec).render();
  }
};
RECTIFY_RUN_ON(Rects, withValueRoute(allRoutes()));

TEST_P(Rects, ScissorAndViewportIntersect) {
  EXPECT_THAT(drawn(kMiddle, rect(5, 7, 20, 30)), ShowsOnly('a', rect(16, 16, 9, 21)));
}

TEST_P(Rects, NegativeScissorOffsetIsCutOffNotSlid) {
  EXPECT_THAT(drawn(kWhole, rect(-10, 0, 30, 64)), ShowsOnly('a', rect(0, 0, 20, 64)));
  EXPECT_THAT(drawn(kWhole, rect(0, -60, 64, 64)), ShowsOnly('a', rect(0, 0, 64, 4)));
  EXPECT_THAT(drawn(kWhole, rect(INT32_MIN, 0, INT32_MAX, 64)), Shows("."));
}

TEST_P(Rects, WrappedExtentIsEmpty) {
  EXPECT_THAT(drawn(kWhole, rect(0, 19, 64, 4294967277U)), Shows("."));
  EXPECT_THAT(drawn(kWhole, rect(0, 0, 0x80000000U, 64)), Shows("."));
  EXPECT_THAT(drawn(kWhole, rect(1, 0, UINT32_MAX, 64)), Shows("."));
}

TEST_P(Rects, OffsetZeroWithLargestExtentIsEverything) {
  EXPECT_THAT(drawn(kWhole, rect(0, 0, UINT32_MAX, UINT32_MAX)), Shows("a"));
}

TEST_P(Rects, OffsetPlusExtentSaturates) {
  EXPECT_THAT(drawn(kWhole, rect(8, 0, INT32_MAX, INT32_MAX)), ShowsOnly('a', rect(8, 0, 56, 64)));
}

TEST_P(Rects, FractionalViewportIsCutToItsFloorBox) {
  EXPECT_THAT(drawn(viewport(0, 0, 10.75F, 10.75F), kAll), ShowsOnly('a', rect(0, 0, 10, 10)));
  EXPECT_THAT(drawn(viewport(-0.4F, -0.4F, 64, 64), kAll), ShowsOnly('a', rect(0, 0, 63, 63)));
}

TEST_P(Rects, ZeroWidthOrHeightDisablesTheSlot) {
  EXPECT_THAT(drawn(viewport(0, 0, 0, 64), kAll), Shows("."));
  EXPECT_THAT(drawn(viewport(0, 0, 64, 0), kAll), Shows("."));
}

TEST_P(Rects, NegativeHeightFlips) {
  EXPECT_THAT(drawn(viewport(0, 64, 64, -64), kAll, kQuarter), Shows("..", "a."));
  EXPECT_THAT(drawn(viewport(0, 20.75F, 64, -10.75F), kAll), ShowsOnly('a', rect(0, 10, 64, 10)));
}

TEST_P(Rects, LargerViewportSeesAllOfTheScissor) {
  Scene scene = sceneWith();
  scene.scissors({kAll}).viewports({viewport(0, 0, 10.5F, 10.5F)}).draw('x').viewports({kWhole}).draw('a');
  EXPECT_THAT(scene.render(), Shows("a"));
}

TEST_P(Rects, ReversedDepthsAreKept) {
  Scene scene = sceneWith({}, {.layout = {.depth = true}});
  scene.viewports({viewport(0, 0, 64, 64, 0.75F, 0.25F)}).scissors({kAll}).draw('a', {.depth = 0.25F});
  EXPECT_THAT(scene.render(), Shows("a"));
  EXPECT_DRAWN(scene.target().depth(8, 8), testing::FloatEq(0.625F));
}

TEST_P(Rects, ClearIgnoresViewportAndScissor) {
  Scene scene = sceneWith();
  scene.viewports({kMiddle}).scissors({kCorner}).bind().clear('c', {kAll});
  EXPECT_THAT(scene.render(), Shows("c"));
}

// Only a primary command buffer knows its render area.
class RenderArea : public RouteTest {};
RECTIFY_RUN_ON(RenderArea, withValueRoute(routesWhere([](const Route& route) { return !route.secondaries; })));

TEST_P(RenderArea, CutsTheScissor) {
  Scene scene = sceneWith();
  scene.beginPass({.area = kCentre}).viewports({kWhole}).scissors({rect(0, 0, 32767, 32767)}).draw('a');
  EXPECT_THAT(scene.render(), ShowsOnly('a', kCentre));
}

TEST_P(RenderArea, OneScissorServesPassesOfEverySize) {
  Scene scene = sceneWith();
  Target& small = scene.addTarget({.size = {16, 16}});
  Target& last = scene.addTarget({});
  scene.viewports({kWhole}).scissors({kAll}).draw('a');
  scene.beginPass({.target = &small}).drawBound('b').beginPass({.target = &last}).drawBound('c');
  EXPECT_THAT(scene.render(), Shows("a"));
  EXPECT_THAT(small.color(), Shows("b"));
  EXPECT_THAT(last.color(), Shows("c"));
}

TEST_P(RenderArea, PassWithoutAttachmentsMakesFragments) {
  Scene scene = sceneWith({}, {.size = {512, 256}, .layout = {.color = false}});
  const uint32_t* counters = scene.counters();
  scene.viewports({viewport(0, 0, 512, 256)}).scissors({rect(346, 172, 1, 1)});
  scene.draw('a', {.pipeline = [](PipelineSpec& p) { p.shaders.back().name = "count.frag"; }}).render();
  EXPECT_DRAWN(counters[1], 1);
}

TEST_P(RenderArea, CutsClears) {
  Scene scene = sceneWith();
  scene.beginPass({.area = kCentre}).clear('a', {rect(-8, -8, 1000, 1000)});
  scene.clear('b', {kCorner, rect(20, 20, 0, 8), rect(32, 0, 64, 32), rect(20, 40, 8, 4294967290U)});
  scene.clear('x', {kCorner}).clear('y', {}).clear('z', {kAll}, 0, 0);
  EXPECT_THAT(scene.render(), Shows("....", ".ab.", ".aa.", "...."));
}

TEST_P(RenderArea, CutsLongListsOfClears) {
  Scissors columns;
  for (int32_t x = -8; x < 100; ++x) columns.push_back(rect(x, -1, 1, 33));
  EXPECT_THAT(sceneWith().clear('c', columns).render(), Shows("c", "."));
}

// These can cover pixels outside the clip volume.
class WidePrimitives : public RouteTest {
 protected:
  // The clip-space coordinate of a pixel edge in kMiddle.
  static constexpr float at(float edge) { return (edge - 32) / 16; }

  static DrawSpec pointTo(std::optional<uint32_t> slot) {
    return {.slot = slot, .shape = {at(17), at(17)}, .pointSize = 8, .vertices = 1, .pipeline = [](PipelineSpec& p) {
              p.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
            }};
  }
};
RECTIFY_RUN_ON(WidePrimitives,
               withValueRoute(routesWhere([](const Route& route) { return route.lastStage == LastStage::Vertex; })));

TEST_P(WidePrimitives, PointStaysInsideTheViewport) {
  const DrawSpec point = pointTo({});
  Scene scene = sceneWith();
  scene.viewports({kRight}).scissors({kAll}).bind().bind(point).viewports({kMiddle}).draw('p', point);
  EXPECT_THAT(scene.render(), ShowsOnly('p', rect(16, 16, 5, 5)));
}

TEST_P(WidePrimitives, PointAfterTrianglesStaysInsideItsOwnSlotsViewport) {
  Scene scene = sceneWith();
  scene.viewports({kWhole, kMiddle}).scissors({kAll, kAll}).bind({.slot = 1}).draw('p', pointTo(1));
  EXPECT_THAT(scene.render(), ShowsOnly('p', rect(16, 16, 5, 5)));
}

TEST_P(WidePrimitives, LineStaysInsideTheViewport) {
  Scene scene = sceneWith();
  scene.viewports({kMiddle}).scissors({rect(24, 0, 16, 64)});
  scene.draw('l', {.shape = {-1, at(17), 1, 0}, .vertices = 2, .pipeline = [](PipelineSpec& p) {
                     p.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST;
                     p.lineWidth = 8;
                   }});
  EXPECT_THAT(scene.render(), ShowsOnly('l', rect(24, 16, 16, 5)));
}

TEST_P(WidePrimitives, WireframeStaysInsideTheViewport) {
  Scene scene = sceneWith();
  scene.viewports({kMiddle}).scissors({rect(24, 0, 4, 24)});
  scene.draw('w', {.shape = {at(17), at(17), at(47), at(47)}, .vertices = 3, .pipeline = [](PipelineSpec& p) {
                     p.polygonMode = VK_POLYGON_MODE_LINE;
                     p.lineWidth = 8;
                   }});
  EXPECT_THAT(scene.render(), ShowsOnly('w', rect(24, 16, 4, 5)));
}

TEST_P(WidePrimitives, GeometryShadersPointStaysInsideTheViewport) {
  Scene scene = sceneWith();
  require(scene.gpu().features.shaderTessellationAndGeometryPointSize != VK_FALSE,
          "shaderTessellationAndGeometryPointSize");
  scene.viewports({kMiddle}).scissors({kAll});
  scene.draw('p', {.shape = {at(17), at(17), 0, 0}, .pointSize = 8, .vertices = 3, .pipeline = [](PipelineSpec& p) {
                     p.shaders.insert(p.shaders.begin() + 1, geometryShader("point.geom"));
                   }});
  EXPECT_THAT(scene.render(), ShowsOnly('p', rect(16, 16, 5, 5)));
}

TEST_P(WidePrimitives, TessellatedPointStaysInsideTheViewport) {
  Scene scene = sceneWith();
  require(scene.gpu().features.shaderTessellationAndGeometryPointSize != VK_FALSE,
          "shaderTessellationAndGeometryPointSize");
  scene.viewports({kMiddle}).scissors({kAll});
  scene.draw(
      'p', {.shape = {at(17), at(17), at(17), at(17)}, .pointSize = 8, .vertices = 3, .pipeline = [](PipelineSpec& p) {
              p.shaders = Route{.lastStage = LastStage::Tessellation}.shaders(false, false);
              p.shaders[2].name = "point.tese";
            }});
  EXPECT_THAT(scene.render(), ShowsOnly('p', rect(16, 16, 5, 5)));
}

TEST_P(WidePrimitives, PointOfADynamicTopologyStaysInsideTheViewport) {
  Scene scene = sceneWith();
  scene.gpu().need("VK_EXT_extended_dynamic_state");
  const auto setTopology = [&](VkPrimitiveTopology topology) {
    scene.gpu().vk.vkCmdSetPrimitiveTopology(scene.commands(), topology);
  };
  DrawSpec point = pointTo({});
  point.pipeline = [](PipelineSpec& p) {
    p.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    p.dynamicStates = {VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY};
  };
  scene.viewports({kMiddle}).scissors({kAll}).bind(point);
  setTopology(VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
  setTopology(VK_PRIMITIVE_TOPOLOGY_POINT_LIST);
  EXPECT_THAT(scene.drawBound('p', point).render(), ShowsOnly('p', rect(16, 16, 5, 5)));
}

// An overestimate also covers the pixels that a triangle only touches.
TEST(ConservativeRasterization, IsCutToTheViewport) {
  Rig rig({.extensions = {"VK_EXT_conservative_rasterization"}});
  Scene scene(rig, {});
  const auto described = rig.pipelines.describe({}, &scene.cleanup());
  const VkPipelineRasterizationConservativeStateCreateInfoEXT overestimate{
      VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_CONSERVATIVE_STATE_CREATE_INFO_EXT, nullptr, 0,
      VK_CONSERVATIVE_RASTERIZATION_MODE_OVERESTIMATE_EXT};
  described->rasterization.pNext = &overestimate;
  rig.gpu.vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS,
                               rig.pipelines.create(described->info));
  EXPECT_THAT(scene.viewports({kMiddle}).scissors({kAll}).drawBound('a').render(), ShowsOnly('a', kCentre));
  expectHeard(rig.gpu, {});
}

TEST(ConservativeRasterization, IsCutToTheViewportWhereItIsDynamic) {
  const Gpu& probe = sharedRig({}).gpu;
  require(probe.offers("VK_EXT_extended_dynamic_state3"), "VK_EXT_extended_dynamic_state3");
  auto features = probe.offered<VkPhysicalDeviceExtendedDynamicState3FeaturesEXT>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT);
  require(features.extendedDynamicState3ConservativeRasterizationMode != VK_FALSE, "a dynamic conservative mode");
  features = {.sType = features.sType, .extendedDynamicState3ConservativeRasterizationMode = VK_TRUE};
  Rig rig({.extensions = {"VK_EXT_conservative_rasterization", "VK_EXT_extended_dynamic_state3"}, .chain = &features});
  Scene scene(rig, {});
  const auto described = rig.pipelines.describe(
      {.dynamicStates = {VK_DYNAMIC_STATE_CONSERVATIVE_RASTERIZATION_MODE_EXT}}, &scene.cleanup());
  const VkPipelineRasterizationConservativeStateCreateInfoEXT noExtra{
      VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_CONSERVATIVE_STATE_CREATE_INFO_EXT};
  described->rasterization.pNext = &noExtra;
  rig.gpu.vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS,
                               rig.pipelines.create(described->info));
  scene.viewports({kMiddle}).scissors({kAll});
  rig.gpu.vk.vkCmdSetConservativeRasterizationModeEXT(scene.commands(),
                                                      VK_CONSERVATIVE_RASTERIZATION_MODE_OVERESTIMATE_EXT);
  EXPECT_THAT(scene.drawBound('a').render(), ShowsOnly('a', kCentre));
}

}  // namespace
}  // namespace rectify::test
