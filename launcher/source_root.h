#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "launcher/paths.h"

namespace rectify::launcher {

// The folder of the program's sources: what SARIF's paths are relative to, and what the page may quote.
class SourceRoot {
 public:
  // An empty `folder` is the working directory, and then the page may quote any file of this run.
  SourceRoot(const std::string& folder, Origin origin);

  // Absolute, with forward slashes.
  const std::string& folder() const { return folder_; }

  // None for a file that is outside.
  const std::optional<std::string>& relativePathOf(const std::string& file);

  // Empty if the file may not or cannot be read.
  const std::vector<std::string>& linesOf(const std::string& file);

 private:
  std::optional<std::string> findRelativePath(const std::string& path) const;
  std::optional<std::string> realPathInside(const std::string& relative) const;

  std::string folder_;
  std::optional<std::string> realFolder_;
  bool confines_;
  std::map<std::string, std::optional<std::string>> relativePaths_;
  std::map<std::string, std::vector<std::string>> lines_;
};

}  // namespace rectify::launcher
