#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

// Paths as reports give them, which may be those of another system.
namespace rectify::launcher {

// Whose word a path is. A saved report may come from anyone.
enum class Origin : uint8_t { ThisRun, SavedReport };

// MinGW's std::filesystem takes plain text in the C locale, and not as UTF-8.
inline std::filesystem::path pathOfText(const std::string& text) { return std::u8string(text.begin(), text.end()); }
inline std::string textOfPath(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

bool isAbsolutePath(std::string_view path);
std::string fileNameOf(std::string_view path);

// With forward slashes, and without "." and "..", as far as that goes by the text.
std::string tidyPath(std::string_view path);

// Wine's drive Z: is the root of a Linux system.
std::string localPathOf(const std::string& path);

// Windows would contact a server, and log in to it, merely to look for such a file.
bool mayBeOnAServer(std::string_view path);

}  // namespace rectify::launcher
