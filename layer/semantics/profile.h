#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace rectify {

inline constexpr uint32_t kSlotCount = 16;

enum class ReversedDepth : uint8_t { Kept, Rejected, Widened };

// One API's column of the table in docs/rules.md. The defaults are Direct3D 12.
struct Profile {
  std::string_view name;
  uint32_t slots = kSlotCount;
  bool defaultsToWholeTarget = false;
  bool hasScissorSwitch = false;
  bool missingViewportUsesSlotZero = false;
  bool oneScissorServesAll = false;
  bool passEndResets = false;
  bool clearsAreClipped = false;
  ReversedDepth reversedDepth = ReversedDepth::Kept;
  bool wholePixelViewports = false;
  bool warnsOfScissorPastTarget = false;
};

// In the order of RectifyProfile in <rectify/rectify.h>.
inline constexpr std::array kProfiles{
    Profile{.name = "d3d12"},
    Profile{.name = "d3d11", .hasScissorSwitch = true, .reversedDepth = ReversedDepth::Rejected},
    Profile{.name = "d3d11_fl9",
            .slots = 1,
            .hasScissorSwitch = true,
            .missingViewportUsesSlotZero = true,
            .reversedDepth = ReversedDepth::Rejected,
            .wholePixelViewports = true},
    Profile{.name = "d3d9",
            .slots = 1,
            .defaultsToWholeTarget = true,
            .hasScissorSwitch = true,
            .missingViewportUsesSlotZero = true,
            .passEndResets = true,
            .clearsAreClipped = true,
            .reversedDepth = ReversedDepth::Widened},
    Profile{.name = "metal",
            .defaultsToWholeTarget = true,
            .missingViewportUsesSlotZero = true,
            .oneScissorServesAll = true,
            .passEndResets = true,
            .warnsOfScissorPastTarget = true},
};

}  // namespace rectify
