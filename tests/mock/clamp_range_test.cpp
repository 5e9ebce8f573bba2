// depth_clamp beside VK_EXT_depth_clamp_control. No driver that draws here has it, so this checks what is sent.

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;

class SentClampRange : public MockTest {
 protected:
  static constexpr newer::DepthClampRange kRange{0.25F, 0.5F};

  void SetUp() override {
    const auto setRange = [](VkCommandBuffer, newer::DepthClampMode mode, const newer::DepthClampRange* range) {
      const bool isOwn = mode == newer::DepthClampMode::UserDefinedRange && *range == kRange;
      RecordingDriver::current().calls.emplace_back(isOwn ? "own range" : "viewport range");
    };
    const auto getFeatures = [](VkPhysicalDevice, VkPhysicalDeviceFeatures* features) {
      features->depthClamp = VK_TRUE;
    };
    VkPhysicalDeviceDepthClipEnableFeaturesEXT clip{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEPTH_CLIP_ENABLE_FEATURES_EXT,
                                                    nullptr, VK_TRUE};
    const newer::DepthClampControlFeatures control{.pNext = &clip, .first = VK_TRUE};
    start({.settings = {{"depth_clamp", "on"}},
           .extensions = {VK_EXT_DEPTH_CLIP_ENABLE_EXTENSION_NAME},
           .deviceChain = &control,
           .commands = {{"vkCmdSetDepthClampRangeEXT", command(setRange)},
                        {"vkGetPhysicalDeviceFeatures", command(getFeatures)}}});
  }

  static std::unique_ptr<PipelineInfo> describeWithRange(bool clamps, std::vector<VkDynamicState> dynamic) {
    static constexpr newer::PipelineViewportDepthClampControlCreateInfo kStatic{
        newer::kPipelineViewportDepthClampControlCreateInfo, nullptr, newer::DepthClampMode::UserDefinedRange, &kRange};
    auto described = describe({.clampsDepth = clamps, .dynamicStates = std::move(dynamic)});
    described->viewport.pNext = &kStatic;
    return described;
  }

  std::vector<std::string> rangesSent() {
    std::erase_if(driver_->calls, [](const std::string& call) { return !call.ends_with(" range"); });
    return driver_->calls;
  }
};

TEST_F(SentClampRange, IsTheProgramsOnlyWhileItClampsToo) {
  bind(create(*describeWithRange(false, {newer::kDynamicStateDepthClampRange})));
  vk().CmdSetDepthClampRangeEXT(commands_, newer::DepthClampMode::UserDefinedRange, &kRange);
  bind(create(*describeWithRange(true, {newer::kDynamicStateDepthClampRange})));
  bindShader(commands_, "plain.vert");
  vk().CmdSetDepthClampEnableEXT(commands_, VK_TRUE);
  EXPECT_THAT(rangesSent(),
              ElementsAre("viewport range", "viewport range", "own range", "viewport range", "own range"));
}

TEST_F(SentClampRange, StaticOneFollowsDynamicClamping) {
  bind(create(*describeWithRange(false, {VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT})));
  vk().CmdSetDepthClampEnableEXT(commands_, VK_TRUE);
  EXPECT_THAT(rangesSent(), ElementsAre("viewport range", "own range"));
}

TEST_F(SentClampRange, StaticOneIsDroppedWithStaticClampingOff) {
  for (const bool clamps : {false, true}) {
    create(*describeWithRange(clamps, {}), [&](const VkGraphicsPipelineCreateInfo& info) {
      const auto* range = findInChain<newer::PipelineViewportDepthClampControlCreateInfo>(info.pViewportState->pNext);
      EXPECT_EQ(range->depthClampMode == newer::DepthClampMode::UserDefinedRange, clamps);
    });
  }
}

}  // namespace
}  // namespace rectify::test
