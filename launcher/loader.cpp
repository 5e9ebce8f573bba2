#include "launcher/loader.h"

#include <algorithm>
#include <stdexcept>

#include "launcher/system/system.h"
#include "support/platform.h"
#include "vk/enumerated.h"

namespace rectify::launcher {

Loader::Loader()
    : getInstanceProcAddr_(
          reinterpret_cast<PFN_vkGetInstanceProcAddr>(platform::openVulkanLoader({}).getInstanceProcAddr)) {
  if (getInstanceProcAddr_ != nullptr) return;
  throw std::runtime_error(os::kIsWindows ? "there is no Vulkan loader, vulkan-1.dll: install your GPU's driver"
                                          : "there is no Vulkan loader: install libvulkan.so.1 (Debian's libvulkan1)");
}

bool Loader::listsLayer(std::string_view name) const {
  const auto list = get<PFN_vkEnumerateInstanceLayerProperties>(VK_NULL_HANDLE, "vkEnumerateInstanceLayerProperties");
  return std::ranges::any_of(enumerated<VkLayerProperties>(list),
                             [&](const auto& layer) { return name == layer.layerName; });
}

}  // namespace rectify::launcher
