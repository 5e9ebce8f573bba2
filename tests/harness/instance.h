#pragma once

#include <memory>
#include <mutex>

#include "harness/run.h"
#include "harness/vulkan.h"

namespace rectify::test {

using SettingValues = std::map<std::string, std::string>;

struct InstanceSpec {
  // Passed through the environment.
  SettingValues settings{};
  uint32_t apiVersion = VK_API_VERSION_1_3;
  // Nearest to the application first. By default, Rectify over validation, as far as the run has them.
  std::optional<std::vector<std::string>> layers{};
  std::vector<std::string> extensions{};
  const void* chain = nullptr;
  bool listensToRectify = true;
  // Otherwise the layer is left out, and the library turned off.
  bool hasRectify = true;
  // As a host would, with the loader's own command.
  bool isMadePastTheLibrary = false;
};

struct HeardMessage {
  std::string id;
  std::string text;
  bool isInfo;
};

class Instance {
 public:
  explicit Instance(const InstanceSpec& spec);

  VkInstance handle() const { return handle_; }
  template <typename Function>
  Function get(const char* name) const {
    return reinterpret_cast<Function>(vkGetInstanceProcAddr(handle_, name));
  }
  // The one that the run asks for.
  VkPhysicalDevice physicalDevice() const;

  // Rectify's own. They outlive the instance, so that the last ones can be read.
  const std::shared_ptr<std::vector<HeardMessage>>& heard() const { return heard_; }

 private:
  static VKAPI_ATTR VkBool32 VKAPI_CALL listen(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                               VkDebugUtilsMessageTypeFlagsEXT type,
                                               const VkDebugUtilsMessengerCallbackDataEXT* data, void* self);

  std::mutex mutex_;
  std::shared_ptr<std::vector<HeardMessage>> heard_ = std::make_shared<std::vector<HeardMessage>>();
  VkInstance handle_ = VK_NULL_HANDLE;
  Cleanup cleanup_;
};

// The loader's own, also where the run has the library.
PFN_vkGetInstanceProcAddr loaderEntry();
bool hasLayer(const std::string& name);

}  // namespace rectify::test
