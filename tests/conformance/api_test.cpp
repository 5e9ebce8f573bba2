// <rectify/rectify.h>.

#include "harness/testing.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;

constexpr VkResult kMisuse = VK_ERROR_VALIDATION_FAILED_EXT;

class Api : public testing::Test {
 protected:
  explicit Api(const char* profile = "d3d11", const char* flipY = "off")
      : rig_(specFor({}, {{"profile", profile}, {"flip_y", flipY}})), api_(rig_.gpu.api()) {}

  VkCommandBuffer commands() { return scene_.commands(); }

  template <typename T>
  std::vector<T> got(VkResult(VKAPI_PTR* get)(VkCommandBuffer, uint32_t*, T*)) {
    uint32_t count = 0;
    EXPECT_EQ(get(commands(), &count, nullptr), VK_SUCCESS);
    std::vector<T> items(count);
    EXPECT_EQ(get(commands(), &count, items.data()), VK_SUCCESS);
    return items;
  }

  bool switchIsOn() {
    VkBool32 enabled = VK_FALSE;
    EXPECT_EQ(api_.getScissorTestEnable(commands(), &enabled), VK_SUCCESS);
    return enabled != VK_FALSE;
  }

  Rig rig_;
  RectifyApi api_;
  Scene scene_{rig_, {}};
};

TEST_F(Api, SwitchOffLetsAGrowingViewportCoverTheTarget) {
  ASSERT_EQ(api_.cmdSetScissorTestEnable(commands(), VK_FALSE), VK_SUCCESS);
  scene_.scissors({kCorner}).viewports({viewport(0, 0, 32, 32)}).draw('x').viewports({kWhole}).drawBound('a');
  EXPECT_FALSE(switchIsOn());
  api_.cmdSetScissorTestEnable(commands(), VK_TRUE);
  EXPECT_TRUE(switchIsOn());
  EXPECT_THAT(scene_.drawBound('b').render(), Is(Picture().fill('a', kAll).fill('b', kCorner)));
}

TEST_F(Api, SwitchServesAllSlots) {
  scene_.viewports({kLeft, kRight}).scissors({kCorner});
  api_.cmdSetScissorTestEnable(commands(), VK_FALSE);
  EXPECT_THAT(scene_.draw('a', Slot{0}).draw('b', Slot{1}).render(), Shows("ab"));
}

TEST_F(Api, ScissorsAsEdges) {
  scene_.viewports({kWhole}).bind();
  const auto drawWith = [&](char ink, RectifyRect edges) {
    EXPECT_EQ(api_.cmdSetScissorRects(commands(), 1, &edges), VK_SUCCESS);
    EXPECT_THAT(got(api_.getScissorRects), ElementsAre(FieldsAre(edges.left, edges.top, edges.right, edges.bottom)));
    scene_.drawBound(ink);
  };
  drawWith('a', {INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX});
  drawWith('x', {0, 0, -1, -1});
  drawWith('y', {40, 0, 20, 64});
  drawWith('b', {-5, 32, 32, 100});
  EXPECT_THAT(got(api_.getScissors), ElementsAre(FieldsAre(FieldsAre(-5, 32), FieldsAre(37, 68))));
  EXPECT_THAT(scene_.render(), Shows("aa", "ba"));
}

TEST_F(Api, GettersGiveWhatWasStored) {
  EXPECT_THAT(got(api_.getViewports), testing::IsEmpty());
  scene_.viewports({viewport(0.5F, 1, 200, 3)}, 1).scissors({rect(-10, 0, 300, 64)}).bind();
  EXPECT_THAT(got(api_.getViewports), ElementsAre(FieldsAre(0, 0, 0, 0, 0, 0), FieldsAre(0.5F, 1, 200, 3, 0, 1)));
  EXPECT_THAT(got(api_.getScissors), ElementsAre(FieldsAre(FieldsAre(-10, 0), FieldsAre(300, 64))));
  uint32_t count = 1;
  VkViewport first{};
  EXPECT_EQ(api_.getViewports(commands(), &count, &first), VK_INCOMPLETE);
}

