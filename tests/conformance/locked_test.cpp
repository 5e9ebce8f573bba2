// locked, and the function that a program gives for its messages.

#include "harness/testing.h"

namespace rectify::test {
namespace {

// A translator's chain. The settings of a test's instance are variables, and so come from outside.
class Locked : public testing::Test {
 protected:
  void SetUp() override {
    require(thisRun().withLayer, "the layer, to read the chain");
    const std::array<RectifySetting, 3> settings{{{"profile", "d3d9"}, {"flip_y", "on"}, {"locked", "on"}}};
    ASSERT_EQ(rectifyChainSettings(&chain_, countOf(settings), settings.data(), nullptr), VK_SUCCESS);
    ASSERT_EQ(rectifyChainCallback(&chain_, listen, &heard_), VK_SUCCESS);
  }

  // Validation 1.3.239 does not know that structure in an instance's chain.
  GpuSpec lockingTheInstance(const SettingValues& outside) const {
    GpuSpec spec{.instance = {.settings = outside, .layers = std::vector<std::string>(), .chain = &chain_}};
    if (!thisRun().isEmbedded) spec.instance.layers = {kRectifyLayer};
    return spec;
  }

  static void expectItsRules(Rig& rig) { EXPECT_THAT(Scene(rig, {}).draw('a', kQuarter).render(), Shows("..", "a.")); }

  static VKAPI_ATTR VkBool32 VKAPI_CALL listen(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                               VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                               const VkDebugUtilsMessengerCallbackDataEXT* data, void* heard) {
    static_cast<std::vector<std::string>*>(heard)->push_back(std::string(data->pMessageIdName) + ": " + data->pMessage);
    return VK_FALSE;
  }

  static auto passesOver(const std::string& what) {
    return testing::AllOf(testing::StartsWith("rectify-setting-locked"), testing::HasSubstr(what));
  }

  // The suite pins each setting in the environment.
  const SettingValues stray_{{"profile", "d3d11"}, {"flip_y", ""}, {"half_pixel", "on"}, {"mode", "report"}};
  RectifySettings chain_{};
  std::vector<std::string> heard_;
};

TEST_F(Locked, AnInstancePassesOverVariablesAndSaysWhich) {
  Rig rig(lockingTheInstance(stray_));
  expectItsRules(rig);
  EXPECT_THAT(heard_, testing::ElementsAre(passesOver("VK_RECTIFY_PROFILE"), passesOver("VK_RECTIFY_HALF_PIXEL"),
                                           passesOver("VK_RECTIFY_MODE")));
}

TEST_F(Locked, SoDoesADevice) {
  require(!thisRun().usesSharedCommands, "device commands that are asked of the device");
  // The first instance of a run is asked for all of volk's commands.
  const Instance first({});
  Rig rig({.instance = {.settings = stray_}, .chain = &chain_});
  expectItsRules(rig);
  EXPECT_THAT(heard_, testing::ElementsAre(passesOver("VK_RECTIFY_PROFILE"), passesOver("VK_RECTIFY_HALF_PIXEL"),
                                           passesOver("VK_RECTIFY_MODE")));
}

TEST_F(Locked, RectifyStaysOn) {
  require(!thisRun().usesSharedCommands, "device commands that are asked of the device");
  require(thisRun().isEmbedded, "--embedded, since the loader itself may leave out a layer that is disabled");
  const SettingValues unpinned{{"profile", ""}, {"flip_y", ""}};
  const ScopedEnvironment disabled(ScopedEnvironment::Values{{"DISABLE_RECTIFY", "1"}});
  for (const GpuSpec& spec :
       {lockingTheInstance(unpinned), GpuSpec{.instance = {.settings = unpinned}, .chain = &chain_}}) {
    Rig rig(spec);
    expectItsRules(rig);
    EXPECT_THAT(std::exchange(heard_, {}), testing::ElementsAre(passesOver("DISABLE_RECTIFY")));
  }
}

TEST_F(Locked, ADeviceCannotChangeTheModeOfCommandsThatAreAlreadyShared) {
  require(thisRun().isEmbedded, "--embedded");
  const Gpu gpu({.instance = {.settings = {{"mode", "report"}}},
                 .chain = &chain_,
                 .beforeDevice = [](const Instance& instance) { instance.get<PFN_vkCmdDraw>("vkCmdDraw"); }});
  EXPECT_THAT(heard_, testing::Contains(testing::HasSubstr("the instance must have this setting too")));
}

// The library cannot take its settings out of a chain in which they follow a structure that it does not know.
TEST_F(Locked, ADeviceAloneAlsoTurnsOffTheLayerBelow) {
  require(thisRun().isEmbedded && !thisRun().usesSharedCommands, "--embedded, with commands from the device");
  require(hasLayer(kRectifyLayer), "the layer too");
  const Instance first({});
  const ScopedEnvironment disabled(ScopedEnvironment::Values{{"DISABLE_RECTIFY", "1"}});
  const VkBaseInStructure unknown{static_cast<VkStructureType>(1999999000),
                                  reinterpret_cast<const VkBaseInStructure*>(&chain_)};
  Rig rig({.instance = {.layers = {{kRectifyLayer}}}, .chain = &unknown});
  expectItsRules(rig);
}

TEST_F(Locked, ADeviceAloneKeepsTheReplayThatTheInstanceChose) {
  require(thisRun().isEmbedded, "--embedded");
  const RectifySetting inlined{"secondaries", "inline"};
  RectifySettings ofInstance{};
  ASSERT_EQ(rectifyChainSettings(&ofInstance, 1, &inlined, nullptr), VK_SUCCESS);
  const Gpu gpu({.instance = {.settings = {{"log_level", "info"}, {"secondaries", "direct"}},
                              .layers = std::vector<std::string>(),
                              .chain = &ofInstance},
                 .chain = &chain_,
                 .beforeDevice = [](const Instance& instance) { instance.get<PFN_vkCmdDraw>("vkCmdDraw"); }});
  EXPECT_THAT(heard_, testing::Contains(testing::AllOf(testing::StartsWith("rectify-active"),
                                                       testing::HasSubstr("secondaries = inline"))));
}

TEST_F(Locked, LoggingCanStillBeSetFromOutside) {
  const Gpu gpu(lockingTheInstance({{"log_level", "info"}, {"mute", "setting-locked"}}));
  EXPECT_THAT(heard_, testing::ElementsAre(
                          testing::AllOf(testing::StartsWith("rectify-active"), testing::HasSubstr("profile = d3d9"))));
}

TEST_F(Locked, CountsOnlyInTheProgramsChain) {
  Rig rig({.instance = {.settings = {{"locked", "on"}, {"flip_y", "on"}}}});
  EXPECT_THAT(Scene(rig, {}).viewports({kWhole}).scissors({kAll}).draw('a', kQuarter).render(), Shows("..", "a."));
  expectHeard(rig.gpu, {"setting-bad-value"});
}

TEST_F(Locked, ADevicesCallbackHearsItsFindingsUntilItIsDestroyed) {
  {
    Rig rig({.instance = {.settings = {{"profile", ""}, {"flip_y", ""}}, .listensToRectify = false}, .chain = &chain_});
    Scene(rig, {}).viewports({viewport(0, 0, -1, 1)}).render();
  }
  EXPECT_THAT(heard_, testing::ElementsAre(testing::StartsWith("rectify-viewport-negative-width"),
                                           testing::StartsWith("rectify-summary")));
}

}  // namespace
}  // namespace rectify::test
