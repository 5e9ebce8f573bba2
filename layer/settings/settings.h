#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/message_id.h"
#include "semantics/rules.h"

namespace rectify {

enum class Key : uint8_t {
  Profile,
  Preset,
  ScissorTest,
  PartialUpdates,
  FlipY,
  HalfPixel,
  StateScope,
  TargetReset,
  DepthClamp,
  Secondaries,
  MaxViewports,
  Locked,
  // From here on they belong to an instance, and a device cannot have its own.
  Mode,
  LogLevel,
  LogFile,
  ReportFile,
  Mute
};
inline constexpr size_t kKeyCount = static_cast<size_t>(Key::Mute) + 1;

struct SettingKind {
  std::string_view key;
  // Empty for a file name or a list.
  std::span<const std::string_view> choices;
  std::string_view defaultValue;

  // Then the choices are consecutive.
  bool isNumber() const { return !choices.empty() && choices.front() == "1"; }
};

// Indexed by Key. The parser reads it, and tests hold the manifest and the docs to it.
std::span<const SettingKind, kKeyCount> settingKinds();

// One key and value as a user wrote them.
struct Assignment {
  std::string key;
  std::string value;
  std::string source;
  bool isFromProgram = false;
};

// Whether it makes Rectify open a file.
bool namesFile(const Assignment& assignment);

struct SettingProblem {
  MessageId id;
  std::string detail;
};

// The function that a program gives for its messages.
struct MessageCallback {
  PFN_vkDebugUtilsMessengerCallbackEXT function = nullptr;
  void* userData = nullptr;
};

class Settings {
 public:
  Settings();

  // The first source that names a key decides it, by its last assignment. If that value is bad, the default holds.
  void assignFromOneSource(std::span<const Assignment> assignments);
  void assign(const Assignment& assignment) { assignFromOneSource({&assignment, 1}); }
  // What a device starts from: no problems, and only what the environment or the file said is decided.
  Settings forDevice() const;
  // With locked = on, puts the program's own values, or the defaults, in place of those from outside.
  void applyLock();
  bool isLocked() const { return value(Key::Locked) == "on"; }
  // For a value that turns out not to be usable. The default then holds.
  void refuse(Key key, std::string_view reason);
  // Leaves no problem to say, and no file to write.
  void forgetOutputs();
  void addProblem(MessageId id, std::string detail);

  const std::string& value(Key key) const { return entries_[static_cast<size_t>(key)].value; }
  const std::string& source(Key key) const { return entries_[static_cast<size_t>(key)].source; }
  size_t choiceIndex(Key key) const;
  const Profile& profile() const { return kProfiles[choiceIndex(Key::Profile)]; }
  Options options() const;
  // Those that a lock would give.
  Options optionsOfProgram() const;
  const std::vector<SettingProblem>& problems() const { return problems_; }

  // Why a run may not be checked by the rules that its user asked for. Empty if it is.
  std::string whyNotAsAsked() const;

  // Whether any source had one of the layer's keys, right or wrong.
  bool wereAddressed() const;

  // As in: profile = d3d9 (VK_RECTIFY_PROFILE)
  std::string describe(Key key) const;

  MessageCallback callback;

 private:
  struct Entry {
    std::string value;
    std::string source = "default";
    bool decided = false;
    bool isFromProgram = false;
    // A source gave it a good value. Otherwise it follows the preset.
    bool isGiven = false;
  };

  void followPreset();
  void overwrite(const Assignment& assignment, std::array<Entry, kKeyCount>& entries);

  std::array<Entry, kKeyCount> entries_;
  // As they would be if the program were the only source.
  std::array<Entry, kKeyCount> ofProgram_;
  std::vector<SettingProblem> problems_;
  bool isForDevice_ = false;
  bool lockRefusedReportMode_ = false;
  bool fileWasRefused_ = false;
};

}  // namespace rectify
