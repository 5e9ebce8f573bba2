#include "settings/settings_sources.h"

#include <algorithm>
#include <cstring>
#include <optional>

#include "settings/settings_file.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"
#include "vk/chain.h"

namespace rectify {
namespace {

using platform::FileKind;

constexpr std::string_view kShortPrefix = "VK_RECTIFY_";
constexpr std::string_view kLongPrefix = "VK_RECTIFY_VIEWPORT_SCISSOR_";
constexpr const char* kPathVariable = "VK_LAYER_SETTINGS_PATH";
constexpr const char* kFileName = "vk_layer_settings.txt";

void readEnvironment(Settings& settings) {
  const std::vector<platform::Variable> variables = platform::environment(kShortPrefix);
  for (const bool longForm : {false, true}) {
    for (const auto& [name, value] : variables) {
      if (value.empty() || name.starts_with(kLongPrefix) != longForm) continue;
      const Assignment assignment{name.substr((longForm ? kLongPrefix : kShortPrefix).size()), value, quote(name)};
      if (namesFile(assignment) && platform::isPrivileged()) {
        settings.addProblem(MessageId::SettingIgnored, assignment.source);
      } else {
        settings.assign(assignment);
      }
    }
  }
}

std::optional<std::string> bytesOf(const std::string& path) { return platform::readFile(path, kLargestSettingsFile); }

bool hasOurKeys(const std::string& bytes) {
  Settings settings;
  parseSettingsFile(bytes, "", settings);
  return settings.wereAddressed();
}

void noteIgnoredFiles(Settings& settings) {
  for (const char* name : {kPathVariable, kLoaderPathVariable}) {
    if (!platform::variable(name).empty()) settings.addProblem(MessageId::SettingIgnored, quote(name));
  }
  if (const std::string path = platform::ignoredConfiguratorSettingsFile(); !path.empty())
    settings.addProblem(MessageId::SettingIgnored, quote(path));
  if (platform::kindOfFile(kFileName) != FileKind::Missing)
    settings.addProblem(MessageId::SettingIgnored, quote(kFileName));
}

void readFile(Settings& settings) {
  if (platform::isPrivileged()) noteIgnoredFiles(settings);
  const std::string named = platform::fileVariable(kPathVariable);
  if (!named.empty() && platform::kindOfFile(named) == FileKind::Missing) {
    settings.addProblem(MessageId::SettingsFileRefused,
                        std::string(kPathVariable) + ": " + quote(named) + " does not exist");
  }
  const std::vector<std::string> paths = settingsFiles();
  if (paths.empty()) return;
  const std::optional<std::string> bytes = bytesOf(paths[0]);
  if (bytes) {
    parseSettingsFile(*bytes, paths[0], settings);
  } else if (platform::kindOfFile(paths[0]) != FileKind::Missing) {
    settings.addProblem(MessageId::SettingsFileRefused, quote(paths[0]) + " is not a readable file");
  }
  // Two paths may lead to one file.
  std::optional<std::string> before = bytes;
  for (const std::string& path : std::span(paths).subspan(1)) {
    const std::optional<std::string> hidden = bytesOf(path);
    if (hidden && hidden != bytes && hidden != before && hasOurKeys(*hidden)) {
      settings.addProblem(MessageId::SettingsFilePassedOver, quote(path) + " comes after " + quote(paths[0]));
    }
    before = hidden;
  }
}

std::string listOf(std::span<const char* const> items) {
  std::string list;
  for (const char* item : items) appendItem(list, item != nullptr ? item : "");
  return list;
}

std::optional<std::string> textOf(const char* key, const newer::LayerSetting& setting) {
  using enum newer::LayerSettingType;
  if (setting.type == String && lowerCase(key) == "mute") {
    return listOf(spanOf(static_cast<const char* const*>(setting.pValues), setting.valueCount));
  }
  if (setting.valueCount != 1 || setting.pValues == nullptr) return std::nullopt;
  switch (setting.type) {
    case Bool32: return *static_cast<const VkBool32*>(setting.pValues) != VK_FALSE ? "on" : "off";
    case Int32:
    case Uint32: return std::to_string(*static_cast<const uint32_t*>(setting.pValues));
    case Int64:
    case Uint64: return std::to_string(*static_cast<const uint64_t*>(setting.pValues));
    case String: {
      const char* text = *static_cast<const char* const*>(setting.pValues);
      return text != nullptr ? text : "";
    }
    default: return std::nullopt;
  }
}

void readCallback(const newer::LayerSetting& setting, const std::string& source, Settings& settings) {
  if (setting.type != newer::LayerSettingType::Uint64 || setting.valueCount != 2 || setting.pValues == nullptr) {
    return settings.addProblem(MessageId::SettingBadValue,
                               source + ": message_callback takes two 64-bit integers; see rectifyChainCallback");
  }
  const auto* addresses = static_cast<const uint64_t*>(setting.pValues);
  settings.callback = {std::bit_cast<PFN_vkDebugUtilsMessengerCallbackEXT>(static_cast<uintptr_t>(addresses[0])),
                       std::bit_cast<void*>(static_cast<uintptr_t>(addresses[1]))};
}

void readCreateInfo(const void* chain, const std::string& source, Settings& settings) {
  for (const auto* info = findInChain<newer::LayerSettingsCreateInfo>(chain); info != nullptr;
       info = findInChain<newer::LayerSettingsCreateInfo>(info->pNext)) {
    for (const newer::LayerSetting& setting : spanOf(info->pSettings, info->settingCount)) {
      if (setting.pLayerName == nullptr || std::strcmp(setting.pLayerName, kLayerName) != 0) continue;
      const char* key = setting.pSettingName != nullptr ? setting.pSettingName : "";
      if (lowerCase(key) == "message_callback") {
        readCallback(setting, source, settings);
      } else if (const std::optional<std::string> value = textOf(key, setting)) {
        settings.assign({key, *value, source, true});
      } else {
        settings.addProblem(MessageId::SettingBadValue,
                            source + ": " + quote(key) + " takes one string, boolean or integer");
      }
    }
  }
}

}  // namespace

// The order is that of Khronos's layers, so that one file serves them all.
std::vector<std::string> settingsFiles() {
  std::string named = platform::fileVariable(kPathVariable);
  if (platform::kindOfFile(named) == FileKind::Folder) named.append("/").append(kFileName);
  std::vector<std::string> paths{platform::configuratorSettingsFile(), named};
  if (!platform::isPrivileged()) paths.emplace_back(kFileName);
  // A folder that is named ends the search even if it has no file.
  const bool endsAtNamed =
      paths[0].empty() && platform::kindOfFile(platform::fileVariable(kPathVariable)) == FileKind::Folder;
  std::erase_if(paths, [&](const std::string& path) {
    return platform::kindOfFile(path) == FileKind::Missing && !(endsAtNamed && path == named);
  });
  return paths;
}

Settings loadProgramSettings(const void* instanceChain) {
  Settings settings;
  readCreateInfo(instanceChain, "VK_EXT_layer_settings", settings);
  return settings;
}

Settings loadSettings(const void* instanceChain) {
  Settings settings;
  readEnvironment(settings);
  readFile(settings);
  readCreateInfo(instanceChain, "VK_EXT_layer_settings", settings);
  settings.applyLock();
  return settings;
}

Settings loadDeviceSettings(const Settings& ofInstance, const void* deviceChain) {
  Settings settings = ofInstance.forDevice();
  readCreateInfo(deviceChain, "VK_EXT_layer_settings of the device", settings);
  settings.applyLock();
  return settings;
}

bool isDisabledByEnvironment() {
  return std::ranges::any_of(platform::environment(kDisableVariable),
                             [](const platform::Variable& variable) { return variable.name == kDisableVariable; });
}

}  // namespace rectify
