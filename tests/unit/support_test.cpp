#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <random>
#include <thread>

#include "semantics/check.h"
#include "semantics/plain_scissors.h"
#include "semantics/viewport.h"
#include "support/handle_map.h"
#include "support/text.h"

namespace rectify {
namespace {

TEST(HandleMap, AgreesWithAnOrdinaryMapUnderChurn) {
  std::mt19937 random(1);
  HandleMap<uint64_t> map;
  std::map<uint64_t, uint64_t> reference;
  for (uint64_t step = 1; step < 100'000; ++step) {
    const uint64_t key = 16 * (1 + random() % 3000);
    ASSERT_EQ(map.find(key), reference[key]);
    if (random() % 2 == 0) {
      map.insert(key, reference[key] = step);
    } else {
      ASSERT_EQ(map.erase(key), std::exchange(reference[key], 0));
    }
  }
  EXPECT_EQ(map.find(0), 0);
  for (const auto& [key, value] : reference) ASSERT_EQ(map.at(key), value);
}

TEST(HandleMap, ReadersKeepTheirKeysWhileOthersComeAndGo) {
  HandleMap<uint64_t> map;
  for (uint64_t key = 1; key <= 20; ++key) map.insert(key, key);
  const std::jthread reader([&](const std::stop_token& stop) {
    for (uint64_t i = 0; !stop.stop_requested(); ++i) {
      ASSERT_EQ(map.find(i % 20 + 1), i % 20 + 1);
      ASSERT_EQ(map.find(50), 0);
    }
  });
  for (uint64_t key = 100; key < 200'000; ++key) {
    map.insert(key, key);
    if (key % 3 != 0) map.erase(key - 1);
  }
}

TEST(Text, QuotingLeavesNoControlOrBrokenCharacter) {
  EXPECT_EQ(quote("é\"\\\n\x7F\xC2\x9B\xC0\xAF\xED\xA0\x80\xE2\x82"),
            R"("é\"\\\x0a\x7f\x9b\xc0\xaf\xed\xa0\x80\xe2\x82")");
  EXPECT_EQ(jsonString(std::string("\0😀\xFF", 6)), R"("\u0000😀\ufffd")");
}

TEST(Text, Utf16BecomesUtf8) {
  EXPECT_EQ(decodeText(std::string("\xFF\xFE\xE9\0\xAC\x20\x3D\xD8\0\xDE\0\xD8", 12)), "é€😀\uFFFD");
}

// The fast path relies on this.
TEST(PlainViewports, AreAcceptedAndAtMostFlippedByEveryProfile) {
  constexpr std::array kValues{0.0F,    -0.0F,    1.0F,    -1.0F,  0.5F, 64.0F, -64.0F,
                               4095.0F, -4095.0F, 4096.0F, 1e-40F, 3e9F, NAN,   -INFINITY};
  constexpr std::array kDepths{0.0F, -0.0F, 0.5F, 1.0F, 1.5F, -1.0F, NAN};
  std::mt19937 random(1);
  const auto pick = [&](const auto& values) { return values[random() % values.size()]; };
  size_t plain = 0;
  for (int i = 0; i < 400'000; ++i) {
    const Rules rules{pick(kProfiles), {.flipY = random() % 2 == 0, .halfPixel = random() % 8 == 0}, {}};
    const VkViewport v{pick(kValues), pick(kValues), pick(kValues), pick(kValues), pick(kDepths), pick(kDepths)};
    if (!rules.plainViewports.include(v)) continue;
    ++plain;
    ASSERT_EQ(faultOf(rules, v), std::nullopt);
    const Placement placement = place(rules, v);
    const VkViewport sent = rules.options.flipY ? flipped(v) : v;
    ASSERT_TRUE(placement.clipsToBox);
    ASSERT_THAT(placement.viewport,
                testing::FieldsAre(sent.x, sent.y, sent.width, sent.height, sent.minDepth, sent.maxDepth));
  }
  EXPECT_GT(plain, 50);
}

TEST(ModerateViewports, NeedOnlyTheirBoxAndTheirMove) {
  constexpr std::array kValues{0.0F, -0.0F, 1.0F, -1.5F, 0.5F, 64.25F, -64.0F, 4094.5F, -4094.5F, 4096.0F, NAN};
  constexpr std::array kDepths{0.0F, 0.5F, 1.0F, 1.0F, 1.5F, NAN};
  std::mt19937 random(1);
  const auto pick = [&](const auto& values) { return values[random() % values.size()]; };
  size_t moderate = 0;
  for (int i = 0; i < 200'000; ++i) {
    const Rules rules{pick(kProfiles), {.flipY = random() % 2 == 0, .halfPixel = random() % 2 == 0}, {}};
    const VkViewport v{pick(kValues), pick(kValues), pick(kValues), pick(kValues), pick(kDepths), pick(kDepths)};
    if (!rules.plainViewports.isModerate(v)) continue;
    ++moderate;
    ASSERT_EQ(faultOf(rules, v), std::nullopt);
    const Placement placement = place(rules, v);
    const Floats fields = fieldsInForce(rules.profile, v);
    VkViewport sent{};
    copyWith(sent, v, moved(rules.options, fields));
    ASSERT_TRUE(sameBits(placement.viewport, sent));
    ASSERT_EQ(placement.fit, Fit::Exact);
    ASSERT_EQ(placement.clipsToBox, clipsToBox(rules, fields));
    ASSERT_EQ(placement.box, std::bit_cast<Box>(boxEdgesOf(rules.profile.box, fields)));
  }
  EXPECT_GT(moderate, 1000);
}

TEST(PlainScissors, AreExactlyThoseThatTheRulesLeaveAlone) {
  constexpr std::array<int32_t, 12> kValues{0, 1, 2, 3, 5, 6, 7, -1, 32767, INT32_MAX, INT32_MIN, INT32_MIN + 2};
  size_t plain = 0;
  for (const Box& area : {Box{2, 1, 8, 7}, kEverything, Box{}}) {
    for (size_t i = 0; i < size_t{12} * 12 * 12 * 12; ++i) {
      const VkRect2D rect{{kValues[i % 12], kValues[i / 12 % 12]},
                          {static_cast<uint32_t>(kValues[i / 144 % 12]), static_cast<uint32_t>(kValues[i / 1728])}};
      const bool isLeftAlone = !boxOf(rect).empty() && sameBits(cutScissor(boxOf(rect), area), rect);
      ASSERT_EQ(PlainScissors(area).include({&rect, 1}), isLeftAlone) << i;
      ASSERT_TRUE(sameBits(std::bit_cast<VkRect2D>(cutScissor(ShortBox(rect), ShortBox(area))),
                           rectOf(intersect(boxOf(rect), area))))
          << i;
      plain += isLeftAlone ? 1 : 0;
    }
  }
  EXPECT_GT(plain, 1000);
}

TEST(HandleMap, NullHandleFindsNothingWhileOthersComeAndGo) {
  HandleMap<uint64_t> map;
  std::atomic<uint64_t> strangers = 0;
  {
    const std::jthread reader([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) strangers += map.find(0) != 0 ? 1 : 0;
    });
    for (uint64_t key = 1; key < 2'000'000; ++key) {
      map.insert(key, key);
      map.erase(key);
    }
  }
  EXPECT_EQ(strangers, 0);
}

}  // namespace
}  // namespace rectify
