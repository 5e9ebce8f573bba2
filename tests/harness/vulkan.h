#pragma once

#include <volk.h>

#include <forward_list>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "vk/vulkan_newer.h"

namespace rectify::test {

inline constexpr const char* kRectifyLayer = "VK_LAYER_RECTIFY_viewport_scissor";
inline constexpr const char* kValidationLayer = "VK_LAYER_KHRONOS_validation";
inline constexpr uint32_t kVulkan14 = VK_MAKE_API_VERSION(0, 1, 4, 0);

struct VulkanError : std::runtime_error {
  VulkanError(VkResult code, const std::string& call)
      : std::runtime_error(call + " failed with VkResult " + std::to_string(code)), result(code) {}

  VkResult result;
};

inline void check(VkResult result, const char* call) {
  if (result != VK_SUCCESS) throw VulkanError(result, call);
}

template <typename Container>
uint32_t countOf(const Container& items) {
  return static_cast<uint32_t>(std::size(items));
}

// Runs what it was given in reverse order, to destroy Vulkan objects.
class Cleanup {
 public:
  Cleanup() = default;
  Cleanup(const Cleanup&) = delete;
  Cleanup& operator=(const Cleanup&) = delete;
  ~Cleanup() {
    for (const auto& step : steps_) step();
  }

  void add(std::function<void()> step) { steps_.push_front(std::move(step)); }

  // Calls a vkCreate* function, and has its object destroyed later.
  template <typename Parent, typename Info, typename Handle>
  Handle create(Parent parent, VkResult(VKAPI_PTR* make)(Parent, const Info*, const VkAllocationCallbacks*, Handle*),
                void(VKAPI_PTR* destroy)(Parent, Handle, const VkAllocationCallbacks*), const Info& info) {
    Handle handle = VK_NULL_HANDLE;
    check(make(parent, &info, nullptr, &handle), "creating an object");
    add([=] { destroy(parent, handle, nullptr); });
    return handle;
  }

 private:
  std::forward_list<std::function<void()>> steps_;
};

}  // namespace rectify::test
