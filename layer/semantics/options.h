#pragma once

#include <rectify/state.h>

#include "semantics/profile.h"

namespace rectify {

// These are in the order of their settings' choices.
enum class Preset : uint8_t { None, Port, Translator };
enum class ScissorTest : uint8_t { Auto, On, Off };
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

// The defaults of the other settings: the tables of docs/porting.md.
constexpr Options optionsOf(Preset preset, const Profile& profile) {
  Options options;
  if (profile.isPlainVulkan) options.partialUpdates = PartialUpdates::Keep;
  if (preset == Preset::None || profile.isPlainVulkan) return options;
  // The two APIs that have a switch are also those whose state belongs to a device or its immediate context.
  if (profile.hasScissorSwitch) options.stateScope = StateScope::Device;
  options.depthClamp = profile.clampsDepth;
  options.halfPixel = profile.needsHalfPixel;
  // State that outlives its pass is reset by a change of target.
  if (profile.hasScissorSwitch && profile.passEndResets)
    options.targetReset = preset == Preset::Port ? TargetReset::NewTarget : TargetReset::ApiOnly;
  if (preset == Preset::Port) return options;
  options.flipY = true;
  if (profile.hasScissorSwitch) options.scissorTest = ScissorTest::Off;
  return options;
}

// The profile and the options that one context may choose for itself, by putting its RectifyState into a command
// buffer.
struct Dialect {
  uint8_t profileId = 0;
  ScissorTest scissorTest = ScissorTest::Auto;
  PartialUpdates partialUpdates = PartialUpdates::Replace;
  bool flipY = false;
  bool halfPixel = false;

  const Profile& profile() const { return *kProfilesById[profileId]; }
  bool operator==(const Dialect& other) const { return sameBits(*this, other); }
};

// What the rules for one slot read. A device's Rules give one, and so does a RectifyState.
struct SlotRules {
  const Profile& profile;
  const Dialect& dialect;
  const RectifyLimits& limits;
};

// `negativeHeight` depends on what the device has enabled.
constexpr RectifyLimits viewportLimitsOf(const VkPhysicalDeviceProperties& device, VkBool32 negativeHeight) {
  const VkPhysicalDeviceLimits& limits = device.limits;
  // lavapipe and SwiftShader say 0, and draw fractions exactly.
  const bool keepsFractions = limits.viewportSubPixelBits != 0 || device.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
  return {static_cast<float>(limits.maxViewportDimensions[0]),
          static_cast<float>(limits.maxViewportDimensions[1]),
          limits.viewportBoundsRange[0],
          limits.viewportBoundsRange[1],
          negativeHeight,
          keepsFractions ? VK_TRUE : VK_FALSE};
}

}  // namespace rectify
