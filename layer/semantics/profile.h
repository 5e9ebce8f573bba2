#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace rectify {

inline constexpr uint32_t kSlotCount = 16;

enum class ReversedDepth : uint8_t { Kept, Rejected, Widened };

// What a draw is cut to (R5): the floored edges, the least whole pixels that hold the viewport, or as in Vulkan
// nothing.
enum class ViewportBox : uint8_t { Floored, Enclosing, None };

// With secondaries = replay: whether a secondary starts with its primary's state, and whether what it sets stays.
enum class Inheritance : uint8_t { None, In, InAndOut };

// One API's column of the table in docs/rules.md. The defaults are Direct3D 12.
struct Profile {
  std::string_view name;
  // Its RectifyProfile, and its place in kProfiles.
  uint8_t number = 0;
  uint32_t slots = kSlotCount;
  bool defaultsToWholeTarget = false;
  bool hasScissorSwitch = false;
  bool missingViewportUsesSlotZero = false;
  bool oneScissorServesAll = false;
  bool passEndResets = false;
  // Otherwise a pass without colour has no target, as there SetDepthStencilSurface resets nothing.
  bool depthIsTarget = true;
  bool clearsAreClipped = false;
  ReversedDepth reversedDepth = ReversedDepth::Kept;
  bool wholePixelViewports = false;
  bool warnsOfScissorPastTarget = false;
  ViewportBox box = ViewportBox::Floored;
  // An edge lies in -edgeRange..edgeRange - 1 (R8).
  float edgeRange = 32768;
  // The API clamps every fragment's depth to the viewport's range. The layer does so only with depth_clamp.
  bool clampsDepth = true;
  Inheritance inheritance = Inheritance::None;

  // Without the feature level.
  constexpr std::string_view api() const { return {name.data(), std::min(name.find('_'), name.size())}; }
};

// With a deduced type, GCC 12 would make it writable, and not fold what is read from it.
inline constexpr std::array<Profile, 6> kProfiles{
    Profile{.name = "d3d12", .inheritance = Inheritance::InAndOut},
    Profile{.name = "d3d11", .number = 1, .hasScissorSwitch = true, .reversedDepth = ReversedDepth::Rejected},
    Profile{.name = "d3d11_fl9",
            .number = 2,
            .slots = 1,
            .hasScissorSwitch = true,
            .missingViewportUsesSlotZero = true,
            .reversedDepth = ReversedDepth::Rejected,
            .wholePixelViewports = true},
    Profile{.name = "d3d9",
            .number = 3,
            .slots = 1,
            .defaultsToWholeTarget = true,
            .hasScissorSwitch = true,
            .missingViewportUsesSlotZero = true,
            .passEndResets = true,
            .depthIsTarget = false,
            .clearsAreClipped = true,
            .reversedDepth = ReversedDepth::Widened,
            .clampsDepth = false,
            .inheritance = Inheritance::In},
    Profile{.name = "metal",
            .number = 4,
            .defaultsToWholeTarget = true,
            .missingViewportUsesSlotZero = true,
            .oneScissorServesAll = true,
            .passEndResets = true,
            .warnsOfScissorPastTarget = true,
            .clampsDepth = false,
            .inheritance = Inheritance::In},
    Profile{.name = "d3d11_fl10",
            .number = 5,
            .hasScissorSwitch = true,
            .reversedDepth = ReversedDepth::Rejected,
            .box = ViewportBox::Enclosing,
            .edgeRange = 16384},
};
static_assert(std::ranges::all_of(kProfiles, [](const Profile& row) { return &kProfiles[row.number] == &row; }));

// Between cmdBeginPlainVulkan and cmdEndPlainVulkan. Vulkan leaves an unset slot undefined, and the whole target is the
// kindest reading of that.
inline constexpr Profile kPlainVulkan{
    .name = "vulkan", .defaultsToWholeTarget = true, .box = ViewportBox::None, .clampsDepth = false};

}  // namespace rectify
