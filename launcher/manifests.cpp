#include "launcher/manifests.h"

#include <algorithm>

#include "launcher/system/system.h"
#include "support/platform.h"

namespace rectify::launcher {
namespace {

constexpr char kSeparator = os::kIsWindows ? ';' : ':';

bool holds(const std::string& list, const std::string& item) {
  return (kSeparator + list + kSeparator).find(kSeparator + item + kSeparator) != std::string::npos;
}

}  // namespace

std::string manifestPath(const std::string& prefix, LayerKind kind, int bits) {
  std::string rest = std::string("/share/vulkan/") + (kind == LayerKind::Implicit ? "implicit" : "explicit") +
                     "_layer.d/VkLayer_rectify." + std::to_string(bits) + ".json";
  if (os::kIsWindows) std::ranges::replace(rest, '/', '\\');
  return prefix + rest.substr(prefix.ends_with(rest[0]) ? 1 : 0);
}

void addManifestsTo(const char* variable, const std::string& prefix, LayerKind kind) {
  for (const int bits : {32, 64}) {
    const std::string path = manifestPath(prefix, kind, bits);
    if (platform::kindOfFile(path) == platform::FileKind::Regular) addToFrontOf(variable, path);
  }
}

void putFirstAmongImplicitLayers(const std::string& prefix) {
  // Where a user has set this one, the loader looks nowhere else.
  const char* only = "VK_IMPLICIT_LAYER_PATH";
  addManifestsTo(platform::variable(only).empty() ? "VK_ADD_IMPLICIT_LAYER_PATH" : only, prefix, LayerKind::Implicit);
}

void addToFrontOf(const char* variable, const std::string& item) {
  const std::string list = platform::variable(variable);
  if (!holds(list, item)) os::setVariable(variable, list.empty() ? item : item + kSeparator + list);
}

void addToEndOf(const char* variable, const std::string& item) {
  const std::string list = platform::variable(variable);
  if (!holds(list, item)) os::setVariable(variable, list.empty() ? item : list + kSeparator + item);
}

}  // namespace rectify::launcher
