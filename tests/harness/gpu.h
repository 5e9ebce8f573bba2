#pragma once

#include <rectify/rectify.h>

#include <array>
#include <list>
#include <memory>
#include <set>

#include "harness/instance.h"

namespace rectify::test {

struct GpuSpec {
  InstanceSpec instance{};
  bool multiViewport = true;
  // Beyond those that the harness enables by itself where the device has them.
  std::vector<std::string> extensions{};
  bool depthClamp = true;
  // Given in the device's chain.
  SettingValues deviceSettings{};
  // The end of that chain.
  const void* chain = nullptr;
  std::function<void(const Instance&)> beforeDevice{};
  // As a host would, with the loader's own command.
  bool isMadePastTheLibrary = false;
};

struct Buffer {
  VkBuffer handle;
  void* data;
};

// An instance and a device with all that the tests can use. Below Vulkan 1.3 it has the extensions' names for commands,
// and at 1.0 next to nothing.
class Gpu {
 public:
  explicit Gpu(const GpuSpec& spec = {});

  bool has(const std::string& extension) const { return extensions_.contains(extension); }
  bool offers(const std::string& extension) const { return offered_.contains(extension); }
  void need(const std::string& extension) const { require(has(extension), extension); }
  // Skips the test without the layer.
  RectifyApi api() const;
  std::string description() const;
  // Of the tools that say that they are on.
  std::vector<std::string> toolLayers() const;

  template <typename Function>
  Function get(const char* name) const {
    return reinterpret_cast<Function>(vkGetDeviceProcAddr(device, name));
  }

  // As the device offers them.
  template <typename Structure>
  Structure offered(VkStructureType type) const {
    Structure structure{type};
    VkPhysicalDeviceFeatures2 query{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &structure};
    vkGetPhysicalDeviceFeatures2(physicalDevice, &query);
    return structure;
  }

  VkDeviceMemory allocate(Cleanup& cleanup, const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags,
                          const void* chain = nullptr) const;
  // Zeroed and mapped.
  Buffer createBuffer(Cleanup& cleanup, VkDeviceSize size, VkBufferUsageFlags usage) const;
  VkCommandPool createPool(Cleanup& cleanup) const;
  VkCommandBuffer allocateCommands(VkCommandPool pool,
                                   VkCommandBufferLevel level = VK_COMMAND_BUFFER_LEVEL_PRIMARY) const;
  void beginCommands(VkCommandBuffer buffer) const;
  void submitAndWait(const std::vector<VkCommandBuffer>& buffers) const;

  VkQueue queue() const { return queue_; }

  // Those of its instance.
  SettingValues settings;
  Instance instance;
  VkPhysicalDevice physicalDevice;
  VkPhysicalDeviceProperties properties{};
  VkPhysicalDeviceFeatures features{};
  uint32_t apiVersion = 0;
  VkDevice device = VK_NULL_HANDLE;
  VolkDeviceTable vk{};

 private:
  // Every feature structure is a list of booleans after the usual two members.
  struct Features {
    VkStructureType type;
    void* next = nullptr;
    std::array<VkBool32, 16> members{};
  };

  // Gives the chain of features.
  const void* chooseExtensions(const GpuSpec& spec, std::vector<const char*>& names);
  void loadCommands();
  void adoptAliases();

  std::set<std::string> offered_;
  std::set<std::string> extensions_;
  std::list<Features> featureStructures_;
  uint32_t queueFamily_ = 0;
  mutable std::mutex queueMutex_;
  VkQueue queue_ = VK_NULL_HANDLE;
  Cleanup cleanup_;
};

}  // namespace rectify::test
