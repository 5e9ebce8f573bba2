#pragma once

#include <string_view>

namespace rectify {

inline constexpr const char* kLayerName = "VK_LAYER_RECTIFY_viewport_scissor";
inline constexpr const char* kDescription = RECTIFY_DESCRIPTION;
inline constexpr const char* kVersion = RECTIFY_VERSION_STRING;

inline constexpr const char* kEnableVariable = "ENABLE_RECTIFY";
inline constexpr const char* kDisableVariable = "DISABLE_RECTIFY";
inline constexpr const char* kLoaderPathVariable = "RECTIFY_LOADER_PATH";
// Private to the launcher: its process ID, and the descriptor, device, inode and path of the file in which it gathers
// findings, with a colon between each two. Windows has a handle for the descriptor, and zeros for device and inode.
inline constexpr const char* kChannelVariable = "RECTIFY_CHANNEL";
// On Windows, that file starts with this.
inline constexpr std::string_view kChannelHeader = "Findings for Rectify's launcher\n";

}  // namespace rectify
