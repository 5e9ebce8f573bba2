#pragma once

#include <rectify/rectify.h>

#include <array>
#include <string_view>

#include "semantics/slot_mask.h"

namespace rectify {

enum class ReversedDepth : uint8_t { Kept, Rejected, Widened };

// What a draw is cut to (R5): the viewport's floored edges, or the least whole pixels that hold it.
enum class ViewportBox : uint8_t { Floored, Enclosing };

// With secondaries = replay: whether a secondary starts with its primary's state, and whether what it sets stays.
enum class Inheritance : uint8_t { None, In, InAndOut };

// One API's column of the table in docs/rules.md. The defaults are Direct3D 12's.
struct Profile {
  // Also its place in kProfiles.
  uint8_t number = 0;
  // cmake/Profiles.cmake copies these three from each `Profile row{...}` into the manifest and the man page.
  std::string_view name;
  const char* label = "";
  const char* summary = "";
  uint32_t slots = kSlotCount;
  // The range of a viewport's edges (R8).
  float lowestEdge = -32768;
  float highestEdge = 32767;
  bool isPlainVulkan = false;
  bool defaultsToWholeTarget = false;
  bool hasScissorSwitch = false;
  bool missingViewportUsesSlotZero = false;
  bool oneScissorServesAll = false;
  bool passEndResets = false;
  // Otherwise a pass without colour has no target, as there SetDepthStencilSurface resets nothing.
  bool depthIsTarget = true;
  bool clearsAreClipped = false;
  bool wholePixelViewports = false;
  bool warnsOfScissorPastTarget = false;
  // The API clamps every fragment's depth to the viewport's range. The layer does so only with depth_clamp.
  bool clampsDepth = true;
  // Its pixel centres are at whole numbers, so the presets turn half_pixel on.
  bool needsHalfPixel = false;
  // With RECTIFY_STATE_DIRECT3D_CALLS_BIT: the flag itself, and what it changes.
  bool takesDirect3DCalls = false;
  bool refusesNegativeHeight = false;
  bool ignoresInvertedScissors = false;
  bool takesInfiniteDepths = false;
  ReversedDepth reversedDepth = ReversedDepth::Kept;
  ViewportBox box = ViewportBox::Floored;
  Inheritance inheritance = Inheritance::None;

  // What a RectifyState stores for it.
  constexpr uint8_t id() const { return static_cast<uint8_t>(number | (takesDirect3DCalls ? 0x40 : 0)); }
  // Without the feature level.
  constexpr std::string_view api() const { return {name.data(), std::min(name.find('_'), name.size())}; }
};

constexpr Profile direct3D12() {
  Profile row{RECTIFY_PROFILE_D3D12, "d3d12", "Direct3D 12", "16 slots, and unset slots are disabled."};
  row.inheritance = Inheritance::InAndOut;
  return row;
}

constexpr Profile withDirect3D11Rules(Profile row) {
  row.hasScissorSwitch = true;
  row.reversedDepth = ReversedDepth::Rejected;
  return row;
}

constexpr Profile direct3D11() {
  const Profile row{RECTIFY_PROFILE_D3D11, "d3d11", "Direct3D 11", "16 slots and a scissor switch."};
  return withDirect3D11Rules(row);
}

constexpr Profile featureLevel9() {
  Profile row{RECTIFY_PROFILE_D3D11_FL9, "d3d11_fl9", "Direct3D 11, feature level 9", "One whole-pixel slot."};
  row.slots = 1;
  row.missingViewportUsesSlotZero = row.wholePixelViewports = true;
  return withDirect3D11Rules(row);
}

constexpr Profile direct3D9() {
  Profile row{RECTIFY_PROFILE_D3D9, "d3d9", "Direct3D 9", "One slot, reset by each pass, and clipped clears."};
  row.slots = 1;
  row.defaultsToWholeTarget = row.missingViewportUsesSlotZero = row.passEndResets = true;
  row.hasScissorSwitch = row.clearsAreClipped = row.needsHalfPixel = true;
  row.depthIsTarget = row.clampsDepth = false;
  row.reversedDepth = ReversedDepth::Widened;
  row.inheritance = Inheritance::In;
  return row;
}

constexpr Profile metal() {
  Profile row{RECTIFY_PROFILE_METAL, "metal", "Metal", "16 slots, reset by each pass."};
  row.defaultsToWholeTarget = row.missingViewportUsesSlotZero = row.passEndResets = true;
  row.oneScissorServesAll = row.warnsOfScissorPastTarget = true;
  row.clampsDepth = false;
  row.inheritance = Inheritance::In;
  return row;
}

constexpr Profile featureLevel10() {
  Profile row{RECTIFY_PROFILE_D3D11_FL10, "d3d11_fl10", "Direct3D 11, feature level 10", "No floored box."};
  row.box = ViewportBox::Enclosing;
  row.lowestEdge = -16384;
  row.highestEdge = 16383;
  return withDirect3D11Rules(row);
}

inline constexpr std::array<Profile, 6> kProfiles{direct3D12(), direct3D11(), featureLevel9(),
                                                  direct3D9(),  metal(),      featureLevel10()};

// Between cmdBeginPlainVulkan and cmdEndPlainVulkan. Vulkan leaves an unset slot undefined, and the whole target is the
// kindest reading of that. Its box only says what a draw can touch: nothing is cut to it.
inline constexpr Profile kPlainVulkan = [] {
  Profile vulkan{RECTIFY_PROFILE_VULKAN, "vulkan"};
  vulkan.isPlainVulkan = vulkan.defaultsToWholeTarget = true;
  vulkan.clampsDepth = false;
  vulkan.box = ViewportBox::Enclosing;
  return vulkan;
}();

// The table "A game's calls" of docs/rules.md.
constexpr Profile withDirect3DCalls(Profile profile) {
  profile.takesDirect3DCalls = true;
  if (profile.api() == "d3d11") {
    profile.refusesNegativeHeight = profile.ignoresInvertedScissors = true;
    profile.lowestEdge = direct3D11().lowestEdge;
    profile.highestEdge = direct3D11().highestEdge;
  } else if (profile.api() == "d3d9") {
    profile.takesInfiniteDepths = true;
    // As far as two DWORDs add up to.
    profile.highestEdge = 0x1p33F;
  }
  return profile;
}

inline constexpr auto kDirect3DCallProfiles = [] {
  auto profiles = kProfiles;
  for (Profile& profile : profiles) profile = withDirect3DCalls(profile);
  return profiles;
}();

// By Profile::id(). Null for a byte that is none.
inline constexpr auto kProfilesById = [] {
  std::array<const Profile*, 256> profiles{};
  for (const Profile& profile : kProfiles) profiles[profile.id()] = &profile;
  for (const Profile& profile : kDirect3DCallProfiles) profiles[profile.id()] = &profile;
  profiles[kPlainVulkan.id()] = &kPlainVulkan;
  return profiles;
}();

}  // namespace rectify
