#pragma once

namespace rectify {

inline constexpr const char* kLayerName = "VK_LAYER_RECTIFY_viewport_scissor";
inline constexpr const char* kDescription = RECTIFY_DESCRIPTION;
inline constexpr const char* kVersion = RECTIFY_VERSION_STRING;

inline constexpr const char* kEnableVariable = "ENABLE_RECTIFY";
inline constexpr const char* kDisableVariable = "DISABLE_RECTIFY";
// Private to the launcher: its process ID, and the descriptor, device, inode and path of the file in which it gathers
// findings, with a colon between each two. Windows has only the path, and zeros for the rest.
inline constexpr const char* kChannelVariable = "RECTIFY_CHANNEL";

}  // namespace rectify
