#include "settings/settings.h"

#include <algorithm>
#include <optional>

#include "support/text.h"

namespace rectify {
namespace {

using namespace std::string_view_literals;

// A broken file can have a problem on each of thousands of lines.
constexpr size_t kMostProblems = 20;

constexpr auto kProfileNames = [] {
  std::array<std::string_view, kProfiles.size()> names{};
  std::ranges::transform(kProfiles, names.begin(), &Profile::name);
  return names;
}();
constexpr std::array kPresets{"none"sv, "port"sv, "translator"sv};
constexpr std::array kScissorTests{"auto"sv, "on"sv, "off"sv};
constexpr std::array kPartialUpdates{"replace"sv, "merge"sv, "keep"sv};
constexpr std::array kStateScopes{"command_buffer"sv, "device"sv};
constexpr std::array kTargetResets{"every_pass"sv, "new_target"sv, "api_only"sv};
constexpr std::array kSecondaries{"direct"sv, "replay"sv, "inline"sv};
constexpr std::array kCounts{"1"sv, "2"sv,  "3"sv,  "4"sv,  "5"sv,  "6"sv,  "7"sv,  "8"sv,
                             "9"sv, "10"sv, "11"sv, "12"sv, "13"sv, "14"sv, "15"sv, "16"sv};
constexpr std::array kSwitch{"off"sv, "on"sv};
constexpr std::array kModes{"enforce"sv, "report"sv};
constexpr std::array kLogLevels{"off"sv, "error"sv, "warning"sv, "info"sv};

constexpr std::array<SettingKind, kKeyCount> kKinds{{
    {"profile", kProfileNames, "d3d12"},
    {"preset", kPresets, "none"},
    {"scissor_test", kScissorTests, "auto"},
    {"partial_updates", kPartialUpdates, "replace"},
    {"flip_y", kSwitch, "off"},
    {"half_pixel", kSwitch, "off"},
    {"state_scope", kStateScopes, "command_buffer"},
    {"target_reset", kTargetResets, "every_pass"},
    {"depth_clamp", kSwitch, "off"},
    {"secondaries", kSecondaries, "direct"},
    {"max_viewports", kCounts, "16"},
    {"locked", kSwitch, "off"},
    {"mode", kModes, "enforce"},
    {"log_level", kLogLevels, "warning"},
    {"log_file", {}, ""},
    {"report_file", {}, ""},
    {"mute", {}, ""},
}};

std::optional<std::string> canonicalValue(const SettingKind& kind, const std::string& value) {
  std::string lower = lowerCase(value);
  if (kind.key == "mute") return value;
  if (kind.choices.empty()) {
    // Khronos's layers take "stdout" for a log file, but the host's output is not ours to write.
    const bool usable = lower != "stdout" && lower != "/dev/stdout" && value.find('\0') == std::string::npos;
    return usable ? std::optional(value) : std::nullopt;
  }
  if (std::ranges::find(kind.choices, lower) != kind.choices.end()) return lower;
  if (lower == "true" || lower == "yes" || lower == "1") lower = "on";
  if (lower == "false" || lower == "no" || lower == "0") lower = "off";
  return std::ranges::find(kind.choices, lower) != kind.choices.end() ? std::optional(lower) : std::nullopt;
}

std::string validValues(const SettingKind& kind) {
  if (kind.isNumber()) return std::string(kind.choices.front()).append(" to ").append(kind.choices.back());
  std::string list;
  for (const std::string_view choice : kind.choices) appendItem(list, choice);
  return list.empty() ? "a file name other than stdout" : list;
}

}  // namespace

std::span<const SettingKind, kKeyCount> settingKinds() { return kKinds; }

bool namesFile(const Assignment& assignment) {
  const std::string key = lowerCase(assignment.key);
  return key == "report_file" || (key == "log_file" && lowerCase(assignment.value) != "stderr");
}

Settings::Settings() {
  for (size_t i = 0; i < kKeyCount; ++i) entries_[i].value = kKinds[i].defaultValue;
  ofProgram_ = entries_;
}

void Settings::assignFromOneSource(std::span<const Assignment> assignments) {
  std::array<Entry, kKeyCount> assigned = entries_;
  for (const Assignment& assignment : assignments) overwrite(assignment, assigned);
  for (size_t i = 0; i < kKeyCount; ++i) {
    if (!entries_[i].decided) entries_[i] = std::move(assigned[i]);
  }
  followPreset();
}

void Settings::followPreset() {
  const Options preset = optionsOf(static_cast<Preset>(choiceIndex(Key::Preset)), profile());
  const auto follow = [&](Key key, auto choice) {
    const SettingKind& kind = kKinds[static_cast<size_t>(key)];
    Entry& entry = entries_[static_cast<size_t>(key)];
    if (entry.isGiven) return;
    entry.value = kind.choices[static_cast<size_t>(choice)];
    entry.source = entry.value == kind.defaultValue ? "default" : "preset " + value(Key::Preset);
  };
  follow(Key::ScissorTest, preset.scissorTest);
  follow(Key::FlipY, preset.flipY);
  follow(Key::HalfPixel, preset.halfPixel);
  follow(Key::StateScope, preset.stateScope);
  follow(Key::TargetReset, preset.targetReset);
  follow(Key::DepthClamp, preset.depthClamp);
}

void Settings::overwrite(const Assignment& assignment, std::array<Entry, kKeyCount>& entries) {
  const auto* kind = std::ranges::find(kKinds, lowerCase(assignment.key), &SettingKind::key);
  if (kind == kKinds.end()) {
    std::string keys;
    for (const SettingKind& known : kKinds) appendItem(keys, known.key);
    return addProblem(MessageId::SettingUnknown,
                      assignment.source + ": " + excerpt(assignment.key) + "; the keys are " + keys);
  }

  if (isForDevice_ && static_cast<Key>(kind - kKinds.begin()) >= Key::Mode) {
    return addProblem(MessageId::SettingUnknown, assignment.source + ": " + std::string(kind->key) +
                                                     " belongs to the instance; give it in VkInstanceCreateInfo");
  }

  const std::optional<std::string> value = canonicalValue(*kind, assignment.value);
  if (!value) {
    addProblem(MessageId::SettingBadValue, assignment.source + ": " + std::string(kind->key) + " is " +
                                               excerpt(assignment.value) + "; it takes " + validValues(*kind));
  }
  const auto key = static_cast<size_t>(kind - kKinds.begin());
  if (static_cast<Key>(key) == Key::Locked && !assignment.isFromProgram) {
    if (value == "on")
      addProblem(MessageId::SettingBadValue,
                 assignment.source + ": locked takes effect only in the program's own pNext chain");
    return;
  }
  entries[key] = {value.value_or(std::string(kind->defaultValue)), value ? assignment.source : "default", true,
                  assignment.isFromProgram, value.has_value()};
  if (assignment.isFromProgram && !ofProgram_[key].decided) ofProgram_[key] = entries[key];
}

Settings Settings::forDevice() const {
  Settings settings = *this;
  settings.isForDevice_ = true;
  settings.problems_.clear();
  settings.callback = {};
  for (Entry& entry : settings.ofProgram_) entry.decided = false;
  for (Entry& entry : settings.entries_) entry.decided &= !entry.isFromProgram;
  return settings;
}

void Settings::applyLock() {
  if (!isLocked()) return;
  const Settings before = *this;
  const auto isFromOutside = [&](size_t i) { return before.entries_[i].decided && !before.entries_[i].isFromProgram; };
  constexpr size_t kLockedKeys = static_cast<size_t>(Key::Mode) + 1;
  for (size_t i = 0; i < kLockedKeys; ++i) {
    if (isFromOutside(i)) entries_[i] = ofProgram_[i];
  }
  followPreset();
  for (size_t i = 0; i < kLockedKeys; ++i) {
    if (!isFromOutside(i) || !before.entries_[i].isGiven || before.entries_[i].value == entries_[i].value) continue;
    if (static_cast<Key>(i) == Key::Mode) lockRefusedReportMode_ = before.value(Key::Mode) == "report";
    addProblem(MessageId::SettingLocked,
               before.describe(static_cast<Key>(i)) + " is overridden by " + describe(static_cast<Key>(i)));
  }
}

void Settings::refuse(Key key, std::string_view reason) {
  addProblem(MessageId::SettingBadValue, describe(key).append(": ").append(reason));
  entries_[static_cast<size_t>(key)] = {std::string(kKinds[static_cast<size_t>(key)].defaultValue)};
}

void Settings::forgetOutputs() {
  problems_.clear();
  for (const Key key : {Key::LogFile, Key::ReportFile}) entries_[static_cast<size_t>(key)] = {};
}

void Settings::addProblem(MessageId id, std::string detail) {
  fileWasRefused_ |= id == MessageId::SettingsFileRefused;
  if (problems_.size() < kMostProblems) problems_.push_back({id, std::move(detail)});
}

std::string Settings::whyNotAsAsked() const {
  if (lockRefusedReportMode_)
    return "the program sets locked = on, so report mode did not run; check a build without the lock";
  for (size_t i = 0; i <= static_cast<size_t>(Key::Mode); ++i) {
    if (entries_[i].decided && !entries_[i].isGiven)
      return "the setting " + std::string(kKinds[i].key) + " has a bad value, so " + entries_[i].value + " was used";
  }
  return fileWasRefused_ && !isLocked() ? "the settings file could not be read" : "";
}

bool Settings::wereAddressed() const {
  return std::ranges::any_of(entries_, &Entry::decided) ||
         std::ranges::count(problems_, MessageId::SettingUnknown, &SettingProblem::id) != 0;
}

size_t Settings::choiceIndex(Key key) const {
  const auto choices = kKinds[static_cast<size_t>(key)].choices;
  return static_cast<size_t>(std::ranges::find(choices, value(key)) - choices.begin());
}

Options Settings::options() const {
  return {.scissorTest = static_cast<ScissorTest>(choiceIndex(Key::ScissorTest)),
          .partialUpdates = static_cast<PartialUpdates>(choiceIndex(Key::PartialUpdates)),
          .flipY = value(Key::FlipY) == "on",
          .halfPixel = value(Key::HalfPixel) == "on",
          .stateScope = static_cast<StateScope>(choiceIndex(Key::StateScope)),
          .targetReset = static_cast<TargetReset>(choiceIndex(Key::TargetReset)),
          .depthClamp = value(Key::DepthClamp) == "on",
          .secondaries = static_cast<Secondaries>(choiceIndex(Key::Secondaries)),
          .maxViewports = static_cast<uint32_t>(choiceIndex(Key::MaxViewports)) + 1};
}

Options Settings::optionsOfProgram() const {
  Settings own;
  own.entries_ = ofProgram_;
  own.followPreset();
  return own.options();
}

std::string Settings::describe(Key key) const {
  const SettingKind& kind = kKinds[static_cast<size_t>(key)];
  const Entry& entry = entries_[static_cast<size_t>(key)];
  return std::string(kind.key) + " = " + (kind.choices.empty() ? quote(entry.value) : entry.value) + " (" +
         entry.source + ")";
}

}  // namespace rectify
