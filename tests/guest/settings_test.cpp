// Where settings come from, through the real loader.

#include <sys/stat.h>

#include "guest/guest.h"

namespace rectify::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class SettingSources : public testing::Test {
 protected:
  // Without validation, since 1.3.239 does not know VK_EXT_layer_settings.
  GpuSpec spec() const {
    return {.instance = {.layers = {{kRectifyLayer}}, .chain = &info_}, .deviceSettings = deviceSettings_};
  }

  RectifyProfile profileInUse() const {
    const Gpu gpu(spec());
    RectifyCapabilities capabilities{};
    gpu.api().getCapabilities(gpu.device, &capabilities);
    return capabilities.profile;
  }

  void chain(const char* layer, const char* key, newer::LayerSettingType type, const void* value) {
    settings_.push_back({layer, key, type, 1, value});
    info_.settingCount = countOf(settings_);
    info_.pSettings = settings_.data();
  }

  static std::string line(const std::string& profile) { return "rectify_viewport_scissor.profile = " + profile + "\n"; }

  ScratchFolder folder_;
  SettingValues deviceSettings_;
  std::vector<newer::LayerSetting> settings_;
  newer::LayerSettingsCreateInfo info_{newer::kLayerSettingsCreateInfo};
};

TEST_F(SettingSources, EnvironmentThenFileThenCreateInfo) {
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D12);
  const std::array<const char*, 2> values{"d3d9", "d3d11"};
  chain("VK_LAYER_other", "profile", newer::LayerSettingType::String, values.data());
  chain(kRectifyLayer, "profile", newer::LayerSettingType::String, &values[1]);
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D11);
  ScratchFolder::write("vk_layer_settings.txt", line("d3d11_fl9"));
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D11_FL9);
  const ScopedEnvironment longName(ScopedEnvironment::Values{{"VK_RECTIFY_VIEWPORT_SCISSOR_PROFILE", "d3d9"}});
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D9);
  const ScopedEnvironment shortName(ScopedEnvironment::Values{{"VK_RECTIFY_PROFILE", "Metal"}});
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_METAL);
}

TEST_F(SettingSources, DevicesChainOutranksOnlyTheInstances) {
  const char* const value = "d3d11";
  chain(kRectifyLayer, "profile", newer::LayerSettingType::String, &value);
  deviceSettings_ = {{"profile", "d3d11_fl10"}};
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D11_FL10);
  deviceSettings_ = {{"flip_y", "on"}};
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D11);
  deviceSettings_ = {{"profile", "d3d11_fl10"}, {"mode", "report"}};
  ScratchFolder::write("vk_layer_settings.txt", line("d3d9"));
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D9);
  expectHeard(Gpu(spec()), {"setting-unknown"});
}

TEST_F(SettingSources, FileIsFoundWhereKhronossLayersLook) {
  ScratchFolder::write("vk_layer_settings.txt", line("d3d11"));
  ScratchFolder::write("my folder/vk_layer_settings.txt", line("d3d9"));
  ScratchFolder::write("other.txt", line("metal"));
  const ScopedEnvironment folder(ScopedEnvironment::Values{{"VK_LAYER_SETTINGS_PATH", "my folder"}});
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D9);
  const ScopedEnvironment file(ScopedEnvironment::Values{{"VK_LAYER_SETTINGS_PATH", "other.txt"}});
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_METAL);
  ScratchFolder::write("vulkan/settings.d/vk_layer_settings.txt", line("d3d11_fl9"));
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D11_FL9);
}

TEST_F(SettingSources, AHiddenFileIsNamedIfItHasOurKeys) {
  ScratchFolder::write("vulkan/settings.d/vk_layer_settings.txt", "khronos_validation.report_flags = error\n");
  ScratchFolder::write("vk_layer_settings.txt", "khronos_validation.report_flags = warn\n");
  expectHeard(Gpu(spec()), {});
  ScratchFolder::write("game.txt", line("metal"));
  const ScopedEnvironment file(ScopedEnvironment::Values{{"VK_LAYER_SETTINGS_PATH", "game.txt"}});
  const Gpu gpu(spec());
  expectHeard(gpu, {"settings-file-passed-over"});
  EXPECT_THAT(gpu.instance.heard()->at(0).text, HasSubstr(R"("game.txt" comes after)"));
}

TEST_F(SettingSources, OneFileByTwoPathsIsNotHidden) {
  ScratchFolder::write("vk_layer_settings.txt", line("metal"));
  const ScopedEnvironment folder(ScopedEnvironment::Values{{"VK_LAYER_SETTINGS_PATH", "."}});
  expectHeard(Gpu(spec()), {});
}

TEST_F(SettingSources, BooleanInTheCreateInfo) {
  const VkBool32 yes = VK_TRUE;
  chain(kRectifyLayer, "flip_y", newer::LayerSettingType::Bool32, &yes);
  Rig rig(spec());
  EXPECT_THAT(Scene(rig, {}).viewports({kWhole}).scissors({kAll}).draw('a', {.shape = {-1, -1, 1, 0}}).render(),
              Shows(".", "a"));
}

TEST_F(SettingSources, ProblemsNameTheirSourceAndLeaveTheDefault) {
  const ScopedEnvironment typo(ScopedEnvironment::Values{{"VK_RECTIFY_FLIPY", "on"}});
  ScratchFolder::write("vk_layer_settings.txt", "\n" + line("d3d10"));
  chain(kRectifyLayer, "mode", newer::LayerSettingType::String, nullptr);
  const Gpu gpu(spec());
  expectHeard(gpu, {"setting-unknown", "setting-bad-value", "setting-bad-value"});
  EXPECT_THAT(gpu.instance.heard()->at(0).text, AllOf(HasSubstr("VK_RECTIFY_FLIPY"), HasSubstr("flip_y")));
  EXPECT_THAT(gpu.instance.heard()->at(1).text, AllOf(HasSubstr("\"vk_layer_settings.txt\" line 2"), HasSubstr("d3d10"),
                                                      HasSubstr("d3d11_fl9, d3d9, metal")));
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D12);
}

TEST_F(SettingSources, HugeFileOrPipeIsRefused) {
  ScratchFolder::write("vk_layer_settings.txt", line("metal"));
  std::filesystem::resize_file("vk_layer_settings.txt", uintmax_t{1} << 32U);
  expectHeard(Gpu(spec()), {"settings-file-refused"});
  EXPECT_EQ(profileInUse(), RECTIFY_PROFILE_D3D12);
  std::filesystem::remove("vk_layer_settings.txt");
  ASSERT_EQ(mkfifo("vk_layer_settings.txt", 0600), 0);
  expectHeard(Gpu(spec()), {"settings-file-refused"});
}

}  // namespace
}  // namespace rectify::test
