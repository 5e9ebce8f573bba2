// The rules against plain arithmetic, and the filters of the shortcuts against the rules.

#include "semantics/rules.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

namespace rectify {
namespace {

TEST(Profiles, StandAtTheirNumbers) {
  for (const Profile& profile : kProfiles) EXPECT_EQ(&kProfiles[profile.number], &profile) << profile.name;
}

TEST(UnchangedViewports, AreAcceptedAndAtMostFlippedByEveryProfile) {
  constexpr std::array kValues{0.0F,    -0.0F,    1.0F,    -1.0F,  0.5F, 64.0F, -64.0F,
                               4095.0F, -4095.0F, 4096.0F, 1e-40F, 3e9F, NAN,   -INFINITY};
  constexpr std::array kDepths{0.0F, -0.0F, 0.5F, 1.0F, 1.5F, -1.0F, NAN};
  std::mt19937 random(1);
  const auto pick = [&](const auto& values) { return values[random() % values.size()]; };
  size_t unchanged = 0;
  for (int i = 0; i < 400'000; ++i) {
    const Rules rules{pick(kProfiles), {.flipY = random() % 2 == 0, .halfPixel = random() % 8 == 0}, {}};
    const VkViewport v{pick(kValues), pick(kValues), pick(kValues), pick(kValues), pick(kDepths), pick(kDepths)};
    if (!rules.unchangedViewports.includeAny() || !rules.unchangedViewports.include(v)) continue;
    ++unchanged;
    ASSERT_EQ(faultOf(rules, v), std::nullopt);
    const Placement placement = place(rules, v);
    const bool flips = rules.options.flipY;
    ASSERT_TRUE(placement.clipsToBox);
    ASSERT_EQ(placement.fit, Fit::Exact);
    ASSERT_THAT(placement.viewport, testing::FieldsAre(v.x, flips ? v.y + v.height : v.y, v.width,
                                                       flips ? -v.height : v.height, v.minDepth, v.maxDepth));
  }
  EXPECT_GT(unchanged, 50);
}

TEST(ViewportsWithinTheLimits, NeedOnlyTheirBoxAndTheirMove) {
  constexpr std::array kValues{0.0F, -0.0F, 1.0F, -1.5F, 2.5F, 64.25F, -64.0F, 4094.5F, -4094.5F, 4095.0F, NAN};
  std::mt19937 random(1);
  const auto pick = [&](const auto& values) { return values[random() % values.size()]; };
  size_t placed = 0;
  for (int i = 0; i < 100'000; ++i) {
    const Rules rules{pick(kProfiles), {.flipY = random() % 2 == 0, .halfPixel = random() % 2 == 0}, {}};
    VkViewport v{pick(kValues), pick(kValues), pick(kValues), pick(kValues), 0.5F, 1};
    ASSERT_EQ(faultOf(rules, v) == MessageId::ViewportNotFinite, std::isnan(v.x + v.y + v.width + v.height));
    if (faultOf(rules, v) || isEmpty(v)) continue;
    ++placed;
    const Placement placement = place(rules, v);
    bool isWhole = true;
    for (float* field : {&v.x, &v.y, &v.width, &v.height}) {
      if (rules.profile.wholePixelViewports) *field = std::trunc(*field);
      isWhole &= *field == std::trunc(*field);
    }
    const bool isFloored = rules.profile.box == ViewportBox::Floored;
    const auto near = [](float edge) { return static_cast<int32_t>(std::floor(edge)); };
    const auto far = [&](float edge) { return isFloored ? near(edge) : static_cast<int32_t>(std::ceil(edge)); };
    ASSERT_EQ(placement.box(), (Box{near(v.x), near(std::min(v.y, v.y + v.height)), far(v.x + v.width),
                                    far(std::max(v.y, v.y + v.height))}));
    ASSERT_EQ(placement.fit, Fit::Exact);
    ASSERT_EQ(placement.clipsToBox, !rules.options.halfPixel && (isWhole || !isFloored));
    const bool flips = rules.options.flipY;
    const float shift = rules.options.halfPixel ? 0.5F : 0;
    ASSERT_THAT(placement.viewport, testing::FieldsAre(v.x + shift, (flips ? v.y + v.height : v.y) + shift, v.width,
                                                       flips ? -v.height : v.height, 0.5F, 1));
  }
  EXPECT_GT(placed, 1000);
}

TEST(UnchangedScissors, AreExactlyThoseThatTheRulesLeaveAlone) {
  constexpr std::array<int32_t, 12> kValues{0, 1, 2, 3, 5, 6, 7, -1, 32767, INT32_MAX, INT32_MIN, INT32_MIN + 2};
  size_t unchanged = 0;
  for (const Box& area : {Box{2, 1, 8, 7}, kEverything, Box{}}) {
    for (size_t i = 0; i < size_t{12} * 12 * 12 * 12; ++i) {
      const VkRect2D rect{{kValues[i % 12], kValues[i / 12 % 12]},
                          {static_cast<uint32_t>(kValues[i / 144 % 12]), static_cast<uint32_t>(kValues[i / 1728])}};
      const VkRect2D cut = cutScissor(boxOf(rect), area);
      const bool isLeftAlone = !boxOf(rect).empty() && sameBits(cut, rect);
      ASSERT_EQ(UnchangedScissors(area).include(&rect, &rect + 1), isLeftAlone) << i;
      ASSERT_TRUE(sameBits(cut, {}) || (contains(area, boxOf(cut)) && contains(boxOf(rect), boxOf(cut)))) << i;
      unchanged += isLeftAlone ? 1 : 0;
    }
  }
  EXPECT_GT(unchanged, 1000);
}

}  // namespace
}  // namespace rectify
