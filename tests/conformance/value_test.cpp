// A RectifyState in a command buffer, and what a program without hooks asks of one.

#include <cmath>

#include "harness/testing.h"

namespace rectify::test {
namespace {

RectifyState valueWith(const RectifyStateInfo& info, const Viewports& viewports, const Scissors& scissors = {}) {
  RectifyState value;
  EXPECT_TRUE(rectifyStateInit(&value, &info).taken);
  EXPECT_TRUE(rectifyStateSetViewports(&value, 0, countOf(viewports), viewports.data()).taken);
  EXPECT_TRUE(rectifyStateSetScissors(&value, 0, countOf(scissors), scissors.data()).taken);
  return value;
}

VkResult putValue(Scene& scene, const RectifyState& value, RectifySetStateFlags flags = 0) {
  return scene.gpu().api().cmdSetState(scene.commands(), &value, flags);
}

constexpr RectifyStateInfo kLevel11{.profile = RECTIFY_PROFILE_D3D11};
constexpr RectifyStateInfo kLevel9{.profile = RECTIFY_PROFILE_D3D11_FL9};

class PutValue : public RouteTest {};
RECTIFY_RUN_ON(PutValue, routesNamed({"Classic", "DynamicWithCount", "Secondaries", "DynamicReplay", "ShaderObjects"}));

TEST_P(PutValue, ReplacesAllStateAndComesBackOut) {
  Scene scene = sceneWith({{"profile", "d3d11"}});
  RectifyState saved;
  ASSERT_EQ(scene.gpu().api().getState(scene.viewports({kLeft}).scissors({kTopHalf}).commands(), &saved), VK_SUCCESS);
  EXPECT_EQ(putValue(scene, valueWith(kLevel11, {kWhole, kRight})), VK_SUCCESS);
  EXPECT_EQ(putValue(scene.draw('b', Slot{1}), saved), VK_SUCCESS);
  EXPECT_THAT(scene.draw('x', Slot{1}).draw('a').render(), Shows("ab", ".b"));
}

TEST_P(PutValue, BringsItsFeatureLevelAndOptionsForLaterCallsToo) {
  Scene scene = sceneWith({{"profile", "d3d11"}});
  putValue(scene, valueWith({.profile = RECTIFY_PROFILE_D3D11_FL9, .flipY = VK_TRUE}, {}));
  scene.viewports({kLeft, kRight}).viewports({viewport(-1, 0, 64, 64)}).draw('a', {.slot = 1, .shape = kQuarter.shape});
  putValue(scene, valueWith(kLevel11, {}));
  scene.viewports({kLeft, kRight}).draw('b', {.slot = 1, .shape = kQuarter.shape});
  EXPECT_THAT(scene.render(), Shows("..b.", "a..."));
}

RectifyState valueOfAGame(RectifyProfile profile) {
  return rectifyMakeState(profile, RECTIFY_PRESET_NONE, RECTIFY_STATE_DIRECT3D_CALLS_BIT);
}

// The same calls must give the same pixels from the value alone, and in a command buffer that was given the value.
class CallsOfAGame : public RouteTest {
 protected:
  static void start(Scene& scene, RectifyProfile profile) {
    const RectifyState value = valueOfAGame(profile);
    if (scene.value() != nullptr) {
      scene.value()->state = value;
    } else {
      EXPECT_EQ(putValue(scene, value), VK_SUCCESS);
    }
  }

