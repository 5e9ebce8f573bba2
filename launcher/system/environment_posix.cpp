#include <cstdlib>
#include <stdexcept>

#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher::os {

std::vector<std::string> start(int count, char** values) { return {values, values + count}; }

void setVariable(const std::string& name, const std::string& value) { setenv(name.c_str(), value.c_str(), 1); }

// VK_ADD_IMPLICIT_LAYER_PATH would be neater, but needs loader 1.3.296.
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

  // Where a user has set this, newer loaders look nowhere else.
  if (const std::string only = platform::variable("VK_IMPLICIT_LAYER_PATH"); !only.empty())
    setVariable("VK_IMPLICIT_LAYER_PATH", data + "/vulkan/implicit_layer.d:" + only);
}

void turnLayerOn(const std::string& prefix) {
  exposeManifests(prefix);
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

}  // namespace rectify::launcher::os
