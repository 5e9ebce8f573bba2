// What <rectify/state.h> has for a translator: Direct3D's own answers, changes, equality and the packed form.

#include <cmath>

#include "unit/state_testing.h"

namespace rectify {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;

RectifyState stateOfAGame(RectifyProfile profile) {
  return rectifyMakeState(profile, RECTIFY_PRESET_NONE, RECTIFY_STATE_DIRECT3D_CALLS_BIT);
}

std::string setViewport(RectifyState& state, const VkViewport& viewport) {
  return said(rectifyStateSetViewports(&state, 0, 1, &viewport));
}

RectifyOutcome setRects(RectifyState& state, const std::vector<RectifyRect>& rects) {
  return rectifyStateSetScissorRects(&state, static_cast<uint32_t>(rects.size()), rects.data());
}

std::vector<RectifyRect> rectsOf(const RectifyState& state) {
  uint32_t count = RECTIFY_SLOT_COUNT;
  std::vector<RectifyRect> rects(count);
  rectifyStateGetScissorRects(&state, &count, rects.data());
  rects.resize(count);
  return rects;
}

std::string resolvedText(const RectifyState& state) {
  VkViewport viewport{};
  VkRect2D scissor{};
  const std::string outcome = said(rectifyStateResolve(&state, &kTarget, &kLimits, 1, &viewport, &scissor));
  return outcome + " " + describe(viewport) + " " + describe(scissor);
}

std::string textOf(const std::string& outcome, const VkViewport& viewport, const VkRect2D& scissor) {
  return outcome + " " + describe(viewport) + " " + describe(scissor);
}

std::vector<std::byte> packedBytesOf(const RectifyState& state) {
  uint32_t size = 0;
  EXPECT_EQ(said(rectifyStatePack(&state, &size, nullptr)), "taken");
  std::vector<std::byte> bytes(size);
  EXPECT_EQ(said(rectifyStatePack(&state, &size, bytes.data())), "taken");
  return bytes;
}

TEST(Direct3DCalls, TheViewportGetterCountsWhatItWrote) {
  for (auto [state, ofViewports] :
       {std::pair{stateOfAGame(RECTIFY_PROFILE_D3D11), 1U}, {newState(RECTIFY_PROFILE_D3D11), 3U}}) {
    rectifyStateSetViewports(&state, 0, 3, std::array{kSmall, kSmall, kSmall}.data());
    setRects(state, {{}, {}, {}});
    VkViewport viewport{};
    RectifyRect rect{};
    uint32_t count = 1;
    rectifyStateGetViewports(&state, &count, &viewport);
    EXPECT_EQ(count, ofViewports);
    rectifyStateGetViewports(&state, &count, nullptr);
    EXPECT_EQ(count, 3);
    count = 1;
    rectifyStateGetScissorRects(&state, &count, &rect);
    EXPECT_EQ(count, 3);
  }
}

TEST(Direct3DCalls, ChangeWhichViewportsAreTaken) {
  struct Row {
    RectifyProfile profile;
    VkViewport viewport;
    std::string without;
    std::string with;
  };
  const std::string outOfRange = "refused rectify-viewport-out-of-range";
  const std::string notFinite = "refused rectify-viewport-not-finite";
  const std::string negativeHeight = "refused rectify-viewport-negative-height";
  const VkViewport upsideDown{0, 32, 32, -32, 0, 1};
  for (const Row& row : std::vector<Row>{{RECTIFY_PROFILE_D3D11, upsideDown, "taken", negativeHeight},
                                         {RECTIFY_PROFILE_D3D11_FL10, upsideDown, "taken", negativeHeight},
                                         {RECTIFY_PROFILE_D3D11_FL9, upsideDown, "taken", negativeHeight},
                                         {RECTIFY_PROFILE_D3D12, upsideDown, "taken", "taken"},
                                         {RECTIFY_PROFILE_D3D11, {0, 0, 32768, 8, 0, 1}, outOfRange, outOfRange},
                                         {RECTIFY_PROFILE_D3D11_FL10, {0, 0, 16384, 16384, 0, 1}, outOfRange, "taken"},
                                         {RECTIFY_PROFILE_D3D9, {0, 0, 32768, 32768, 0, 1}, outOfRange, "taken"},
                                         {RECTIFY_PROFILE_D3D9, {0, 0, 65535, 65535, 0, 1}, outOfRange, "taken"},
                                         {RECTIFY_PROFILE_D3D9, {0, 0, 8, 8, 0, INFINITY}, notFinite, "taken"},
                                         {RECTIFY_PROFILE_D3D9, {0, 0, 8, 8, 0, NAN}, notFinite, notFinite},
                                         {RECTIFY_PROFILE_D3D9, {0, 0, INFINITY, 8, 0, 1}, notFinite, notFinite}}) {
    for (auto [state, outcome] :
         {std::pair{newState(row.profile), row.without}, {stateOfAGame(row.profile), row.with}}) {
      setViewport(state, kSmall);
      EXPECT_EQ(setViewport(state, row.viewport), outcome) << row.profile << describe(row.viewport);
      EXPECT_EQ(firstViewportOf(state), describe(outcome == "taken" ? row.viewport : kSmall));
    }
  }
}

TEST(Direct3DCalls, WhatOnlyDirect3D9TakesIsFittedToTheDevice) {
  RectifyState state = stateOfAGame(RECTIFY_PROFILE_D3D9);
  setViewport(state, {0, 0, 65535, 65535, 0, INFINITY});
  EXPECT_EQ(resolvedText(state),
            textOf("taken rectify-viewport-over-limit", {0, 0, 4096, 4096, 0, 1}, kTarget.renderArea));
  // The largest that DWORDs can say.
  EXPECT_EQ(setViewport(state, {0x1p32F, 0x1p32F, 0x1p32F, 0x1p32F, -INFINITY, INFINITY}), "taken");
  VkViewport sent{};
  VkRect2D scissor{};
  rectifyStateResolve(&state, &kTarget, &kLimits, 1, &sent, &scissor);
  EXPECT_LE(std::max(sent.x + sent.width, sent.y + sent.height), kLimits.highestEdge);
  EXPECT_EQ(describe(scissor), describe(VkRect2D{}));
}

TEST(Direct3DCalls, AnInvertedScissorLeavesItsSlotAsItWas) {
  RectifyState state = stateOfAGame(RECTIFY_PROFILE_D3D11);
  setRects(state, {{1, 1, 2, 2}, {INT32_MIN, 3, INT32_MAX, 4}});
  EXPECT_FALSE(setRects(state, {{9, 0, 8, 9}, {0, 9, 9, 8}}).changed);
  EXPECT_TRUE(setRects(state, {{5, 5, 5, 6}, {9, 0, 8, 9}, {9, 0, 8, 9}}).changed);
  EXPECT_THAT(rectsOf(state),
              ElementsAre(FieldsAre(5, 5, 5, 6), FieldsAre(INT32_MIN, 3, INT32_MAX, 4), FieldsAre(0, 0, 0, 0)));
  state = stateOfAGame(RECTIFY_PROFILE_D3D9);
  setRects(state, {{1, 1, 2, 2}});
  setRects(state, {{9, 0, 8, 9}});
  EXPECT_THAT(rectsOf(state), ElementsAre(FieldsAre(9, 0, 8, 9)));
}

TEST(State, EachSetterSaysWhetherItChangedTheValue) {
  const RectifyState other = rectifyMakeState(RECTIFY_PROFILE_D3D11, RECTIFY_PRESET_NONE, 0);
  const std::array viewports{kSmall, kSmall};
  const VkRect2D everything{{0, 0}, {UINT32_MAX, UINT32_MAX}};
  RectifyState state = other;
  const std::vector<std::function<RectifyOutcome()>> calls{
      [&] { return rectifyStateSetViewports(&state, 0, 2, viewports.data()); },
      [&] { return rectifyStateSetViewports(&state, 0, 1, viewports.data()); },
      [&] { return rectifyStateSetScissors(&state, 0, 1, &everything); },
      // Its size has the same bits as the last, and it is empty.
      [&] {
        return setRects(state, {{0, 0, -1, -1}});
      },
      [&] { return rectifyStateSetScissorTestEnable(&state, VK_TRUE); },
      [&] {
        return rectifyStateResetToTarget(&state, {8, 4});
      },
      [&] { return rectifyStateCopyParts(&state, &other, RECTIFY_STATE_SCISSORS_BIT); },
      [&] { return rectifyStateClear(&state); }};
  for (size_t i = 0; i < calls.size(); ++i) {
    const RectifyState before = state;
    EXPECT_TRUE(calls[i]().changed) << i;
    EXPECT_FALSE(rectifyStateEqual(&state, &before)) << i;
    const RectifyState after = state;
    EXPECT_FALSE(calls[i]().changed) << i;
    EXPECT_TRUE(rectifyStateEqual(&state, &after)) << i;
  }
  EXPECT_FALSE(rectifyStateSetViewports(&state, 0, 1, nullptr).changed);
  // Though the old viewports are still in its bytes.
  EXPECT_TRUE(rectifyStateEqual(&state, &other));
}

TEST(State, ValuesWithOtherOptionsAreNotEqual) {
  const std::array states{newState(RECTIFY_PROFILE_D3D11), newState(RECTIFY_PROFILE_D3D11_FL10),
                          newState(RECTIFY_PROFILE_D3D11, RECTIFY_PRESET_TRANSLATOR),
                          stateOfAGame(RECTIFY_PROFILE_D3D11), RectifyState{}};
  for (const RectifyState& a : states) {
    for (const RectifyState& b : states) EXPECT_EQ(rectifyStateEqual(&a, &b), &a == &b && &a != &states.back());
    EXPECT_FALSE(rectifyStateEqual(&a, nullptr));
  }
}

TEST(PackedState, IsSizedByItsSlotsAndComesBackWhole) {
  RectifyState state = rectifyMakeState(RECTIFY_PROFILE_D3D11, RECTIFY_PRESET_TRANSLATOR, 1);
  RectifyState received{};
  for (const uint32_t count : {1U, 16U, 0U, 3U}) {
    rectifyStateSetViewports(&state, 0, count, std::vector(count, kSmall).data());
    setRects(state, std::vector(count, RectifyRect{INT32_MIN, 1, INT32_MAX, 3}));
    std::vector<std::byte> bytes = packedBytesOf(state);
    const auto size = static_cast<uint32_t>(bytes.size());
    EXPECT_EQ(size, 16 + 40 * count);
    // At an odd address.
    bytes.insert(bytes.begin(), std::byte{});
    EXPECT_EQ(said(rectifyStateUnpack(&received, size, &bytes[1])), "taken");
    EXPECT_TRUE(rectifyStateEqual(&received, &state));
    EXPECT_EQ(resolvedText(received), resolvedText(state));
  }
}

TEST(PackedState, BadBytesOrTooLittleRoomChangeNothing) {
  RectifyState state = stateOfAGame(RECTIFY_PROFILE_D3D9);
  rectifyStateResetToTarget(&state, {8, 4});
  const RectifyState before = state;
  std::vector<std::byte> bytes = packedBytesOf(state);
  const auto size = static_cast<uint32_t>(bytes.size());
  uint32_t room = size - 1;
  EXPECT_FALSE(rectifyStatePack(&state, &room, bytes.data()).taken);
  EXPECT_FALSE(rectifyStatePack(&state, nullptr, bytes.data()).taken);
  EXPECT_FALSE(rectifyStatePack(nullptr, &room, nullptr).taken);
  EXPECT_EQ(room, size - 1);
  for (const uint32_t wrong : {0U, 15U, size - 1, size + 1})
    EXPECT_EQ(said(rectifyStateUnpack(&state, wrong, bytes.data())), "refused rectify-api-misuse");
  EXPECT_FALSE(rectifyStateUnpack(&state, size, nullptr).taken);
  EXPECT_FALSE(rectifyStateUnpack(nullptr, size, bytes.data()).taken);
  // The tag, the slots, the switch, the profile and its options.
  for (const size_t at : {0U, 4U, 6U, 10U, 11U, 12U, 13U, 14U, 15U}) {
    std::vector<std::byte> damaged = bytes;
    damaged[at] = std::byte{0xFF};
    EXPECT_FALSE(rectifyStateUnpack(&state, size, damaged.data()).taken) << at;
  }
  EXPECT_TRUE(sameBits(state, before));
}

TEST(State, CanBeMadeInTheDeclarationOfAMember) {
  const struct { RectifyState state = rectifyMakeState(RECTIFY_PROFILE_D3D9, RECTIFY_PRESET_TRANSLATOR, 1); } context;
  RectifyStateInfo info{};
  RectifyStateFlags flags = 0;
  rectifyStateGetInfo(&context.state, &info);
  rectifyStateGetFlags(&context.state, &flags);
  EXPECT_TRUE(sameBits(info, rectifyPresetInfo(RECTIFY_PROFILE_D3D9, RECTIFY_PRESET_TRANSLATOR)));
  EXPECT_EQ(flags, RECTIFY_STATE_DIRECT3D_CALLS_BIT);
  for (const RectifyState& bad :
       {rectifyMakeState(RECTIFY_PROFILE_MAX_ENUM, RECTIFY_PRESET_NONE, 0),
        rectifyMakeState(RECTIFY_PROFILE_D3D9, RECTIFY_PRESET_NONE, 2), stateOfAGame(RECTIFY_PROFILE_VULKAN)}) {
    EXPECT_EQ(said(rectifyStateGetFlags(&bad, &flags)), "refused rectify-api-misuse");
  }
}

TEST(State, ResetsToNoTargetOrKeepsTheDepths) {
  RectifyState state = stateOfAGame(RECTIFY_PROFILE_D3D9);
  setViewport(state, {1, 1, 2, 2, 0.25F, 0.5F});
  EXPECT_EQ(said(rectifyStateResetToTarget2(&state, {8, 4}, RECTIFY_RESET_KEEP_DEPTHS_BIT)), "taken");
  EXPECT_EQ(firstViewportOf(state), describe(VkViewport{0, 0, 8, 4, 0.25F, 0.5F}));
  EXPECT_FALSE(rectifyStateResetToTarget(&state, {0, 0}).taken);
  EXPECT_FALSE(rectifyStateResetToTarget2(&state, {0, 4}, 0).taken);
  EXPECT_FALSE(rectifyStateResetToTarget2(&state, {8, 4}, 2).taken);
  EXPECT_EQ(said(rectifyStateResetToTarget2(&state, {0, 0}, 0)), "taken");
  EXPECT_EQ(firstViewportOf(state), describe(VkViewport{0, 0, 0, 0, 0, 1}));
  EXPECT_THAT(rectsOf(state), ElementsAre(FieldsAre(0, 0, 0, 0)));
  VkRect2D box = kTarget.renderArea;
  rectifyStateGetDrawBox(&state, &kTarget, 1, &box);
  EXPECT_EQ(describe(box), describe(VkRect2D{}));
}

TEST(State, WithVulkansRulesNothingIsFlippedCutOrUnset) {
  RectifyState state = rectifyMakeState(RECTIFY_PROFILE_VULKAN, RECTIFY_PRESET_TRANSLATOR, 0);
  const VkViewport fractional{0.75F, 0, 2.5F, 2, 1, 0};
  rectifyStateSetViewports(&state, 0, 2, std::array{kSmall, kSmall}.data());
  setViewport(state, fractional);
  EXPECT_EQ(resolvedText(state), textOf("taken", fractional, kTarget.renderArea));
  uint32_t count = 0;
  rectifyStateGetViewports(&state, &count, nullptr);
  EXPECT_EQ(count, 2);
}

}  // namespace
}  // namespace rectify
