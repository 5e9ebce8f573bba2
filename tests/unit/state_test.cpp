// <rectify/state.h>, as far as no picture shows it.

#include <cmath>
#include <random>

#include "messages/message.h"
#include "semantics/rules.h"
#include "semantics/state_value.h"
#include "settings/settings.h"
#include "state/outcome.h"
#include "unit/state_testing.h"
#include "vk/vulkan_newer.h"

namespace rectify {
namespace {

TEST(State, ARefusedCallSaysWhyAndLeavesTheGetterAsTheDraw) {
  RectifyState state = newState(RECTIFY_PROFILE_D3D11);
  const VkViewport wide{0, 0, 40000, 4, 0, 1};
  EXPECT_EQ(said(rectifyStateSetViewports(&state, 0, 1, &kSmall)), "taken");
  const RectifyState before = state;
  EXPECT_EQ(said(rectifyStateSetViewports(&state, 0, 1, &wide)), "refused rectify-viewport-out-of-range");
  EXPECT_EQ(said(rectifyStateSetViewports(&state, 0, 1, nullptr)), "refused rectify-null-array");
  EXPECT_EQ(said(rectifyStateSetViewports(&state, 0, UINT32_MAX, &wide)), "refused rectify-slot-out-of-range");
  EXPECT_EQ(said(rectifyStateSetScissorRects(&state, 1, nullptr)), "refused rectify-null-array");
  EXPECT_EQ(said(rectifyStateSetScissorRects(&state, 1'000'000, std::make_unique<RectifyRect>().get())),
            "refused rectify-slot-out-of-range");
  EXPECT_EQ(said(rectifyStateResetToTarget(&state, {40000, 4})), "refused rectify-api-misuse");
  EXPECT_TRUE(sameBits(state, before));
  EXPECT_EQ(firstViewportOf(state), describe(kSmall));
}

TEST(State, SaysWhatTheProfileLacks) {
  RectifyState state = newState(RECTIFY_PROFILE_D3D12);
  EXPECT_EQ(said(rectifyStateSetScissorTestEnable(&state, VK_FALSE)), "refused rectify-api-not-in-profile");
  const RectifyState other = newState(RECTIFY_PROFILE_D3D9);
  EXPECT_EQ(said(rectifyStateCopyParts(&state, &other, RECTIFY_STATE_VIEWPORTS_BIT)), "refused rectify-api-misuse");
  state = other;
  EXPECT_EQ(said(rectifyStateSetViewports(&state, 0, 2, std::array{kSmall, kSmall}.data())),
            "taken rectify-one-slot-profile");
}

TEST(State, EveryCallRefusesAValueThatWasNeverInitialised) {
  RectifyState zeros{};
  RectifyStateInfo info{};
  VkViewport viewport = kSmall;
  VkRect2D rect{};
  uint32_t word = 0;
  for (RectifyState* bad : {&zeros, static_cast<RectifyState*>(nullptr)}) {
    for (const RectifyOutcome outcome :
         {rectifyStateGetInfo(bad, &info), rectifyStateSetViewports(bad, 0, 1, &viewport),
          rectifyStateSetScissors(bad, 0, 1, &rect), rectifyStateSetScissorRects(bad, 0, nullptr),
          rectifyStateSetScissorTestEnable(bad, VK_TRUE), rectifyStateResetToTarget(bad, {1, 1}),
          rectifyStateClear(bad), rectifyStateCopyParts(bad, bad, 0), rectifyStateGetViewports(bad, &word, nullptr),
          rectifyStateGetScissorRects(bad, &word, nullptr), rectifyStateGetScissorTestEnable(bad, &word),
          rectifyStateResolve(bad, &kTarget, &kLimits, 1, &viewport, &rect),
          rectifyStateGetDrawBox(bad, &kTarget, 1, &rect), rectifyStateGetClearRect(bad, &kTarget, nullptr, &rect)}) {
      EXPECT_EQ(said(outcome), "refused rectify-api-misuse");
    }
  }
  const RectifyState good = newState(RECTIFY_PROFILE_D3D12);
  const RectifyLimits none = rectifyLimitsOf(nullptr, VK_TRUE);
  info = rectifyPresetInfo(RECTIFY_PROFILE_D3D9, RECTIFY_PRESET_MAX_ENUM);
  EXPECT_FALSE(rectifyStateInit(&zeros, &info).taken);
  EXPECT_FALSE(rectifyStateResolve(&good, &kTarget, &none, 1, &viewport, &rect).taken);
  EXPECT_FALSE(rectifyStateResolve(&good, &kTarget, &kLimits, 17, &viewport, &rect).taken);
  EXPECT_FALSE(rectifyStateGetDrawBox(&good, &kTarget, 0, &rect).taken);
}

TEST(State, GettersZeroWhatIsPastTheLast) {
  RectifyState state = newState(RECTIFY_PROFILE_D3D11);
  const RectifyRect inverted{5, 6, 1, 2};
  rectifyStateSetViewports(&state, 0, 2, std::array{kSmall, kSmall}.data());
  rectifyStateSetScissorRects(&state, 1, &inverted);
  std::vector<VkViewport> viewports(20, {9, 9, 9, 9, 9, 9});
  std::vector<RectifyRect> rects(3, {9, 9, 9, 9});
  uint32_t count = 19;
  rectifyStateGetViewports(&state, &count, viewports.data());
  EXPECT_EQ(count, 2);
  EXPECT_TRUE(sameBits(viewports[1], kSmall) && sameBits(viewports[2], {}) && sameBits(viewports[18], {}));
  EXPECT_EQ(viewports[19].x, 9);
  rectifyStateGetScissorRects(&state, &count, rects.data());
  EXPECT_EQ(count, 1);
  EXPECT_THAT(rects, testing::ElementsAre(testing::FieldsAre(5, 6, 1, 2), testing::FieldsAre(0, 0, 0, 0),
                                          testing::FieldsAre(9, 9, 9, 9)));
  rectifyStateClear(&state);
  rectifyStateGetViewports(&state, &count, nullptr);
  EXPECT_EQ(count, 0);
}

TEST(State, OnlyDirect3D9ReadsFallingDepthsBackRaised) {
  const VkViewport falling{0, 0, 8, 4, 0.7F, 0.2F};
  for (const auto& [profile, maxDepth] :
       {std::pair{RECTIFY_PROFILE_D3D9, 0.7F + 0.001F}, {RECTIFY_PROFILE_D3D12, 0.2F}}) {
    RectifyState state = newState(profile);
    rectifyStateSetViewports(&state, 0, 1, &falling);
    EXPECT_EQ(firstViewportOf(state), describe(VkViewport{0, 0, 8, 4, 0.7F, maxDepth}));
  }
}

TEST(State, AWholeClearShowsAsTheRenderArea) {
  RectifyState state = newState(RECTIFY_PROFILE_D3D9);
  VkRect2D rect{};
  rectifyStateResetToTarget(&state, kTarget.size);
  rectifyStateGetClearRect(&state, &kTarget, nullptr, &rect);
  EXPECT_EQ(describe(rect), describe(kTarget.renderArea));
  rectifyStateSetViewports(&state, 0, 1, &kSmall);
  rectifyStateGetClearRect(&state, &kTarget, nullptr, &rect);
  EXPECT_EQ(describe(rect), describe(VkRect2D{{1, 2}, {7, 2}}));
}

TEST(State, AClearSaysIfTheRenderAreaCostsItPixels) {
  const RectifyState state = newState(RECTIFY_PROFILE_D3D11);
  const RectifyTarget target{{8, 2}, {{0, 0}, {4, 1}}};
  const RectifyRect pastTheView{-4, -4, 4, 1};
  VkRect2D rect{};
  EXPECT_EQ(said(rectifyStateGetClearRect(&state, &target, &pastTheView, &rect)), "taken");
  EXPECT_EQ(said(rectifyStateGetClearRect(&state, &target, nullptr, &rect)), "taken rectify-clear-loses-pixels");
  EXPECT_EQ(describe(rect), describe(target.renderArea));
}

TEST(State, ResolvingSaysWhatTheDeviceCannotDo) {
  const auto resolved = [](VkViewport viewport, const RectifyLimits& limits) {
    RectifyState state = newState(RECTIFY_PROFILE_D3D11, RECTIFY_PRESET_TRANSLATOR);
    VkRect2D scissor{};
    rectifyStateSetViewports(&state, 0, 1, &viewport);
    const std::string outcome = said(rectifyStateResolve(&state, &kTarget, &limits, 1, &viewport, &scissor));
    return outcome + " " + describe(viewport);
  };
  EXPECT_EQ(resolved({0, 0, 9000, 4, 0, 1}, kLimits),
            "taken rectify-viewport-over-limit " + describe(VkViewport{0, 4, 4096, -4, 0, 1}));
  EXPECT_EQ(resolved(kSmall, {4096, 4096, -8192, 8191, VK_FALSE, VK_TRUE}),
            "taken rectify-negative-height-unsupported " + describe(kSmall));
  EXPECT_THAT(resolved({0.5F, 0, 4, 4, 0, 1}, {4096, 4096, -8192, 8191, VK_TRUE, VK_FALSE}),
              testing::HasSubstr("rectify-fraction-unsupported"));
}

TEST(State, NamesItsMessagesAsTheLayerDoes) {
  size_t named = 0;
  for (size_t number = 0; number < kMessageIdCount; ++number) {
    const auto id = static_cast<MessageId>(number);
    if (id != MessageId::ApiMisuse && std::string_view(publicNameOf(id)) == "rectify-api-misuse") continue;
    EXPECT_STREQ(publicNameOf(id), kindOf(id).name);
    ++named;
  }
  EXPECT_GE(named, 16);
}

TEST(State, HasThePresetsOfTheSettings) {
  for (const Profile& profile : kProfiles) {
    for (const RectifyPreset preset : {RECTIFY_PRESET_NONE, RECTIFY_PRESET_PORT, RECTIFY_PRESET_TRANSLATOR}) {
      Settings settings;
      settings.assign({"profile", std::string(profile.name), ""});
      settings.assign({"preset", std::string(settingKinds()[static_cast<size_t>(Key::Preset)].choices[preset]), ""});
      const RectifyState state = newState(static_cast<RectifyProfile>(profile.number), preset);
      RectifyStateInfo info{};
      rectifyStateGetInfo(&state, &info);
      EXPECT_TRUE(sameBits(info, rectifyPresetInfo(info.profile, preset)));
      EXPECT_EQ(StateValue::in(&state)->state.dialect, Rules(profile, settings.options(), {}).dialect);
    }
  }
}

// The compiler makes code of its own for one slot.
TEST(State, OneSlotAgreesWithTheFirstOfTwo) {
  std::mt19937 random(1);
  const auto oneOf = [&]<typename T>(std::initializer_list<T> choices) {
    return std::data(choices)[random() % choices.size()];
  };
  const auto field = [&] {
    return random() % 3 != 0 ? oneOf({0.0F, 1.0F, 2.75F, 5.0F})
                             : oneOf({-0.0F, 0.5F, -0.25F, -3.0F, 2047.0F, 4096.0F, 5000.0F, 16383.0F, 32767.0F,
                                      -32768.0F, 1e30F, NAN, INFINITY});
  };
  const auto depth = [&] { return oneOf({0.0F, 0.0F, 1.0F, 1.0F, 0.5F, -0.0F, -1.0F, 2.0F, NAN}); };
  const auto edge = [&] { return oneOf({0, 0, 1, 3, 4, 8, 9, -1, 40000, INT32_MAX, INT32_MIN}); };
  const auto flag = [&] { return static_cast<VkBool32>(random() % 2); };
  const auto mostly = [&] { return static_cast<VkBool32>(random() % 4 != 0); };
  for (int round = 0; round < 50'000 && !HasFailure(); ++round) {
    const Profile& profile = kProfiles[random() % kProfiles.size()];
    const RectifyStateInfo info{
        static_cast<RectifyProfile>(profile.number), static_cast<RectifyScissorTest>(random() % 3), {}, flag(), flag()};
    const VkViewport viewport{field(), field(), field(), field(), depth(), depth()};
    const std::array<RectifyRect, 2> rects{{{edge(), edge(), edge(), edge()}, {0, 0, 1, 1}}};
    RectifyState state;
    rectifyStateInit(&state, &info);
    EXPECT_EQ(rectifyStateSetViewports(&state, 0, 1, &viewport).taken != VK_FALSE,
              !faultOf(Rules(profile, {}, {}), viewport))
        << describe(viewport);
    rectifyStateSetScissorRects(&state, oneOf({0U, 1U, 1U, 2U}), rects.data());

    const RectifyTarget target{{oneOf({8U, 8U, 0U, 5000U, UINT32_MAX}), 4},
                               {{edge(), 1}, {oneOf({6U, UINT32_MAX}), 3}}};
    const RectifyLimits limits{4096, oneOf({4096.0F, 4.0F}), -8192, 8191, mostly(), mostly()};
    std::array<VkViewport, 3> viewports{};
    std::array<VkRect2D, 3> scissors{};
    const std::string ofOne = said(rectifyStateResolve(&state, &target, &limits, 1, &viewports[2], &scissors[2]));
    const std::string ofTwo = said(rectifyStateResolve(&state, &target, &limits, 2, viewports.data(), scissors.data()));
    EXPECT_TRUE(sameBits(viewports[0], viewports[2]) && sameBits(scissors[0], scissors[2])) << "round " << round;
    EXPECT_EQ(ofOne, ofTwo) << "round " << round;
  }
}

TEST(ChainedSettings, AreLaidOutAsVulkansAndRefuseWhatDoesNotFit) {
  const std::vector<RectifySetting> settings(RECTIFY_MAX_SETTINGS + 1, {"profile", "d3d9"});
  const RectifySetting lacking{"profile", nullptr};
  RectifySettings chain;
  EXPECT_EQ(rectifyChainSettings(&chain, RECTIFY_MAX_SETTINGS, settings.data(), &lacking), VK_SUCCESS);
  newer::LayerSettingsCreateInfo info{};
  std::memcpy(&info, &chain, sizeof info);
  EXPECT_THAT(info, testing::FieldsAre(newer::kLayerSettingsCreateInfo, &lacking, RECTIFY_MAX_SETTINGS, testing::_));
  EXPECT_THAT(info.pSettings[31], testing::FieldsAre(testing::StrEq(RECTIFY_LAYER_NAME), testing::StrEq("profile"),
                                                     newer::LayerSettingType::String, 1, &chain.values[31]));
  EXPECT_NE(rectifyChainSettings(&chain, RECTIFY_MAX_SETTINGS + 1, settings.data(), nullptr), VK_SUCCESS);
  EXPECT_NE(rectifyChainSettings(&chain, 1, &lacking, nullptr), VK_SUCCESS);
  EXPECT_EQ(chain.settingCount, 0);
}

}  // namespace
}  // namespace rectify
