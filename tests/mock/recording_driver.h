#pragma once

#include <vulkan/vk_layer.h>

#include <deque>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "dispatch/dispatch.h"
#include "mock/state_model.h"

namespace rectify::test {

// Plays both the loader above the layer and a driver below it, for what no driver without a GPU offers. It draws
// nothing: it notes what reaches it, checks the values of viewports, scissors and clears, and holds each draw to a
// StateModel. One exists at a time.
class RecordingDriver {
 public:
  struct Spec {
    std::map<std::string, std::string> settings{};
    uint32_t apiVersion = VK_API_VERSION_1_3;
    bool multiViewport = true;
    std::vector<const char*> extensions{};
    const void* deviceChain = nullptr;
    // In place of the driver's own commands. A null one is absent.
    std::map<std::string, PFN_vkVoidFunction> commands{};
    // Sees the create info that reaches the driver.
    std::function<void(const VkDeviceCreateInfo&)> onDevice{};
    uint32_t subPixelBits = 8;
  };

  RecordingDriver(PFN_vkNegotiateLoaderLayerInterfaceVersion negotiate, Spec spec);
  RecordingDriver(const RecordingDriver&) = delete;
  RecordingDriver& operator=(const RecordingDriver&) = delete;
  ~RecordingDriver();

  static RecordingDriver& current() { return *current_; }

  // The layer's entry points, as an application would get them.
  const DeviceDispatch& vk() const { return *layer_; }
  const InstanceDispatch& instanceVk() const { return *instanceLayer_; }
  PFN_vkGetInstanceProcAddr layerInstanceProcAddr() const { return interface_.pfnGetInstanceProcAddr; }

  VkCommandBuffer allocate(VkCommandBufferLevel level = VK_COMMAND_BUFFER_LEVEL_PRIMARY);
  VkCommandBuffer beginPrimary();
  // One that continues a pass. `chain` is for its VkCommandBufferInheritanceInfo.
  VkCommandBuffer beginSecondary(const void* chain = nullptr, VkFramebuffer framebuffer = VK_NULL_HANDLE);
  VkRenderPass multiviewPass();
  VkFramebuffer createFramebuffer(VkExtent2D size) const;
  void draw(VkCommandBuffer commands) const;
  void beginRendering(VkCommandBuffer commands, VkRect2D area, VkRenderingFlags flags = 0,
                      const void* chain = nullptr) const;

  template <typename Handle>
  Handle newHandle() {
    // Dispatchable or not, a handle here is the address of a pointer, as the loader's are.
    const void** object = &objects_.emplace_back(&objects_);
    if constexpr (std::is_pointer_v<Handle>) {
      return reinterpret_cast<Handle>(object);
    } else {
      return reinterpret_cast<uintptr_t>(object);
    }
  }

  VkInstance instance = VK_NULL_HANDLE;
  VkPhysicalDevice physicalDevice = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;

  // What reached the driver.
  std::vector<std::string> calls;
  std::map<uint32_t, VkViewport> viewports;
  std::map<uint32_t, VkRect2D> scissors;
  std::vector<std::string> enabledExtensions;
  std::vector<std::string> invalidValues;
  StateModel model{invalidValues};
  // IDs without "rectify-", and with "info " before those that are.
  std::vector<std::string> messages;
  // A result other than VK_SUCCESS fails that pipeline.
  std::function<VkResult(const VkGraphicsPipelineCreateInfo&)> onPipeline;

 private:
  friend struct DriverCommands;

  void createInstance();
  void createDevice();

  static inline RecordingDriver* current_ = nullptr;
  Spec spec_;
  std::deque<const void*> objects_;
  VkNegotiateLayerInterface interface_{LAYER_NEGOTIATE_INTERFACE_STRUCT, nullptr,
                                       CURRENT_LOADER_LAYER_INTERFACE_VERSION};
  std::unique_ptr<InstanceDispatch> instanceLayer_;
  std::unique_ptr<DeviceDispatch> layer_;
  VkRect2D renderArea_{};
  VkRenderPass multiviewPass_ = VK_NULL_HANDLE;
  bool isInMultiviewPass_ = false;
};

template <typename Function>
PFN_vkVoidFunction command(Function function) {
  return reinterpret_cast<PFN_vkVoidFunction>(+function);
}

// Loads the library as the loader would. Throws if it cannot.
PFN_vkNegotiateLoaderLayerInterfaceVersion loadLayer(const char* path);

}  // namespace rectify::test