TEST_F(Api, ClearStateRestoresTheDefaults) {
  scene_.viewports({kLeft}).scissors({kCorner}).bind();
  api_.cmdSetScissorTestEnable(commands(), VK_TRUE);
  ASSERT_EQ(api_.cmdClearState(commands()), VK_SUCCESS);
  EXPECT_FALSE(switchIsOn());
  EXPECT_THAT(scene_.drawBound('x').viewports({kRight}).drawBound('a').render(), Shows(".a"));
}

TEST_F(Api, MisuseChangesNothing) {
  scene_.viewports({kWhole}).scissors({kCorner});
  EXPECT_EQ(api_.getCapabilities(rig_.gpu.device, nullptr), kMisuse);
  EXPECT_EQ(api_.getScissorTestEnable(commands(), nullptr), kMisuse);
  EXPECT_EQ(api_.getViewports(commands(), nullptr, nullptr), kMisuse);
  EXPECT_EQ(api_.cmdSetScissorTestEnable(VK_NULL_HANDLE, VK_FALSE), kMisuse);
  EXPECT_EQ(api_.destroyStateBlock(VK_NULL_HANDLE, 1), kMisuse);
  EXPECT_EQ(api_.cmdSetScissorRects(commands(), 1, nullptr), kMisuse);
  const std::array<RectifyRect, 17> tooMany{};
  EXPECT_EQ(api_.cmdSetScissorRects(commands(), 17, tooMany.data()), kMisuse);
  EXPECT_THAT(scene_.draw('a').render(), ShowsOnly('a', kCorner));
  expectHeard(rig_.gpu, {"api-misuse", "null-array", "slot-out-of-range"});
}

TEST_F(Api, UnbalancedPlainVulkanIsMisuse) {
  scene_.viewports({kLeft});
  EXPECT_EQ(api_.cmdEndPlainVulkan(commands()), kMisuse);
  EXPECT_EQ(api_.cmdBeginPlainVulkan(commands()), VK_SUCCESS);
  EXPECT_EQ(api_.cmdSetScissorTestEnable(commands(), VK_TRUE), kMisuse);
  EXPECT_EQ(api_.beginStateBlock(commands()), kMisuse);
  EXPECT_EQ(api_.cmdEndPlainVulkan(commands()), VK_SUCCESS);
  EXPECT_EQ(api_.cmdEndPlainVulkan(commands()), kMisuse);
  EXPECT_THAT(scene_.draw('a').render(), Shows("a."));
}

TEST_F(Api, PlainVulkanWithoutAnEndIsSaidAndEndsWithTheBuffer) {
  api_.cmdBeginPlainVulkan(commands());
  scene_.recordAgain().viewports({viewport(0, 0, 10.75F, 10.75F)}).draw('a');
  EXPECT_THAT(scene_.render(), ShowsOnly('a', rect(0, 0, 10, 10)));
  expectHeard(rig_.gpu, {"api-misuse"});
}

TEST_F(Api, ResetToTargetStoresRealNumbersPastABlockBeingRecorded) {
  RectifyStateBlock block = 0;
  scene_.endPass().viewports({kLeft, kRight});
  EXPECT_EQ(api_.cmdResetToTarget(commands(), {0, 8}), kMisuse);
  EXPECT_EQ(api_.cmdResetToTarget(commands(), {40000, 8}), kMisuse);
  api_.beginStateBlock(commands());
  EXPECT_EQ(api_.cmdResetToTarget(commands(), {48, 32}), VK_SUCCESS);
  api_.endStateBlock(commands(), &block);
  EXPECT_THAT(got(api_.getViewports), ElementsAre(FieldsAre(0, 0, 48, 32, 0, 1)));
  EXPECT_THAT(got(api_.getScissorRects), ElementsAre(FieldsAre(0, 0, 48, 32)));
  api_.cmdApplyStateBlock(scene_.viewports({kLeft}).commands(), block);
  EXPECT_THAT(scene_.draw('a').render(), Shows("a.", ".."));
}

TEST_F(Api, BlockHoldsAutoAsAuto) {
  RectifyStateBlock block = 0;
  EXPECT_EQ(api_.createStateBlock(scene_.viewports({kWhole}).commands(), RECTIFY_STATE_BLOCK_ALL, &block), VK_SUCCESS);
  api_.cmdSetScissorTestEnable(commands(), VK_TRUE);
  api_.cmdApplyStateBlock(commands(), block);
  EXPECT_THAT(scene_.draw('a').scissors({kTopHalf}).draw('b').render(), Shows("b", "a"));
}

