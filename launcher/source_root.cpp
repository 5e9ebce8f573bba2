#include "launcher/source_root.h"

#include <sstream>

#include "launcher/system/system.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

constexpr size_t kLargestSource = size_t{1} << 24U;
constexpr size_t kLongestPath = 4096;

// Both are tidy. In a path with a drive, case does not count.
std::optional<std::string> pathWithin(std::string folder, const std::string& path, bool ignoresCase) {
  if (!folder.ends_with('/')) folder += '/';
  const bool isWithin = ignoresCase ? lowerCase(path).starts_with(lowerCase(folder)) : path.starts_with(folder);
  return isWithin ? std::optional(path.substr(folder.size())) : std::nullopt;
}

std::optional<std::string> tidyRealPath(const std::string& path) {
  std::optional<std::string> real = os::realPath(path);
  // Elsewhere a backslash may be part of a name.
  return real && os::kIsWindows ? tidyPath(*real) : real;
}

}  // namespace

SourceRoot::SourceRoot(const std::string& folder, Origin origin)
    : folder_(tidyPath(isAbsolutePath(folder) ? localPathOf(folder)
                                              : platform::absolutePath(folder.empty() ? "." : folder))),
      realFolder_(tidyRealPath(folder.empty() ? "." : localPathOf(folder))),
      confines_(origin == Origin::SavedReport || !folder.empty()) {}

// Links are followed first, since one inside may lead outside.
std::optional<std::string> SourceRoot::realPathInside(const std::string& relative) const {
  const std::optional<std::string> real = realFolder_ ? tidyRealPath(*realFolder_ + '/' + relative) : std::nullopt;
  const bool isInside =
      real && pathWithin(*realFolder_, *real, false) && platform::kindOfFile(*real) == platform::FileKind::Regular;
  return isInside ? real : std::nullopt;
}

std::optional<std::string> SourceRoot::findRelativePath(const std::string& path) const {
  if (path.empty() || path.size() > kLongestPath || path.find('\0') != std::string::npos) return std::nullopt;
  const bool isAbsolute = isAbsolutePath(path);
  if (!isAbsolute && !(path + '/').starts_with("../")) return path;
  const bool isHere = isAbsolute && !mayBeOnAServer(path) && platform::kindOfFile(path) != platform::FileKind::Missing;
  const std::string real = isHere ? tidyRealPath(path).value_or(path) : path;
  for (const std::string& root : {folder_, realFolder_.value_or(folder_)}) {
    for (const std::string* candidate : {&path, &real}) {
      auto relative = pathWithin(root, *candidate, !root.starts_with('/'));
      if (relative && !relative->starts_with("../")) return relative;
    }
  }
  if (isHere || (isAbsolute && !confines_)) return std::nullopt;
  // It was built in another place. The longest end of its path that names a file here is taken to be the same file.
  for (size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1)) {
    std::string end = path.substr(slash + 1);
    if (!end.starts_with("../") && !end.starts_with('/') && realPathInside(end)) return end;
  }
  return std::nullopt;
}

const std::optional<std::string>& SourceRoot::relativePathOf(const std::string& file) {
  const auto [known, isNew] = relativePaths_.try_emplace(file);
  if (isNew) known->second = findRelativePath(tidyPath(localPathOf(file)));
  return known->second;
}

const std::vector<std::string>& SourceRoot::linesOf(const std::string& file) {
  std::optional<std::string> path = localPathOf(file);
  if (confines_) {
    const std::optional<std::string>& relative = relativePathOf(file);
    path = relative ? realPathInside(*relative) : std::nullopt;
  }
  const auto [known, isNew] = lines_.try_emplace(path.value_or(""));
  if (!isNew || !path) return known->second;
  std::istringstream text(decodeText(platform::readFile(*path, kLargestSource).value_or("")));
  for (std::string line; std::getline(text, line);) known->second.push_back(line);
  return known->second;
}

}  // namespace rectify::launcher
