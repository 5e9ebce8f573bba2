#pragma once

#include <optional>
#include <set>
#include <tuple>

#include "launcher/paths.h"
#include "launcher/symbols/file_identity.h"
#include "launcher/symbols/source_call.h"
#include "support/platform.h"

namespace rectify::launcher {

// A module as a frame names it.
struct ModuleName {
  std::string path;
  std::string buildId;
  std::string stamp;

  // Reports before 0.3.0 have neither.
  bool canBeChecked() const { return !buildId.empty() || (!stamp.empty() && stamp != platform::kStampOfReplacedFile); }
  bool operator<(const ModuleName& other) const {
    return std::tie(path, buildId, stamp) < std::tie(other.path, other.buildId, other.stamp);
  }
};

// Finds the files of just that build of a module, and has them read.
class SymbolFinder {
 public:
  // `folders` are searched to any depth. Only a module of this run may lie on a network share.
  SymbolFinder(std::vector<std::string> folders, Origin origin) : folders_(std::move(folders)), origin_(origin) {}

  // Gives the reason for each call that stays without a line.
  std::string lookUp(const ModuleName& module, CallsByOffset& calls);

  // What a user should know about the tools.
  const std::set<std::string>& notes() const { return notes_; }

 private:
  struct KnownFile {
    std::string path;
    FileIdentity identity;
  };

  const std::vector<KnownFile>& filesInFolders();
  std::optional<KnownFile> fileAt(const std::string& recordedPath) const;
  std::string read(const KnownFile& file, CallsByOffset& calls);
  std::optional<std::string> findPdb(const KnownFile& image, const std::string& named);
  std::string readPe(const KnownFile& file, CallsByOffset& calls);
  void note(std::string words);

  std::vector<std::string> folders_;
  Origin origin_;
  std::optional<std::vector<KnownFile>> filesInFolders_;
  std::set<std::string> notes_;
  size_t filesRead_ = 0;
};

}  // namespace rectify::launcher
