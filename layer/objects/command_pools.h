#pragma once

#include <span>
#include <unordered_map>

#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

struct Device;
class Recorder;

// Owns a device's recorders by pool, since destroying a pool frees its command buffers without naming them. Vulkan has
// the application serialize all use of one pool.
class CommandPools {
 public:
  CommandPools();
  CommandPools(const CommandPools&) = delete;
  CommandPools& operator=(const CommandPools&) = delete;
  ~CommandPools();

  // If this throws, some of the buffers may have been added.
  void add(Device& device, const VkCommandBufferAllocateInfo& info, std::span<const VkCommandBuffer> buffers);
  void remove(VkCommandPool pool, std::span<const VkCommandBuffer> buffers) noexcept;
  void removePool(VkCommandPool pool) noexcept;

 private:
  using Pool = std::unordered_map<VkCommandBuffer, std::unique_ptr<Recorder>>;

  ObjectMap<Pool> pools_;
};

}  // namespace rectify
