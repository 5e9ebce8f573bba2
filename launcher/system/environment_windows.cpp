#include <windows.h>

#include <stdexcept>

#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::launcher::os {
namespace {

void putFirst(const char* variable, const std::string& item) {
  const std::string others = platform::variable(variable);
  if (!(others + ';').starts_with(item + ';')) setVariable(variable, others.empty() ? item : item + ';' + others);
}

}  // namespace

void setVariable(const std::string& name, const std::string& value) {
  SetEnvironmentVariableW(platform::widen(name).c_str(), platform::widen(value).c_str());
}

// Without the registry, all but the newest loaders can be told only of explicit layers.
void exposeManifests(const std::string& prefix) {
  if (platform::isPrivileged())
    throw std::runtime_error("an elevated process ignores its variables: run this without administrator rights");
  const std::string folder = prefix + R"(\share\vulkan\explicit_layer.d)";
  if (folder.find(';') != std::string::npos) {
    throw std::runtime_error("the Vulkan loader cannot search " + quote(folder) +
                             ": move Rectify to a path without a semicolon");
  }
  // Where a user has set the first, the loader looks nowhere else.
  putFirst(platform::variable("VK_LAYER_PATH").empty() ? "VK_ADD_LAYER_PATH" : "VK_LAYER_PATH", folder);
}

void turnLayerOn(const std::string& prefix) {
  exposeManifests(prefix);
  putFirst("VK_INSTANCE_LAYERS", kLayerName);
  // A registered manifest of the same name may be the one that the loader keeps.
  setVariable(kEnableVariable, "1");
}

std::string adviceOnLoader() {
  if (GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "wine_get_version") != nullptr)
    return "Wine loads no Windows layers: link the library in, or use the Linux launcher";
  return "the loader does not search VK_ADD_LAYER_PATH: update your GPU's driver, or run rectify-register add";
}

}  // namespace rectify::launcher::os
