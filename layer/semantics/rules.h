#pragma once

#include <cstdint>

#include "semantics/plain_viewports.h"
#include "semantics/profile.h"

namespace rectify {

enum class ScissorTest : uint8_t { Auto, On, Off };

// These are in the order of their settings' choices.
enum class PartialUpdates : uint8_t { Replace, Merge, Keep };
enum class StateScope : uint8_t { CommandBuffer, Device };
enum class TargetReset : uint8_t { EveryPass, NewTarget, ApiOnly };
enum class Secondaries : uint8_t { Direct, Replay, Inline };

struct Options {
  ScissorTest scissorTest = ScissorTest::Auto;
  PartialUpdates partialUpdates = PartialUpdates::Replace;
  bool flipY = false;
  bool halfPixel = false;
  StateScope stateScope = StateScope::CommandBuffer;
  TargetReset targetReset = TargetReset::EveryPass;
  bool depthClamp = false;
  Secondaries secondaries = Secondaries::Direct;
  uint32_t maxViewports = kSlotCount;

  bool replaysSecondaries() const { return secondaries != Secondaries::Direct; }
};

// The rules that one context may choose for itself, by putting its RectifyState into a command buffer.
struct Dialect {
  uint8_t profile = 0;
  ScissorTest scissorTest = ScissorTest::Auto;
  PartialUpdates partialUpdates = PartialUpdates::Replace;
  bool flipY = false;
  bool halfPixel = false;

  bool operator==(const Dialect&) const = default;
};

constexpr Options withDialect(Options options, const Dialect& dialect) {
  options.scissorTest = dialect.scissorTest;
  options.partialUpdates = dialect.partialUpdates;
  options.flipY = dialect.flipY;
  options.halfPixel = dialect.halfPixel;
  return options;
}

// What the device accepts. The defaults are the least that Vulkan guarantees with multiViewport and maintenance1.
struct Limits {
  // The most that a pipeline gets. With max_viewports, the last is one that no call can set.
  uint32_t slots = kSlotCount;
  float maxWidth = 4096;
  float maxHeight = 4096;
  float lowestEdge = -8192;
  float highestEdge = 8191;
  bool negativeHeight = true;
  // Vulkan 1.0 takes one only with VK_KHR_maintenance1. This says that it is the layer, when enforcing, that enables
  // it.
  bool negativeHeightNeedsLayer = false;
  bool unrestrictedDepth = false;
  bool keepsFractions = true;
};

// Those of the limits that do not depend on what is enabled.
constexpr Limits limitsOf(const VkPhysicalDeviceProperties& device) {
  return {
      .maxWidth = static_cast<float>(device.limits.maxViewportDimensions[0]),
      .maxHeight = static_cast<float>(device.limits.maxViewportDimensions[1]),
      .lowestEdge = device.limits.viewportBoundsRange[0],
      .highestEdge = device.limits.viewportBoundsRange[1],
      // lavapipe and SwiftShader say 0, and draw fractions exactly.
      .keepsFractions = device.limits.viewportSubPixelBits != 0 || device.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU};
}

// Everything the rules read that is fixed for one dialect on one device.
struct Rules {
  Rules(const Profile& chosenProfile, const Options& chosenOptions, const Limits& deviceLimits)
      : profile(chosenProfile), options(chosenOptions), limits(deviceLimits) {
    profile.slots = std::min(profile.slots, options.maxViewports);
    if (options.secondaries == Secondaries::Inline) profile.inheritance = Inheritance::InAndOut;
    // Halves, because an origin and a size add up to an edge.
    largestField = std::min(
        {limits.maxWidth, limits.maxHeight, limits.highestEdge / 2, -limits.lowestEdge / 2, profile.edgeRange / 2});
    leastFields = Floats{-largestField, -largestField, 0, limits.negativeHeight ? -largestField : 0};
    if (limits.negativeHeight)
      plainViewports = PlainViewports(profile, largestField, options.halfPixel, limits.keepsFractions);
  }

  static Rules ofPlainVulkan(const Limits& limits, uint32_t maxViewports) {
    return {kPlainVulkan, {.partialUpdates = PartialUpdates::Keep, .maxViewports = maxViewports}, limits};
  }

  Dialect dialect() const {
    return {profile.number, options.scissorTest, options.partialUpdates, options.flipY, options.halfPixel};
  }
  bool arePlainVulkan() const { return profile.box == ViewportBox::None; }
  bool resets(TargetReset when) const { return profile.passEndResets && options.targetReset == when; }

  Profile profile;
  Options options;
  Limits limits;
  // A viewport whose x, y, width and height lie between these two is within the limits.
  float largestField = 0;
  Floats leastFields{};
  PlainViewports plainViewports;
};

}  // namespace rectify