  static void setRect(Scene& scene, const RectifyRect& edges) {
    if (scene.value() != nullptr) {
      rectifyStateSetScissorRects(&scene.value()->state, 1, &edges);
    } else {
      scene.gpu().api().cmdSetScissorRects(scene.commands(), 1, &edges);
    }
  }
};
RECTIFY_RUN_ON(CallsOfAGame, routesNamed({"Classic", "DynamicWithCount", "DynamicReplay", "ShaderObjects", "Value"}));

TEST_P(CallsOfAGame, Direct3D11RefusesANegativeHeight) {
  Scene scene = sceneWith({{"profile", "d3d11"}});
  start(scene, RECTIFY_PROFILE_D3D11);
  scene.viewports({kLeft}).draw('x').viewports({viewport(32, 64, 32, -64)});
  EXPECT_THAT(scene.draw('a').render(), Shows("a."));
}

TEST_P(CallsOfAGame, Direct3D11KeepsTheScissorBeforeAnInvertedOne) {
  Scene scene = sceneWith({{"profile", "d3d11"}});
  start(scene, RECTIFY_PROFILE_D3D11);
  setRect(scene.viewports({kWhole}), {32, 0, 64, 64});
  setRect(scene.draw('x'), {32, 0, 0, 64});
  EXPECT_THAT(scene.draw('a').render(), Shows(".a"));
}

TEST_P(CallsOfAGame, FeatureLevel10TakesTheLargestTarget) {
  Scene scene = sceneWith({{"profile", "d3d11"}});
  start(scene, RECTIFY_PROFILE_D3D11_FL10);
  EXPECT_THAT(scene.viewports({kLeft}).viewports({viewport(0, 0, 16384, 16384)}).draw('a').render(), Shows("a"));
}

TEST_P(CallsOfAGame, Direct3D9TakesAHugeViewportAndAnInfiniteDepth) {
  Scene scene = sceneWith({{"profile", "d3d9"}});
  start(scene, RECTIFY_PROFILE_D3D9);
  scene.viewports({viewport(32, 0, 65535, 65535)}).draw('a').viewports({viewport(0, 32, 16, 32, 0, INFINITY)});
  EXPECT_THAT(scene.draw('b').render(), Shows("..aa", "b.aa"));
}

TEST_P(PutValue, AfterATripInItsPackedForm) {
  Scene scene = sceneWith({{"profile", "d3d11"}});
  const RectifyState sent = valueWith(kLevel11, {kLeft, kRight}, {kAll, kTopHalf});
  std::array<std::byte, RECTIFY_PACKED_STATE_SIZE(2, 2)> bytes{};
  uint32_t size = countOf(bytes);
  RectifyState received{};
  rectifyStatePack(&sent, &size, bytes.data());
  rectifyStateUnpack(&received, size, bytes.data());
  EXPECT_TRUE(rectifyStateEqual(&sent, &received));
  EXPECT_EQ(putValue(scene, received), VK_SUCCESS);
  EXPECT_THAT(scene.draw('a', Slot{0}).draw('b', Slot{1}).render(), Shows("ab", "a."));
}

TEST_P(PutValue, WithNoTargetDrawsAndClearsNothing) {
  Scene scene = sceneWith({{"profile", "d3d9"}});
  RectifyState value = valueOfAGame(RECTIFY_PROFILE_D3D9);
  rectifyStateResetToTarget2(&value, {0, 0}, 0);
  putValue(scene, value);
  scene.draw('x').clear('y', {kAll});
  rectifyStateResetToTarget2(&value, {32, 64}, RECTIFY_RESET_KEEP_DEPTHS_BIT);
  putValue(scene, value);
  EXPECT_THAT(scene.draw('a').render(), Shows("a."));
}

TEST(PutValues, ADeferredPrimaryNeitherInheritsNorLeaks) {
  Rig rig(specFor({}, {{"profile", "d3d11"}, {"state_scope", "device"}}));
  Scene scene(rig, {}, {.size = {8, 4}});
  scene.viewports({viewport(0, 0, 4, 4)}).recordAgain();
  EXPECT_EQ(putValue(scene, valueWith(kLevel11, {}), RECTIFY_SET_STATE_DEFERRED_BIT), VK_SUCCESS);
  scene.draw('x').viewports({viewport(6, 0, 2, 2)}).draw('d').recordAgain();
  EXPECT_THAT(scene.draw('i', {.shape = {-1, -1, 1, 0}}).render(), Shows("iiii..dd", "........"));
  expectHeard(rig.gpu, {});
}

TEST(PutValues, TheFeatureLevelLastsAsTheArraysDo) {
  for (const auto& [scope, picture] : {std::pair{"device", "a."}, {"command_buffer", ".a"}}) {
    Rig rig(specFor({}, {{"profile", "d3d11"}, {"state_scope", scope}}));
    Scene scene(rig, {});
    putValue(scene, valueWith(kLevel9, {}));
    EXPECT_THAT(scene.recordAgain().viewports({kLeft, kRight}).draw('a', Slot{1}).render(), Shows(picture)) << scope;
  }
}

TEST(PutValues, ABlockOfAHigherLevelIsCutToOneSlot) {
  Scene scene(sharedRig({}, {{"profile", "d3d11"}}), {});
  const RectifyApi api = scene.gpu().api();
  RectifyStateBlock block = 0;
  api.createStateBlock(scene.viewports({kWhole, kWhole}).commands(), RECTIFY_STATE_BLOCK_ALL, &block);
  putValue(scene, valueWith(kLevel9, {}));
  api.cmdApplyStateBlock(scene.bind({.slot = 1}).commands(), block);
  EXPECT_THAT(scene.viewports({kLeft, kRight}).drawBound('a', {.slot = 1}).render(), Shows("a."));
}

TEST(PutValues, ThatTheDeviceCannotTakeChangeNothing) {
  constexpr VkResult kRefused = VK_ERROR_VALIDATION_FAILED_EXT;
  Rig rig(specFor({}, {{"profile", "d3d11"}}));
  Scene scene(rig, {});
  const RectifyApi api = rig.gpu.api();
  RectifyState good = valueWith(kLevel11, {kRight});
  scene.viewports({kLeft});
  EXPECT_EQ(putValue(scene, RectifyState{}), kRefused);
  EXPECT_EQ(putValue(scene, good, 2), kRefused);
  EXPECT_EQ(api.cmdSetState(scene.commands(), nullptr, 0), kRefused);
  EXPECT_EQ(api.getState(scene.commands(), nullptr), kRefused);
  EXPECT_EQ(putValue(scene, valueWith({.profile = RECTIFY_PROFILE_D3D9}, {kRight})), VK_ERROR_FEATURE_NOT_PRESENT);
  EXPECT_EQ(putValue(scene, valueWith({.profile = RECTIFY_PROFILE_VULKAN}, {kRight})), VK_ERROR_FEATURE_NOT_PRESENT);
  const RectifyStateInfo unrestricted{.profile = RECTIFY_PROFILE_D3D11, .unrestrictedDepth = VK_TRUE};
  EXPECT_EQ(putValue(scene, valueWith(unrestricted, {viewport(0, 0, 64, 64, 0, 2)})), kRefused);
  api.cmdBeginPlainVulkan(scene.commands());
  EXPECT_EQ(putValue(scene, good), kRefused);
  EXPECT_EQ(api.getState(scene.commands(), &good), kRefused);
  api.cmdEndPlainVulkan(scene.commands());
  api.beginStateBlock(scene.commands());
  EXPECT_EQ(putValue(scene, good), kRefused);
  EXPECT_THAT(scene.draw('a').render(), Shows("a."));
  expectHeard(rig.gpu, {"api-misuse", "api-not-in-profile", "depth-out-of-range"});
}

TEST(PutValues, AreCutToMaxViewports) {
  Rig rig(specFor({}, {{"profile", "d3d11"}, {"max_viewports", "1"}}));
  Scene scene(rig, {});
  EXPECT_EQ(putValue(scene, valueWith(kLevel11, {kLeft, kRight})), VK_SUCCESS);
  EXPECT_THAT(scene.draw('a', Slot{0}).draw('x', Slot{1}).render(), Shows("a."));
  expectHeard(rig.gpu, {"over-max-viewports"});
}

TEST(ValueAlone, RunsWithNoRectifyInTheChain) {
  EXPECT_EQ(sharedRig(routeNamed("Value")).gpu.get<PFN_vkVoidFunction>("vkGetApiRECTIFY"), nullptr);
}

TEST(ValueAlone, WithVulkansRulesACallKeepsTheOtherSlots) {
  const Route route = routeNamed("Value");
  Scene scene(sharedRig(route), route);
  scene.value()->state = rectifyMakeState(RECTIFY_PROFILE_VULKAN, RECTIFY_PRESET_TRANSLATOR, 0);
  scene.viewports({kWhole, kRight}).viewports({kLeft}).draw('a', kQuarter).draw('b', Slot{1});
  EXPECT_THAT(scene.render(), Shows("a.bb", "..bb"));
}

TEST(ValueAlone, ARenderAreaShrunkToTheDrawBoxLosesNothing) {
  const Route route = routeNamed("Value");
  Scene scene(sharedRig(route), route);
  scene.viewports({viewport(8.75F, 4, 16, 40), kRight}).scissors({kTopHalf, rect(0, 16, 48, 24)}).bind({.slot = 0});
  const VkRect2D box = scene.value()->drawBox();
  scene.beginPass({.area = box}).clear('c', {kAll}).draw('a', Slot{0}).draw('b', Slot{1});
  EXPECT_THAT(
      scene.render(),
      Is(Picture().fill('c', rect(8, 4, 40, 36)).fill('a', rect(9, 4, 15, 28)).fill('b', rect(32, 16, 16, 24))));
}

}  // namespace
}  // namespace rectify::test
