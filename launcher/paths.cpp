#include "launcher/paths.h"

#include <algorithm>
#include <vector>

#include "launcher/system/system.h"

namespace rectify::launcher {
namespace {

bool isSeparator(char c) { return c == '/' || c == '\\'; }
bool hasDrive(std::string_view path) { return path.size() > 2 && path[1] == ':' && isSeparator(path[2]); }

}  // namespace

bool isAbsolutePath(std::string_view path) { return hasDrive(path) || (!path.empty() && isSeparator(path[0])); }

std::string fileNameOf(std::string_view path) { return std::string(path.substr(path.find_last_of("/\\") + 1)); }

std::string tidyPath(std::string_view path) {
  const size_t rootSize = hasDrive(path) ? 3 : std::min(path.find_first_not_of("/\\"), path.size());
  std::string tidy(path.substr(0, rootSize));
  std::ranges::replace(tidy, '\\', '/');
  std::vector<std::string_view> parts;
  for (size_t start = rootSize, end = 0; start < path.size(); start = end + 1) {
    end = std::min(path.find_first_of("/\\", start), path.size());
    const std::string_view part = path.substr(start, end - start);
    if (part == ".." && !parts.empty() && parts.back() != "..") {
      parts.pop_back();
    } else if (!part.empty() && part != ".") {
      parts.push_back(part);
    }
  }
  for (const std::string_view& part : parts) tidy.append(&part == parts.data() ? "" : "/").append(part);
  return tidy;
}

std::string localPathOf(const std::string& path) {
  const bool isOfWine = !os::kIsWindows && hasDrive(path) && (path[0] == 'Z' || path[0] == 'z');
  return isOfWine ? tidyPath(path.substr(2)) : path;
}

bool mayBeOnAServer(std::string_view path) {
  return os::kIsWindows && path.size() > 1 && isSeparator(path[0]) && (isSeparator(path[1]) || path[1] == '?');
}

}  // namespace rectify::launcher
