#pragma once

#include <gmock/gmock.h>
#include <rectify/state.h>

#include "messages/describe.h"
#include "semantics/box.h"

namespace rectify {

inline constexpr VkViewport kSmall{1, 2, 8, 4, 0, 1};
inline constexpr RectifyTarget kTarget{{8, 4}, {{0, 0}, {8, 4}}};
inline constexpr RectifyLimits kLimits{4096, 4096, -8192, 8191, VK_TRUE, VK_TRUE};

inline RectifyState newState(RectifyProfile profile, RectifyPreset preset = RECTIFY_PRESET_NONE) {
  const RectifyStateInfo info = rectifyPresetInfo(profile, preset);
  RectifyState state;
  EXPECT_TRUE(rectifyStateInit(&state, &info).taken);
  return state;
}

inline std::string said(RectifyOutcome outcome) {
  return (outcome.taken != VK_FALSE ? "taken" : "refused") +
         (outcome.messageId != nullptr ? std::string(" ") + outcome.messageId : "");
}

inline std::string firstViewportOf(const RectifyState& state) {
  VkViewport viewport{};
  uint32_t count = 1;
  rectifyStateGetViewports(&state, &count, &viewport);
  return describe(viewport);
}

}  // namespace rectify
