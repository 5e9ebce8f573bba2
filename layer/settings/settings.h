#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/message_id.h"

namespace rectify {

enum class Key : uint8_t {
  Profile,
  ScissorTest,
  PartialUpdates,
  FlipY,
  HalfPixel,
  Mode,
  LogLevel,
  LogFile,
  ReportFile
};
inline constexpr size_t kKeyCount = static_cast<size_t>(Key::ReportFile) + 1;

struct SettingKind {
  std::string_view key;
  // Empty for a file name.
  std::span<const std::string_view> choices;
  std::string_view defaultValue;
};

// Indexed by Key. The parser reads it, and tests hold the manifest and the docs to it.
std::span<const SettingKind, kKeyCount> settingKinds();

// One key and value as a user wrote them.
struct Assignment {
  std::string key;
  std::string value;
  std::string source;
};

struct SettingProblem {
  MessageId id;
  std::string detail;
};

class Settings {
 public:
  Settings();

  // The first source that names a key decides it, by its last assignment. If that value is bad, the default holds.
  void assignFromOneSource(std::span<const Assignment> assignments);
  void assign(const Assignment& assignment) { assignFromOneSource({&assignment, 1}); }
  void addProblem(MessageId id, std::string detail);

  const std::string& value(Key key) const { return entries_[static_cast<size_t>(key)].value; }
  size_t choiceIndex(Key key) const;
  const std::vector<SettingProblem>& problems() const { return problems_; }

  // As in: profile = d3d9 (VK_RECTIFY_PROFILE)
  std::string describe(Key key) const;

 private:
  struct Entry {
    std::string value;
    std::string source = "default";
    bool decided = false;
  };

  void overwrite(const Assignment& assignment, std::array<Entry, kKeyCount>& entries);

  std::array<Entry, kKeyCount> entries_;
  std::vector<SettingProblem> problems_;
};

}  // namespace rectify
