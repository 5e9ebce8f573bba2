#pragma once

namespace rectify {

inline constexpr const char* kLayerName = "VK_LAYER_RECTIFY_viewport_scissor";
inline constexpr const char* kDescription = RECTIFY_DESCRIPTION;
inline constexpr const char* kVersion = RECTIFY_VERSION_STRING;

inline constexpr const char* kEnableVariable = "ENABLE_RECTIFY";
inline constexpr const char* kDisableVariable = "DISABLE_RECTIFY";
// Private to the launcher's --fail-on-findings: a file to which the layer appends the ID of each finding, and that of
// the Active message for each device.
inline constexpr const char* kFindingsMarkerVariable = "RECTIFY_FINDINGS_MARKER";

}  // namespace rectify
