// R9: what state survives, and what resets it.

#include "harness/testing.h"

namespace rectify::test {
namespace {

class Lifetime : public RouteTest {};
RECTIFY_RUN_ON(Lifetime, routesWhere(callsSetters));

TEST_P(Lifetime, SurvivesPipelineBinds) {
  Scene scene = sceneWith();
  scene.viewports({kLeft}).scissors({kTopHalf}).bind({.pipeline = [](PipelineSpec& p) {
    p.discards = true;
    p.shaders.pop_back();
  }});
  EXPECT_THAT(scene.draw('a').render(), Shows("a.", ".."));
}

TEST_P(Lifetime, BeginningACommandBufferResetsIt) {
  Scene scene = sceneWith();
  scene.viewports({kWhole}).scissors({kAll}).draw('a').recordAgain().draw('x');
  EXPECT_THAT(scene.render(), Shows("a"));
}

TEST_P(Lifetime, SameStateIsSentAgainInANewRecording) {
  Scene scene = sceneWith();
  scene.viewports({kWhole}).scissors({kCorner}).draw('x').recordAgain();
  scene.viewports({kWhole}).scissors({kCorner}).draw('a');
  EXPECT_THAT(scene.render(), ShowsOnly('a', kCorner));
}

class StaticPipelines : public RouteTest {};
RECTIFY_RUN_ON(StaticPipelines,
               routesWhere([](const Route& r) { return callsSetters(r) && r.build < Build::ShaderObjects; }));

TEST_P(StaticPipelines, HoldWhileBoundAndThenTheApplicationsStateIsBack) {
  Scene scene = sceneWith();
  scene.viewports({kLeft}).scissors({kTopHalf});
  scene.draw('v', {.pipeline = [](PipelineSpec& p) { p.staticViewports = {{kRight}}; }});
  scene.draw('s', {.pipeline = [](PipelineSpec& p) { p.staticScissors = {{kBottomHalf}}; }});
  EXPECT_THAT(scene.draw('a').render(), Shows("av", "s."));
}

TEST_P(StaticPipelines, CallsWhileOneIsBoundCountForTheNext) {
  Scene scene = sceneWith();
  scene.bind({.pipeline = [](PipelineSpec& p) {
    p.staticViewports = {{kRight}};
    p.staticScissors = {{kBottomHalf}};
  }});
  scene.viewports({kLeft}).scissors({kTopHalf}).drawBound('s').draw('a');
  EXPECT_THAT(scene.render(), Shows("a.", ".s"));
}

class Subpasses : public RouteTest {};
RECTIFY_RUN_ON(Subpasses, routesNamed({"Classic", "Vulkan10Geometry", "Vulkan11Aliases", "Libraries"}));

TEST_P(Subpasses, KeepTheState) {
  Scene scene = sceneWith({}, {.layout = {.subpasses = 2}});
  scene.viewports({kLeft}).scissors({kTopHalf}).draw('x').nextSubpass().draw('a');
  EXPECT_THAT(scene.render(), Shows("a.", ".."));
}

TEST_P(Subpasses, KeepTheStateAcrossSecondaries) {
  Scene scene = sceneWith({}, {.layout = {.subpasses = 3}});
  scene.viewports({kLeft}).scissors({kTopHalf}).draw('x');
  scene.nextSubpass(true).viewports({kRight}).scissors({kBottomHalf}).draw('s');
  EXPECT_THAT(scene.nextSubpass().draw('a').render(), Shows("a.", ".s"));
}

TEST_P(Subpasses, KeepTheStateUnderMultiview) {
  Route route = GetParam();
  route.lastStage = LastStage::Vertex;
  route.apiVersion = std::max(route.apiVersion, VK_API_VERSION_1_1);
  Scene scene(sharedRig(route), route, {.layout = {.viewMask = 3, .subpasses = 2}, .layers = 2});
  scene.viewports({kLeft}).scissors({kTopHalf}).draw('x').nextSubpass().draw('a');
  EXPECT_THAT(scene.render(), Shows("a.", ".."));
  EXPECT_THAT(scene.target().color(1), Shows("a.", ".."));
}

class BetweenPasses : public RouteTest {};
RECTIFY_RUN_ON(BetweenPasses, routesWhere(setsStateInThePrimary));

TEST_P(BetweenPasses, CallsCountForTheNextPass) {
  Scene scene = sceneWith();
  scene.endPass().viewports({kLeft}).scissors({kTopHalf}).draw('a').endPass().viewports({kRight}).drawBound('b');
  EXPECT_THAT(scene.render(), Shows("ab", ".."));
}

TEST_P(BetweenPasses, StateSurvivesAPassOfSecondaries) {
  Scene scene = sceneWith();
  scene.viewports({kLeft}).scissors({kTopHalf}).draw('x');
  scene.beginPass({.secondaries = true}).viewports({kRight}).scissors({kBottomHalf}).draw('s');
  EXPECT_THAT(scene.beginPass().draw('a').render(), Shows("a.", ".s"));
}

class Secondaries : public RouteTest {
 protected:
  Rig rig_{specFor(GetParam(), kWithInfo)};
};
RECTIFY_RUN_ON(Secondaries, routesWhere([](const Route& route) { return route.secondaries && !route.replays; }));

TEST_P(Secondaries, InheritNothingAndSaySo) {
  Scene scene(rig_, GetParam());
  scene.endPass().viewports({kWhole}).scissors({kAll}).draw('x');
  scene.leaveSecondary().enterSecondary().viewports({kLeft}).scissors({kAll}).draw('a');
  EXPECT_THAT(scene.render(), Shows("a."));
  expectHeard(rig_.gpu, {"secondary-state-unset"});
}

TEST_P(Secondaries, ThatDiscardEveryPrimitiveNeedNoState) {
  Scene scene(rig_, GetParam());
  // Such a pipeline has no colour attachments in dynamic rendering, so the pass must have none either (VUID 06179).
  if (GetParam().passes == Passes::Dynamic) scene.beginPass({.target = &scene.addTarget({.layout = {.color = false}})});
  scene.draw('x', {.pipeline = [](PipelineSpec& p) {
               p.discards = true;
               p.shaders.pop_back();
             }});
  EXPECT_THAT(scene.render(), Shows("."));
  expectHeard(rig_.gpu, {});
}

TEST_P(Secondaries, WithinTheRenderAreaHearNothing) {
  Scene scene(rig_, GetParam());
  scene.beginPass({.area = kCentre}).bind().viewports({kMiddle}).scissors({kAll}).drawBound('a');
  EXPECT_THAT(scene.render(), ShowsOnly('a', kCentre));
  expectHeard(rig_.gpu, {});
}

// Not submitted: Vulkan leaves drawing outside the render area undefined.
TEST_P(Secondaries, ThatReachPastTheRenderAreaAreReported) {
  Scene scene(rig_, GetParam());
  require(thisRun().withLayer, "the layer's messages");
  scene.beginPass({.area = kCentre})
      .viewports({kWhole})
      .scissors({kCentre})
      .draw('a')
      .scissors({kAll})
      .drawBound('b')
      .endPass();
  expectHeard(rig_.gpu, {"info secondary-render-area"});
}

TEST_P(Secondaries, StateThatIsNeverDrawnWithGivesNoWarning) {
  for (const char* profile : {"d3d11", "d3d9", "metal"}) {
    Rig rig(specFor(GetParam(), {{"profile", profile}}));
    Scene scene(rig, GetParam());
    scene.beginPass({.area = kTopHalf}).bind().viewports({kWhole}).scissors({kTopHalf}).drawBound('a');
    EXPECT_THAT(scene.render(), Shows("a", "."));
    expectHeard(rig.gpu, {});
  }
}

TEST(DynamicRendering, MultiviewKeepsTheState) {
  Scene scene(sharedRig({}), routeNamed("DynamicWithCount"), {.layout = {.viewMask = 3}, .layers = 2});
  scene.viewports({kLeft}).scissors({rect(0, -32, 64, 64)}).draw('x').beginPass().draw('a');
  EXPECT_THAT(scene.render(), Shows("a.", ".."));
  EXPECT_THAT(scene.target().color(1), Shows("a.", ".."));
}

TEST(DynamicRendering, NestedSecondariesLeaveEachLevelItsOwnState) {
  constexpr VkRenderingFlags kMixed =
      VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT | newer::kRenderingContentsInline;
  Scene scene(sharedRig({}), routeNamed("DynamicWithCount"));
  scene.gpu().need("VK_EXT_nested_command_buffer");
  scene.beginPass({.flags = kMixed}).viewports({kLeft}).scissors({kTopHalf}).draw('x');
  scene.enterSecondary(kMixed).viewports({kRight}).scissors({kTopHalf}).draw('y');
  scene.enterSecondary(newer::kRenderingContentsInline).viewports({kRight}).scissors({kBottomHalf}).draw('c');
  scene.leaveSecondary().draw('b').leaveSecondary().draw('a');
  EXPECT_THAT(scene.render(), Shows("ab", ".c"));
}

TEST(DeviceGroup, RenderAreaReplacesThatOfTheBeginInfo) {
  Scene scene(sharedRig({}), {});
  require(scene.gpu().apiVersion >= VK_API_VERSION_1_1, "Vulkan 1.1");
  const VkDeviceGroupRenderPassBeginInfo group{VK_STRUCTURE_TYPE_DEVICE_GROUP_RENDER_PASS_BEGIN_INFO, nullptr, 1, 1,
                                               &kCentre};
  scene.beginPass({.chain = &group}).viewports({kWhole}).scissors({kAll}).draw('a');
  EXPECT_THAT(scene.render(), ShowsOnly('a', kCentre));
}

TEST(Binding, PipelinesAndShaderObjectsAlternate) {
  Scene scene(sharedRig({}), routeNamed("ShaderObjects"));
  scene.viewports({kLeft, kRight}).scissors({kTopHalf, kTopHalf}).draw('x', Slot{1});
  scene.pipelines().bind(scene.commands(), scene.pipelineSpec(), Build::Whole);
  scene.drawBound('a').draw('b', Slot{1});
  EXPECT_THAT(scene.render(), Shows("ab", ".."));
}

TEST(Binding, PipelineBetweenPassesEndsTheCountOfShaderObjects) {
  Scene scene(sharedRig({}), routeNamed("ShaderObjects"));
  scene.viewports({kLeft}).scissors({kTopHalf}).draw('x').endPass();
  scene.pipelines().bind(scene.commands(), scene.pipelineSpec(), Build::Whole);
  scene.pipelines().bind(scene.commands(), scene.pipelineSpec(), Build::ShaderObjects);
  EXPECT_THAT(scene.viewports({kLeft}).scissors({kTopHalf}).drawBound('a').render(), Shows("a.", ".."));
}

}  // namespace
}  // namespace rectify::test
