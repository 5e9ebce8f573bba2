#include <windows.h>

#include <stdexcept>

#include "launcher/manifests.h"
#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::launcher::os {

void setVariable(const std::string& name, const std::string& value) {
  SetEnvironmentVariableW(platform::widen(name).c_str(), platform::widen(value).c_str());
}

// In an elevated process the loader ignores these paths, and only the machine's registry counts.
void exposeManifests(const std::string& prefix) {
  if (prefix.find(';') != std::string::npos) {
    throw std::runtime_error("the Vulkan loader cannot search " + quote(prefix) +
                             ": move Rectify to a path without a semicolon");
  }
  // Where a user has set the first, the loader looks nowhere else.
  addManifestsTo(platform::variable("VK_LAYER_PATH").empty() ? "VK_ADD_LAYER_PATH" : "VK_LAYER_PATH", prefix,
                 LayerKind::Explicit);
}

void turnLayerOn(const std::string& prefix) {
  exposeManifests(prefix);
  putFirstAmongImplicitLayers(prefix);
  setVariable(kEnableVariable, "1");
  // For older loaders, which without the registry can be told only of explicit layers.
  addToFrontOf("VK_INSTANCE_LAYERS", kLayerName);
}

std::string adviceOnLoader() {
  if (loaderTakesNoLayers())
    return "Wine's own vulkan-1.dll loads no Windows layers: link the library in, or use the Linux launcher";
  // To the loader, every process under Wine is elevated.
  if (platform::isPrivileged() || platform::isUnderWine())
    return "in an elevated process the loader finds only the machine's layers: run rectify-register add --machine";
  return "the loader does not search VK_ADD_LAYER_PATH: update your GPU's driver, or run rectify-register add";
}

bool loaderTakesNoLayers() {
  // Wine marks its own DLLs after the DOS header.
  constexpr std::string_view kMark = "Wine builtin DLL";
  const auto* loader = reinterpret_cast<const char*>(GetModuleHandleW(L"vulkan-1.dll"));
  return loader != nullptr && std::string_view(loader + sizeof(IMAGE_DOS_HEADER), kMark.size()) == kMark;
}

}  // namespace rectify::launcher::os
