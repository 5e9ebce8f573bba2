#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "harness/scene.h"

namespace rectify::test {

// Makes a validation error fail the running test, and a missing feature skip it.
void connectToGoogleTest();

// Runs the selected tests, and ends with the counts on one line.
int runTests();

// Kept for the rest of the run, since a device and its pipelines are slow to make. It says each message only once, so a
// test of messages needs a Rig of its own.
Rig& sharedRig(const Route& route, const SettingValues& settings = {});
void destroySharedRigs();
GpuSpec specFor(const Route& route, const SettingValues& settings = {});

// On a mismatch, these print both pictures and save them as a PNG.
testing::Matcher<Picture> Is(const Picture& expected);
testing::Matcher<Picture> ShowsArt(const std::vector<std::string>& rows);

// The rows are stretched to the size of the target.
template <typename... Rows>
testing::Matcher<Picture> Shows(const Rows&... rows) {
  return ShowsArt({rows...});
}

// For anything else that the device has written: a depth, a counter, a query.
#define EXPECT_DRAWN(value, matcher)  \
  do {                                \
    if (!thisRun().withPixels) break; \
    EXPECT_THAT(value, matcher);      \
  } while (false)

// For a 64x64 target.
inline testing::Matcher<Picture> ShowsOnly(char ink, const VkRect2D& area) { return Is(Picture().fill(ink, area)); }

// The IDs of all the messages so far, in order and without "rectify-". An info has "info " before it, and the one
// that says that the layer is active is left out. Not checked in a run without the layer.
void expectHeard(const Gpu& gpu, const std::vector<std::string>& ids);

inline bool callsSetters(const Route& route) { return route.setters != Setters::Static; }
// Its state is the primary's own.
inline bool setsStateInThePrimary(const Route& route) { return callsSetters(route) && !route.secondaries; }

inline void requireHooks(const Route& route, const std::string& purpose) {
  require(route.setters != Setters::Value, "hooks, " + purpose);
}

// The suite pins each setting in the environment. Empty, these keys are left to the preset.
inline SettingValues leftToThePreset(SettingValues settings) {
  for (const char* key : {"scissor_test", "flip_y", "half_pixel", "state_scope", "target_reset", "depth_clamp"}) {
    settings.try_emplace(key, "");
  }
  return settings;
}

inline const SettingValues kWithInfo{{"log_level", "info"}};

inline constexpr VkViewport kWhole = viewport(0, 0, 64, 64);
inline constexpr VkViewport kLeft = viewport(0, 0, 32, 64);
inline constexpr VkViewport kRight = viewport(32, 0, 32, 64);
inline constexpr VkViewport kMiddle = viewport(16, 16, 32, 32);
inline constexpr VkRect2D kAll = rect(0, 0, 64, 64);
inline constexpr VkRect2D kCorner = rect(0, 0, 16, 16);
inline constexpr VkRect2D kTopHalf = rect(0, 0, 64, 32);
inline constexpr VkRect2D kBottomHalf = rect(0, 32, 64, 32);
inline constexpr VkRect2D kCentre = rect(16, 16, 32, 32);
// The top left of clip space, which shows the size and direction of a viewport where a full draw would not.
inline const DrawSpec kQuarter{.shape = {-1, -1, 0, 0}};

// A test that runs on several routes.
class RouteTest : public testing::TestWithParam<Route> {
 protected:
  static Scene sceneWith(const SettingValues& settings = {}, const TargetSpec& target = {}) {
    return {sharedRig(GetParam(), settings), GetParam(), target};
  }
};

std::vector<Route> routesWhere(const std::function<bool(const Route&)>& condition);
std::vector<Route> routesNamed(const std::vector<std::string>& names);

#define RECTIFY_RUN_ON(suite, routes) \
  INSTANTIATE_TEST_SUITE_P(, suite, testing::ValuesIn(routes), testing::PrintToStringParamName())

}  // namespace rectify::test