TEST_F(Api, NewerVersionIsRefused) {
  RectifyApi newer{};
  EXPECT_EQ(rig_.gpu.get<PFN_vkGetApiRECTIFY>("vkGetApiRECTIFY")(RECTIFY_API_VERSION + 1, &newer),
            VK_ERROR_INCOMPATIBLE_DRIVER);
  EXPECT_EQ(newer.getCapabilities, nullptr);
}

TEST(ApiCapabilities, FollowTheProfile) {
  const std::array names{"d3d12", "d3d11", "d3d11_fl9", "d3d9", "metal", "d3d11_fl10"};
  const std::array values{RECTIFY_PROFILE_D3D12, RECTIFY_PROFILE_D3D11, RECTIFY_PROFILE_D3D11_FL9,
                          RECTIFY_PROFILE_D3D9,  RECTIFY_PROFILE_METAL, RECTIFY_PROFILE_D3D11_FL10};
  for (size_t i = 0; i < names.size(); ++i) {
    Scene scene(sharedRig({}, {{"profile", names[i]}}), {});
    const RectifyApi api = scene.gpu().api();
    const bool hasSwitch = i != 0 && i != 4;
    const uint32_t slots = i == 2 || i == 3 || scene.gpu().features.multiViewport == VK_FALSE ? 1 : 16;
    RectifyCapabilities capabilities{};
    ASSERT_EQ(api.getCapabilities(scene.gpu().device, &capabilities), VK_SUCCESS);
    EXPECT_THAT(capabilities,
                FieldsAre(RECTIFY_API_VERSION, testing::Gt(0), values[i], slots, VK_TRUE, hasSwitch, VK_TRUE, VK_TRUE));
    EXPECT_EQ(api.cmdSetScissorTestEnable(scene.commands(), VK_FALSE),
              hasSwitch ? VK_SUCCESS : VK_ERROR_FEATURE_NOT_PRESENT);
    scene.viewports({kWhole}).scissors({kTopHalf}).draw('a');
    EXPECT_THAT(scene.render(), Shows("a", hasSwitch ? "a" : "."));
  }
}

class FlippedApi : public Api {
 protected:
  FlippedApi() : Api("d3d9", "on") {}
};

TEST_F(FlippedApi, GettersGiveTheWholeTargetByDefaultAndAreNotFlipped) {
  EXPECT_THAT(got(api_.getViewports), ElementsAre(FieldsAre(0, 0, 64, 64, 0, 1)));
  EXPECT_THAT(got(api_.getScissorRects), ElementsAre(FieldsAre(0, 0, 64, 64)));
  scene_.viewports({kMiddle}).bind();
  EXPECT_THAT(got(api_.getViewports), ElementsAre(FieldsAre(16, 16, 32, 32, 0, 1)));
  scene_.endPass();
  uint32_t count = 1;
  EXPECT_EQ(api_.getViewports(commands(), &count, nullptr), VK_NOT_READY);
  EXPECT_EQ(count, 0);
}

class StateBlocks : public Api {
 protected:
  StateBlocks() : Api("d3d9") {}

  // Captures the top left quarter with the test on, changes all three states, and applies the block.
  Picture roundTrip(RectifyStateBlockType type) {
    scene_.viewports({kLeft}).scissors({kTopHalf});
    api_.cmdSetScissorTestEnable(commands(), VK_TRUE);
    EXPECT_EQ(api_.createStateBlock(commands(), type, &block_), VK_SUCCESS);
    scene_.viewports({kRight}).scissors({kBottomHalf}).bind();
    api_.cmdSetScissorTestEnable(commands(), VK_FALSE);
    EXPECT_EQ(api_.cmdApplyStateBlock(commands(), block_), VK_SUCCESS);
    return scene_.drawBound('a').render();
  }

  RectifyStateBlock block_ = 0;
};

