#include "launcher/loader.h"

#include <dlfcn.h>

#include <algorithm>
#include <stdexcept>

#include "vk/enumerated.h"

namespace rectify::launcher {

Loader::Loader() {
  if (void* library = dlopen("libvulkan.so.1", RTLD_NOW | RTLD_LOCAL)) {
    getInstanceProcAddr_ = reinterpret_cast<PFN_vkGetInstanceProcAddr>(dlsym(library, "vkGetInstanceProcAddr"));
  }
  if (getInstanceProcAddr_ == nullptr) {
    throw std::runtime_error("there is no Vulkan loader: install libvulkan.so.1 (Debian's libvulkan1)");
  }
}

bool Loader::listsLayer(std::string_view name) const {
  const auto list = get<PFN_vkEnumerateInstanceLayerProperties>(VK_NULL_HANDLE, "vkEnumerateInstanceLayerProperties");
  return std::ranges::any_of(enumerated<VkLayerProperties>(list),
                             [&](const auto& layer) { return name == layer.layerName; });
}

}  // namespace rectify::launcher
