#pragma once

#include <span>
#include <unordered_map>

#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// What the layer keeps for one command buffer.
class PoolMember {
 public:
  PoolMember() = default;
  PoolMember(const PoolMember&) = delete;
  PoolMember& operator=(const PoolMember&) = delete;
  virtual ~PoolMember() = default;
};

// Owns those by pool, since destroying a pool frees its command buffers without naming them. Vulkan has the application
// serialize all use of one pool.
class CommandPools {
 public:
  void add(VkCommandPool pool, VkCommandBuffer buffer, std::unique_ptr<PoolMember> member);
  void remove(VkCommandPool pool, std::span<const VkCommandBuffer> buffers) noexcept;
  void removePool(VkCommandPool pool) noexcept;

 private:
  using Pool = std::unordered_map<VkCommandBuffer, std::unique_ptr<PoolMember>>;

  ObjectMap<Pool> pools_;
};

}  // namespace rectify