TEST_F(StateBlocks, AllHoldsViewportScissorAndSwitch) {
  EXPECT_THAT(roundTrip(RECTIFY_STATE_BLOCK_ALL), Shows("a.", ".."));
}
TEST_F(StateBlocks, PixelStateHoldsTheSwitch) {
  EXPECT_THAT(roundTrip(RECTIFY_STATE_BLOCK_PIXEL_STATE), Shows("..", ".a"));
}
TEST_F(StateBlocks, VertexStateHoldsNothing) { EXPECT_THAT(roundTrip(RECTIFY_STATE_BLOCK_VERTEX_STATE), Shows(".a")); }

TEST_F(StateBlocks, RecordingLeavesTheLiveStateAndHoldsOnlyWhatWasSet) {
  scene_.viewports({kLeft}).scissors({kTopHalf}).bind();
  ASSERT_EQ(api_.beginStateBlock(commands()), VK_SUCCESS);
  scene_.scissors({kBottomHalf}).drawBound('a');
  EXPECT_THAT(got(api_.getScissorRects), ElementsAre(FieldsAre(0, 0, 64, 32)));
  ASSERT_EQ(api_.endStateBlock(commands(), &block_), VK_SUCCESS);
  scene_.viewports({kRight});
  api_.cmdApplyStateBlock(commands(), block_);
  EXPECT_THAT(scene_.drawBound('b').render(), Shows("a.", ".b"));
}

TEST_F(StateBlocks, CaptureRefreshesWhatIsHeldForAnyCommandBuffer) {
  api_.beginStateBlock(commands());
  scene_.viewports({kLeft});
  api_.endStateBlock(commands(), &block_);
  scene_.viewports({kRight}).scissors({kCorner});
  ASSERT_EQ(api_.captureStateBlock(commands(), block_), VK_SUCCESS);

  Scene other(rig_, {});
  api_.cmdApplyStateBlock(other.commands(), block_);
  EXPECT_THAT(other.draw('a').render(), Shows(".a"));
}

TEST_F(StateBlocks, NewPassLeavesTheSwitch) {
  api_.cmdSetScissorTestEnable(commands(), VK_FALSE);
  EXPECT_THAT(scene_.beginPass().scissors({kCorner}).draw('a').render(), Shows("a"));
}

TEST_F(StateBlocks, MisuseChangesNothing) {
  scene_.viewports({kLeft});
  EXPECT_EQ(api_.endStateBlock(commands(), &block_), kMisuse);
  EXPECT_EQ(api_.createStateBlock(commands(), RECTIFY_STATE_BLOCK_MAX_ENUM, &block_), kMisuse);
  EXPECT_EQ(api_.createStateBlock(commands(), RECTIFY_STATE_BLOCK_ALL, nullptr), kMisuse);
  EXPECT_EQ(block_, 0);
  ASSERT_EQ(api_.createStateBlock(commands(), RECTIFY_STATE_BLOCK_ALL, &block_), VK_SUCCESS);
  scene_.viewports({kRight});

  RectifyStateBlock recorded = 0;
  api_.beginStateBlock(commands());
  EXPECT_EQ(api_.beginStateBlock(commands()), kMisuse);
  EXPECT_EQ(api_.cmdApplyStateBlock(commands(), block_), kMisuse);
  EXPECT_EQ(api_.cmdClearState(commands()), kMisuse);
  EXPECT_EQ(api_.endStateBlock(commands(), nullptr), kMisuse);
  EXPECT_EQ(api_.endStateBlock(commands(), &recorded), VK_SUCCESS);

  const Gpu otherDevice(specFor({}, {{"profile", "d3d9"}}));
  EXPECT_EQ(api_.destroyStateBlock(otherDevice.device, block_), kMisuse);
  EXPECT_EQ(api_.destroyStateBlock(rig_.gpu.device, block_), VK_SUCCESS);
  EXPECT_EQ(api_.destroyStateBlock(rig_.gpu.device, block_), kMisuse);
  EXPECT_EQ(api_.destroyStateBlock(rig_.gpu.device, 0), VK_SUCCESS);
  EXPECT_EQ(api_.cmdApplyStateBlock(commands(), block_), kMisuse);
  EXPECT_EQ(api_.captureStateBlock(commands(), 0), kMisuse);
  EXPECT_THAT(scene_.draw('a').render(), Shows(".a"));
}

}  // namespace
}  // namespace rectify::test
