// Whatever stands before the layer's own hooks must lead to them.

#include <fstream>

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

class Hooks : public MockTest, public testing::WithParamInterface<SettingValues> {
 protected:
  void startWith(SettingValues settings, std::map<std::string, PFN_vkVoidFunction> commands = {}) {
    settings.insert(GetParam().begin(), GetParam().end());
    start({.settings = std::move(settings), .commands = std::move(commands)});
  }

  static bool enforces() { return !GetParam().contains("mode"); }
};
INSTANTIATE_TEST_SUITE_P(, Hooks,
                         testing::Values(SettingValues{}, SettingValues{{"secondaries", "replay"}},
                                         SettingValues{{"mode", "report"}},
                                         SettingValues{{"mode", "report"}, {"secondaries", "replay"}}));

TEST_P(Hooks, EveryEndOfRenderingEndsThePass) {
  const auto end = [](VkCommandBuffer, const void*) {};
  startWith({{"profile", "d3d9"}}, {{"vkCmdEndRendering2KHR", command(end)}, {"vkCmdEndRendering2EXT", command(end)}});
  RectifyApi api{};
  rectifyLoadApi(vk().GetDeviceProcAddr, driver_->device, &api);
  for (const char* name : {"vkCmdEndRendering2KHR", "vkCmdEndRendering2EXT"}) {
    driver_->beginRendering(commands_, kAll);
    setBoth(commands_, kLeft, kAll);
    reinterpret_cast<newer::PFN_vkCmdEndRendering2KHR>(vk().GetDeviceProcAddr(driver_->device, name))(commands_,
                                                                                                      nullptr);
    uint32_t count = 1;
    EXPECT_EQ(api.getViewports(commands_, &count, nullptr), VK_NOT_READY) << name;
  }
}

TEST_P(Hooks, GeneratedCommandsGetTheirState) {
  startWith({});
  const std::array<uint64_t, 16> info{};
  startDrawing(create(*describe()));
  vk().CmdPreprocessGeneratedCommandsEXT(commands_, info.data(), commands_);
  EXPECT_EQ(driver_->calls.front().starts_with("vkCmdSetViewport"), enforces());
  vk().CmdExecuteGeneratedCommandsEXT(commands_, VK_FALSE, info.data());
  EXPECT_EQ(driver_->calls.back().starts_with("vkCmdSetScissor"), enforces());
}

// The hook that stands before a known command is given the layer's own by name. So it is enough that none is unknown.
TEST(HookedCommands, AreAllKnownToTheGenerator) {
  const std::string generated = (std::ostringstream() << std::ifstream(RECTIFY_TAPED_COMMANDS_HEADER).rdbuf()).str();
  const std::string untaped = generated.substr(generated.find("#define RECTIFY_UNTAPED_COMMANDS"));
#define RECTIFY_NAME(name, ...) "vk" #name,
  for (const std::string name : {RECTIFY_DEVICE_COMMANDS(RECTIFY_NAME, RECTIFY_NAME)}) {
    if (!name.starts_with("vkCmd")) continue;
    EXPECT_NE(generated.find(", " + name + ", ") != std::string::npos,
              untaped.find(' ' + name + ' ') != std::string::npos)
        << name;
  }
#undef RECTIFY_NAME
}

}  // namespace
}  // namespace rectify::test
