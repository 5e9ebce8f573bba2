// What is special about Rectify as a library.

#include <rectify/embed.h>

#include "harness/testing.h"

namespace rectify::test {
namespace {

class Embedded : public testing::Test {
 protected:
  void SetUp() override { require(thisRun().isEmbedded, "--embedded"); }

  static Picture drawTopHalf(Rig& rig) {
    return Scene(rig, {}).viewports({kWhole}).scissors({kAll}).draw('a', {.shape = {-1, -1, 1, 0}}).render();
  }

  static RectifyProfile profileOf(const Gpu& gpu, VkDevice device) {
    RectifyCapabilities capabilities{};
    check(gpu.api().getCapabilities(device, &capabilities), "getCapabilities");
    return capabilities.profile;
  }
};

TEST_F(Embedded, EmbeddingAgainChangesNothing) {
  EXPECT_EQ(rectifyEmbed(vkGetInstanceProcAddr), vkGetInstanceProcAddr);
  EXPECT_EQ(rectifyEmbed(nullptr), nullptr);
  Rig rig(specFor({}, {{"flip_y", "on"}}));
  EXPECT_THAT(drawTopHalf(rig), Shows(".", "a"));
}

// Under Wine, all of them start with the same word.
TEST_F(Embedded, InstancesAndDevicesKeepTheirOwnSettings) {
  Rig flipping(specFor({}, {{"flip_y", "on"}}));
  Rig plain(specFor({}, {{"profile", "metal"}}));
  EXPECT_THAT(drawTopHalf(flipping), Shows(".", "a"));
  EXPECT_THAT(drawTopHalf(plain), Shows("a", "."));

  // A second device of the older instance.
  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
  const VkDeviceCreateInfo info{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, nullptr, 0, 1, &queue};
  VkDevice second = VK_NULL_HANDLE;
  check(vkCreateDevice(flipping.gpu.physicalDevice, &info, nullptr, &second), "vkCreateDevice");
  EXPECT_EQ(profileOf(flipping.gpu, second), RECTIFY_PROFILE_D3D12);
  flipping.gpu.instance.get<PFN_vkDestroyDevice>("vkDestroyDevice")(second, nullptr);
  EXPECT_EQ(profileOf(plain.gpu, plain.gpu.device), RECTIFY_PROFILE_METAL);
  EXPECT_THAT(drawTopHalf(flipping), Shows(".", "a"));
}

TEST_F(Embedded, RulesApplyOnceWithTheLayerOnToo) {
  require(hasLayer(kRectifyLayer), "a loader that lists the layer");
  GpuSpec spec = specFor({}, {{"flip_y", "on"}});
  spec.instance.layers = {kRectifyLayer};
  if (thisRun().withValidation) spec.instance.layers->emplace_back(kValidationLayer);
  Rig rig(spec);
  EXPECT_THAT(drawTopHalf(rig), Shows(".", "a"));
  EXPECT_LE(std::ranges::count(rig.gpu.toolLayers(), kRectifyLayer), 1);
  expectHeard(rig.gpu, {});
}

TEST_F(Embedded, ReplayOfOneDeviceNeedsCommandsThatAreNotYetShared) {
  // The run's variable would outrank the device.
  const ScopedEnvironment unset(ScopedEnvironment::Values{{"VK_RECTIFY_SECONDARIES", std::nullopt}});
  Rig rig({.deviceSettings = {{"secondaries", "replay"}}});
  Scene scene(rig, {});
  EXPECT_THAT(scene.viewports({kLeft}).scissors({kAll}).beginPass({.secondaries = true}).draw('a').render(),
              Shows("a."));
  expectHeard(rig.gpu, {});

  const Gpu late({.deviceSettings = {{"secondaries", "replay"}},
                  .beforeDevice = [](const Instance& instance) { instance.get<PFN_vkCmdDraw>("vkCmdDraw"); }});
  expectHeard(late, {"setting-bad-value"});
}

}  // namespace
}  // namespace rectify::test
