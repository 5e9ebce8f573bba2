#pragma once

#include "semantics/rules.h"

namespace rectify {

// In the order of the setting's choices, and of RectifyPreset.
enum class Preset : uint8_t { None, Port, Translator };

// The defaults of the other settings: the tables of docs/porting.md.
constexpr Options optionsOf(Preset preset, const Profile& profile) {
  Options options;
  if (preset == Preset::None) return options;
  const bool isDirect3D9 = profile.api() == "d3d9";
  // The two APIs that have a switch are also those whose state belongs to a device or its immediate context.
  if (profile.hasScissorSwitch) options.stateScope = StateScope::Device;
  options.depthClamp = profile.clampsDepth;
  options.halfPixel = isDirect3D9;
  if (isDirect3D9) options.targetReset = preset == Preset::Port ? TargetReset::NewTarget : TargetReset::ApiOnly;
  if (preset == Preset::Port) return options;
  options.flipY = true;
  if (profile.hasScissorSwitch) options.scissorTest = ScissorTest::Off;
  return options;
}

}  // namespace rectify
