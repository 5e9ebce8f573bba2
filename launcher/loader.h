#pragma once

#include <vulkan/vulkan_core.h>

#include <string_view>
#include <vector>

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

// Vulkan's two-call enumeration. `call` takes the count and the array.
template <typename T, typename Call>
std::vector<T> enumerated(Call call) {
  uint32_t count = 0;
  if (call(&count, nullptr) < 0) return {};
  std::vector<T> items(count);
  if (call(&count, items.data()) < 0) return {};
  items.resize(count);
  return items;
}

}  // namespace rectify::launcher
