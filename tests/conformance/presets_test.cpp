// preset, and rectifyChainSettings.

#include "harness/testing.h"

namespace rectify::test {
namespace {

TEST(Presets, ATranslatorsDirect3D11FlipsLastsAndStartsWithTheSwitchOff) {
  Rig rig(specFor({}, leftToThePreset({{"profile", "d3d11"}, {"preset", "translator"}})));
  Scene scene(rig, {});
  scene.viewports({kLeft}).scissors({kCorner}).recordAgain();
  EXPECT_THAT(scene.draw('a', kQuarter).render(), Shows("....", "a..."));
}

TEST(Presets, APortsDirect3D9KeepsItsViewportUntilTheTargetChanges) {
  Rig rig(specFor({}, leftToThePreset({{"profile", "d3d9"}, {"preset", "port"}})));
  Scene scene(rig, {});
  Target& other = scene.addTarget({});
  scene.viewports({kLeft}).recordAgain().draw('a').beginPass({.target = &other}).draw('b');
  EXPECT_THAT(scene.render(), Shows("a."));
  EXPECT_THAT(other.color(), Shows("b"));
}

TEST(Presets, AKeyThatIsGivenWins) {
  Rig rig(specFor({}, leftToThePreset({{"profile", "d3d11"}, {"preset", "translator"}, {"flip_y", "off"}})));
  Scene scene(rig, {});
  EXPECT_THAT(scene.viewports({kWhole}).scissors({kCorner}).draw('a', kQuarter).render(), Shows("a.", ".."));
}

TEST(Presets, FollowTheProfileThatADeviceChooses) {
  require(thisRun().withLayer, "the layer, to take the settings out of the chain");
  const std::array<RectifySetting, 2> settings{{{"profile", "d3d9"}, {"flip_y", "off"}}};
  RectifySettings chain;
  ASSERT_EQ(rectifyChainSettings(&chain, countOf(settings), settings.data(), nullptr), VK_SUCCESS);
  Rig rig({.instance = {.settings = leftToThePreset({{"profile", ""}, {"preset", "translator"}})}, .chain = &chain});
  Scene scene(rig, {});
  // No pass resets it, and the switch starts off.
  scene.viewports({kLeft}).scissors({kCorner}).beginPass().clear('c', {kAll}).draw('a', kQuarter);
  EXPECT_THAT(scene.render(), Shows("ac..", "cc.."));
  expectHeard(rig.gpu, {});
}

}  // namespace
}  // namespace rectify::test
