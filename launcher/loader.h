#pragma once

#include <vulkan/vulkan_core.h>

#include <string_view>

namespace rectify::launcher {

inline constexpr const char* kValidationLayer = "VK_LAYER_KHRONOS_validation";

// The system's Vulkan loader, opened at run time so that the launcher starts, and can say so, where there is none.
class Loader {
 public:
  // Throws if it is not installed.
  Loader();

  template <typename Function>
  Function get(VkInstance instance, const char* name) const {
    return reinterpret_cast<Function>(getInstanceProcAddr_(instance, name));
  }

  bool listsLayer(std::string_view name) const;

 private:
  PFN_vkGetInstanceProcAddr getInstanceProcAddr_ = nullptr;
};

}  // namespace rectify::launcher
