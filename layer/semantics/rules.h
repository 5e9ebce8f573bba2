#pragma once

#include "semantics/check.h"
#include "semantics/unchanged.h"

namespace rectify {

// What the device accepts. The defaults are the least that Vulkan guarantees with multiViewport and maintenance1.
struct Limits {
  // The most that a pipeline gets. With max_viewports, the last is one that no call can set.
  uint32_t slots = kSlotCount;
  RectifyLimits viewports{4096, 4096, -8192, 8191, VK_TRUE, VK_TRUE};
  // Vulkan 1.0 takes a negative height only with VK_KHR_maintenance1, which the layer enables when enforcing.
  bool negativeHeightNeedsLayer = false;
  bool unrestrictedDepth = false;
};

constexpr Options withDialect(Options options, const Dialect& dialect) {
  options.scissorTest = dialect.scissorTest;
  options.partialUpdates = dialect.partialUpdates;
  options.flipY = dialect.flipY;
  options.halfPixel = dialect.halfPixel;
  return options;
}

// Everything the rules read that is fixed for one dialect on one device.
struct Rules {
  Rules(const Profile& chosenProfile, const Options& chosenOptions, const Limits& deviceLimits)
      : profile(chosenProfile),
        options(chosenOptions),
        dialect{profile.id(), options.scissorTest, options.partialUpdates, options.flipY, options.halfPixel},
        limits(deviceLimits),
        unchangedViewports(*this) {
    profile.slots = std::min(profile.slots, options.maxViewports);
    if (options.secondaries == Secondaries::Inline) profile.inheritance = Inheritance::InAndOut;
  }

  static Rules ofPlainVulkan(const Limits& limits, uint32_t maxViewports) {
    Options options = optionsOf(Preset::None, kPlainVulkan);
    options.maxViewports = maxViewports;
    return {kPlainVulkan, options, limits};
  }

  // NOLINTNEXTLINE(google-explicit-constructor): a view of itself, as a string has.
  operator SlotRules() const { return {profile, dialect, limits.viewports}; }
  bool resets(TargetReset when) const { return profile.passEndResets && options.targetReset == when; }

  Profile profile;
  Options options;
  Dialect dialect;
  Limits limits;
  UnchangedViewports unchangedViewports;
};

inline std::optional<MessageId> faultOf(const Rules& rules, const VkViewport& viewport) {
  return faultOf(rules.profile, rules.limits.unrestrictedDepth, viewport);
}

template <typename T>
RECTIFY_ALWAYS_INLINE std::optional<Finding> faultOfCall(const Rules& rules, uint32_t first, uint32_t count,
                                                         const T* values) {
  return faultOfCall(rules.profile, rules.limits.unrestrictedDepth, first, count, values);
}

// For a good call that names slots which the profile or the device lacks.
inline std::optional<MessageId> surplusOfCall(const Rules& rules, uint32_t first, uint32_t count) {
  if (hasSurplus(rules.profile.slots, first, count))
    return rules.profile.slots == rules.options.maxViewports ? MessageId::OverMaxViewports : MessageId::OneSlotProfile;
  if (hasSurplus(rules.limits.slots, first, count)) return MessageId::OneSlotDevice;
  return std::nullopt;
}

// The state that a secondary starts with in the profile's own API. `rules` are the device's.
inline SlotState stateAtStartOfSecondary(const Rules& rules, SlotState ofPrimary) {
  if (rules.profile.inheritance == Inheritance::None) ofPrimary.start(rules.dialect);
  return ofPrimary;
}

}  // namespace rectify
