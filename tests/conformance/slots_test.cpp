// R1 to R4: which slots exist, and where a primitive goes.

#include "harness/testing.h"

namespace rectify::test {
namespace {

const Viewports kQuadrants{viewport(0, 0, 32, 32), viewport(32, 0, 32, 32), viewport(0, 32, 32, 32),
                           viewport(32, 32, 32, 32)};

class Slots : public RouteTest {};
RECTIFY_RUN_ON(Slots, withValueRoute(routesWhere([](const Route& route) { return route.multiViewport; })));

TEST_P(Slots, ShorterViewportArrayDisablesTheRest) {
  Scene scene = sceneWith();
  scene.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('x', Slot{0}).viewports({kLeft});
  scene.draw('a', Slot{0}).draw('b', Slot{1});
  EXPECT_THAT(scene.render(), Shows("a."));
}

TEST_P(Slots, ShorterScissorArrayDisablesTheRest) {
  Scene scene = sceneWith();
  scene.viewports({kWhole, kWhole}).scissors({kCorner, kAll}).draw('x', Slot{0}).scissors({kCorner});
  scene.draw('a', Slot{0}).draw('b', Slot{1});
  EXPECT_THAT(scene.render(), ShowsOnly('a', kCorner));
}

TEST_P(Slots, TheCallDecidesHowManyExist) {
  Scene scene = sceneWith();
  scene.viewports(kQuadrants).scissors(Scissors(4, kAll));
  for (uint32_t slot = 0; slot < 4; ++slot) {
    scene.draw(static_cast<char>('a' + slot), {.slot = slot, .pipeline = [](PipelineSpec& p) { p.declaredCount = 1; }});
  }
  EXPECT_THAT(scene.render(), Shows("ab", "cd"));
}

TEST_P(Slots, AllSixteenDraw) {
  Viewports columns;
  for (int slot = 0; slot < 16; ++slot) columns.push_back(viewport(4.0F * static_cast<float>(slot), 0, 4, 64));
  Scene scene = sceneWith();
  scene.viewports(columns).scissors(Scissors(16, kAll));
  for (uint32_t slot = 0; slot < 16; ++slot) scene.draw(static_cast<char>('a' + slot), Slot{slot});
  EXPECT_THAT(scene.render(), Shows("abcdefghijklmnop"));
}

TEST_P(Slots, WithoutAnIndexSlotZeroIsUsed) {
  Scene scene = sceneWith();
  scene.viewports({kLeft, kRight}).scissors({kTopHalf, kAll}).draw('b', Slot{1}).draw('a');
  EXPECT_THAT(scene.render(), Shows("ab", ".b"));
}

TEST_P(Slots, IndexOfSixteenOrMoreUsesSlotZero) {
  requireHooks(GetParam(), "for the guard");
  for (const uint32_t index : {16U, 17U, 257U, 0x80000001U, 0xFFFFFFFFU}) {
    Scene scene = sceneWith();
    scene.viewports({kLeft, kRight}).scissors({kTopHalf, kAll}).draw('a', Slot{index});
    EXPECT_THAT(scene.render(), Shows("a.", "..")) << "index " << index;
  }
}

TEST_P(Slots, IndexBelowSixteenWithoutAViewportDrawsNothing) {
  Scene scene = sceneWith();
  scene.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('a', Slot{1}).draw('x', Slot{2}).draw('y', Slot{15});
  EXPECT_THAT(scene.render(), Shows(".a"));
}

TEST_P(Slots, EmptyViewportDisablesOnlyItsOwnSlot) {
  Scene scene = sceneWith();
  scene.viewports({kWhole, viewport(0, 0, 0, 0)}).scissors({kAll, kAll}).draw('a', Slot{0}).draw('b', Slot{1});
  EXPECT_THAT(scene.render(), Shows("a"));
}

TEST_P(Slots, FragmentShaderReadsTheIndexAsWritten) {
  requireHooks(GetParam(), "for the guard");
  Rig rig(specFor(GetParam(), kWithInfo));
  Scene scene(rig, GetParam());
  scene.viewports({kLeft, kRight}).scissors({kAll, kAll});
  scene.draw('a', {.slot = 1, .readsIndex = true}).draw('a', {.slot = 17, .readsIndex = true});

  const Build build = GetParam().build;
  const bool compiledApart =
      build == Build::Libraries || build == Build::ShaderObjects || build == Build::ShaderBinaries;
  // Apart, the fragment shader shows what the rasterizer got: the guard's 0.
  EXPECT_THAT(scene.render(), Shows(compiledApart ? "ab" : "rb"));
  expectHeard(rig.gpu,
              compiledApart ? std::vector<std::string>{"info fragment-index-guarded"} : std::vector<std::string>{});
}

class Replacement : public RouteTest {};
RECTIFY_RUN_ON(Replacement, withValueRoute(routesWhere([](const Route& r) {
                 return r.multiViewport && r.setters != Setters::Static;
               })));

TEST_P(Replacement, SlotsBelowFirstBecomeUnset) {
  Scene scene = sceneWith();
  scene.viewports({kLeft, kLeft}).scissors({kAll, kAll}).viewports({kRight}, 1).draw('x', Slot{0}).draw('a', Slot{1});
  scene.viewports({kLeft, kRight}).scissors({kTopHalf}, 1).draw('y', Slot{0}).draw('b', Slot{1});
  EXPECT_THAT(scene.render(), Shows(".b", ".a"));
}

TEST_P(Replacement, CallAfterTheBindCountsToo) {
  Scene scene = sceneWith();
  scene.viewports({kLeft, kRight}).scissors({kTopHalf, kTopHalf}).draw('a', Slot{1});
  scene.scissors({kAll, kAll}).viewports({kLeft}).drawBound('x', {.slot = 1}).drawBound('b', {.slot = 0});
  EXPECT_THAT(scene.render(), Shows("ba", "b."));
}

class Unset : public RouteTest {};
RECTIFY_RUN_ON(Unset, withValueRoute(allRoutes()));

TEST_P(Unset, ViewportNeverSetDrawsNothing) {
  Scene scene = sceneWith();
  scene.scissors({kAll}).draw('x').viewports({kRight}).draw('a');
  EXPECT_THAT(scene.render(), Shows(".a"));
}

TEST_P(Unset, ScissorNeverSetDrawsNothing) {
  Scene scene = sceneWith();
  scene.viewports({kWhole}).draw('x').scissors({kTopHalf}).draw('a');
  EXPECT_THAT(scene.render(), Shows("a", "."));
}

TEST_P(Unset, CountZeroUnsetsAll) {
  Scene scene = sceneWith();
  scene.viewports({kLeft}).scissors({kAll}).draw('a').viewports({}).draw('x');
  scene.viewports({kWhole}).scissors({}).draw('y');
  EXPECT_THAT(scene.render(), Shows("a."));
}

class VertexRoutes : public RouteTest {};
RECTIFY_RUN_ON(VertexRoutes,
               withValueRoute(routesWhere([](const Route& route) { return route.lastStage == LastStage::Vertex; })));

TEST_P(VertexRoutes, DisabledSlotStillRunsTheVertexStage) {
  Scene scene = sceneWith();
  const uint32_t* counters = scene.counters();
  scene.viewports({}).scissors({kAll}).draw('s', {.pipeline = [](PipelineSpec& p) {
                                              p.shaders = {vertexShader("count.vert"), fragmentShader("count.frag")};
                                            }});
  EXPECT_THAT(scene.render(), Shows("."));
  EXPECT_DRAWN(counters[0], 's');
  EXPECT_DRAWN(counters[1], 0);
}

TEST_P(VertexRoutes, ShaderPicksTheSlotByInstance) {
  Scene scene = sceneWith();
  scene.viewports(kQuadrants).scissors(Scissors(4, kAll));
  scene.draw('a', {.slot = 0, .instances = 4, .pipeline = [](PipelineSpec& p) { p.declaredCount = 1; }});
  EXPECT_THAT(scene.render(), Shows("a"));
}

TEST(DisabledSlot, StillFeedsTransformFeedback) {
  Scene scene(sharedRig({}), {});
  const Gpu& gpu = scene.gpu();
  gpu.need("VK_EXT_transform_feedback");
  const Buffer captured =
      gpu.createBuffer(scene.cleanup(), 6 * sizeof(uint32_t), VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT);
  const VkDeviceSize offset = 0;
  scene.bind({.pipeline = [](PipelineSpec& p) { p.shaders[0].name = "feedback.vert"; }});
  gpu.vk.vkCmdBindTransformFeedbackBuffersEXT(scene.commands(), 0, 1, &captured.handle, &offset, nullptr);
  gpu.vk.vkCmdBeginTransformFeedbackEXT(scene.commands(), 0, 0, nullptr, nullptr);
  scene.drawBound('f');
  gpu.vk.vkCmdEndTransformFeedbackEXT(scene.commands(), 0, 0, nullptr, nullptr);
  EXPECT_THAT(scene.render(), Shows("."));
  EXPECT_DRAWN(static_cast<const uint32_t*>(captured.data)[5], 'f');
}

TEST(DisabledSlot, StillCountsInQueries) {
  Scene scene(sharedRig({}), {});
  const Gpu& gpu = scene.gpu();
  require(gpu.features.pipelineStatisticsQuery != VK_FALSE, "pipelineStatisticsQuery");
  VkQueryPool pool =
      scene.cleanup().create(gpu.device, gpu.vk.vkCreateQueryPool, gpu.vk.vkDestroyQueryPool,
                             {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_PIPELINE_STATISTICS,
                              1, VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_PRIMITIVES_BIT});
  gpu.vk.vkCmdResetQueryPool(scene.endPass().commands(), pool, 0, 1);
  gpu.vk.vkCmdBeginQuery(scene.commands(), pool, 0, 0);
  gpu.vk.vkCmdEndQuery(scene.draw('x').endPass().commands(), pool, 0);
  EXPECT_THAT(scene.render(), Shows("."));
  if (!thisRun().withPixels) return;
  uint32_t primitives = 0;
  check(gpu.vk.vkGetQueryPoolResults(gpu.device, pool, 0, 1, 4, &primitives, 4, VK_QUERY_RESULT_WAIT_BIT), "the query");
  EXPECT_EQ(primitives, 2);
}

TEST(SetterForms, PlainAndWithCountAreOneState) {
  for (const bool pipelineWithCount : {false, true}) {
    Scene scene(sharedRig({}), {});
    const Gpu& gpu = scene.gpu();
    gpu.need("VK_EXT_extended_dynamic_state");
    const DrawSpec spec{.pipeline = [&](PipelineSpec& p) { p.withCount = pipelineWithCount; }};
    gpu.vk.vkCmdSetViewportWithCount(scene.commands(), 1, &kLeft);
    scene.scissors({kTopHalf}).draw('a', spec).viewports({kRight});
    gpu.vk.vkCmdSetScissorWithCount(scene.commands(), 1, &kBottomHalf);
    EXPECT_THAT(scene.drawBound('b').render(), Shows("a.", ".b"));
  }
}

}  // namespace
}  // namespace rectify::test
