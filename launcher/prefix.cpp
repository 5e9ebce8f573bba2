#include "launcher/prefix.h"

#include <cstdlib>
#include <stdexcept>

#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher {

std::filesystem::path ownPrefix() { return std::filesystem::canonical("/proc/self/exe").parent_path().parent_path(); }

// VK_ADD_IMPLICIT_LAYER_PATH would be neater, but needs loader 1.3.296.
void exposeManifests(const std::filesystem::path& prefix) {
  const std::string data = (prefix / "share").string();
  if (data.find(':') != std::string::npos) {
    throw std::runtime_error("the Vulkan loader cannot search " + quote(data) +
                             ": move Rectify to a path without a colon");
  }
  std::string folders = platform::variable("XDG_DATA_DIRS");
  if (folders.empty()) folders = "/usr/local/share:/usr/share";
  if (!folders.starts_with(data + ':')) folders = data + ':' + folders;
  setenv("XDG_DATA_DIRS", folders.c_str(), 1);

  // Where a user has set this, newer loaders look nowhere else.
  if (const std::string only = platform::variable("VK_IMPLICIT_LAYER_PATH"); !only.empty()) {
    setenv("VK_IMPLICIT_LAYER_PATH", (data + "/vulkan/implicit_layer.d:" + only).c_str(), 1);
  }
}

}  // namespace rectify::launcher
