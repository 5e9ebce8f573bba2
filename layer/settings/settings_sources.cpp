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
constexpr const char* kFileName = "vk_layer_settings.txt";

void readEnvironment(Settings& settings) {
  const std::vector<platform::Variable> variables = platform::environment(kShortPrefix);
  for (const bool longForm : {false, true}) {
    for (const auto& [name, value] : variables) {
      if (value.empty() || name.starts_with(kLongPrefix) != longForm) continue;
      settings.assign({name.substr((longForm ? kLongPrefix : kShortPrefix).size()), value, quote(name)});
    }
  }
}

// The order is that of Khronos's layers, so that one file serves them all.
std::string findSettingsFile(Settings& settings) {
  std::string path = platform::configuratorSettingsFile();
  if (!path.empty() || platform::isPrivileged()) return path;

  path = platform::variable("VK_LAYER_SETTINGS_PATH");
  if (!path.empty()) {
    const FileKind kind = platform::kindOfFile(path);
    if (kind != FileKind::Missing) return kind == FileKind::Folder ? path + '/' + kFileName : path;
    settings.addProblem(MessageId::SettingsFileRefused, "VK_LAYER_SETTINGS_PATH: " + quote(path) + " does not exist");
  }
  return kFileName;
}

void readFile(Settings& settings) {
  const std::string path = findSettingsFile(settings);
  const FileKind kind = platform::kindOfFile(path);
  if (kind == FileKind::Missing) return;
  const platform::File file = kind == FileKind::Regular ? platform::openFile(path, 'r') : nullptr;
  if (!file) return settings.addProblem(MessageId::SettingsFileRefused, quote(path) + " is not a readable file");

  std::string bytes;
  std::array<char, 4096> chunk{};
  while (bytes.size() <= kLargestSettingsFile) {
    const size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get());
    if (size == 0) break;
    bytes.append(chunk.data(), size);
  }
  parseSettingsFile(bytes, path, settings);
}

std::optional<std::string> textOf(const newer::LayerSetting& setting) {
  using enum newer::LayerSettingType;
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

void readCreateInfo(const void* chain, const std::string& source, Settings& settings) {
  for (const auto* info = findInChain<newer::LayerSettingsCreateInfo>(chain); info != nullptr;
       info = findInChain<newer::LayerSettingsCreateInfo>(info->pNext)) {
    for (const newer::LayerSetting& setting : spanOf(info->pSettings, info->settingCount)) {
      if (setting.pLayerName == nullptr || std::strcmp(setting.pLayerName, kLayerName) != 0) continue;
      const char* key = setting.pSettingName != nullptr ? setting.pSettingName : "";
      if (const std::optional<std::string> value = textOf(setting)) {
        settings.assign({key, *value, source, true});
      } else {
        settings.addProblem(MessageId::SettingBadValue,
                            source + ": " + quote(key) + " takes one string, boolean or integer");
      }
    }
  }
}

}  // namespace

Settings loadSettings(const void* instanceChain) {
  Settings settings;
  readEnvironment(settings);
  readFile(settings);
  readCreateInfo(instanceChain, "VK_EXT_layer_settings", settings);
  return settings;
}

Settings loadDeviceSettings(const Settings& ofInstance, const void* deviceChain) {
  Settings settings = ofInstance.forDevice();
  readCreateInfo(deviceChain, "VK_EXT_layer_settings of the device", settings);
  return settings;
}

bool isDisabledByEnvironment() {
  return std::ranges::any_of(platform::environment(kDisableVariable),
                             [](const platform::Variable& variable) { return variable.name == kDisableVariable; });
}

}  // namespace rectify
