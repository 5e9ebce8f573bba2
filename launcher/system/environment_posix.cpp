#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "launcher/manifests.h"
#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher::os {
namespace {

bool holdsOnlyRectify(const std::string& data) {
  constexpr std::string_view kOwn[] = {"vulkan", "cmake", "pkgconfig", "doc", "man"};
  std::error_code error;
  std::filesystem::directory_iterator entry(data, error);
  for (; !error && entry != std::filesystem::directory_iterator(); entry.increment(error)) {
    if (std::ranges::count(kOwn, entry->path().filename().native()) == 0) return false;
  }
  return !error;
}

}  // namespace

std::vector<std::string> start(int count, char** values) { return {values, values + count}; }

void setVariable(const std::string& name, const std::string& value) { setenv(name.c_str(), value.c_str(), 1); }

void exposeManifests(const std::string& prefix) {
  const std::string data = prefix + (prefix.ends_with('/') ? "share" : "/share");
  if (data.find(':') != std::string::npos) {
    throw std::runtime_error("the Vulkan loader cannot search " + quote(data) +
                             ": move Rectify to a path without a colon");
  }
  std::string folders = platform::variable("XDG_DATA_DIRS");
  if (folders.empty()) folders = "/usr/local/share:/usr/share";
  if (!folders.starts_with(data + ':')) folders = data + ':' + folders;
  setVariable("XDG_DATA_DIRS", folders);
}

void turnLayerOn(const std::string& prefix) {
  exposeManifests(prefix);
  putFirstAmongImplicitLayers(prefix);
  // Older loaders search these folders before XDG_DATA_HOME, where Steam's overlay is. A folder that other programs
  // share stays out, since they would take their data in it for configuration.
  if (holdsOnlyRectify(prefix + "/share")) {
    if (platform::variable("XDG_CONFIG_DIRS").empty()) setVariable("XDG_CONFIG_DIRS", "/etc/xdg");
    addToEndOf("XDG_CONFIG_DIRS", prefix + "/share");
  }
  setVariable(kEnableVariable, "1");
  // Wine hides VK_* variables from a Windows program, unless they have this prefix.
  for (const auto& [name, value] : platform::environment("VK_RECTIFY_")) setVariable("WINE" + name, value);
}

// Newer loaders follow Vulkan Configurator's list of layers in place of their search.
std::string adviceOnLoader() {
  const std::string home = platform::variable("HOME");
  for (const std::string& folder : {platform::variable("XDG_CONFIG_HOME"), home + "/.config",
                                    platform::variable("XDG_DATA_HOME"), home + "/.local/share", std::string("/etc")}) {
    const std::string path = folder + "/vulkan/loader_settings.d/vk_loader_settings.json";
    if (!folder.empty() && platform::kindOfFile(path) == platform::FileKind::Regular)
      return quote(path) + " leaves the layer out: add it in Vulkan Configurator, or remove that file";
  }
  return {};
}

bool loaderTakesNoLayers() { return false; }

}  // namespace rectify::launcher::os
