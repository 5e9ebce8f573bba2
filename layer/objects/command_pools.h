#pragma once

#include <span>
#include <unordered_map>

#include "objects/part.h"
#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// Owns a device's recorders by pool, since destroying a pool frees its command buffers without naming them. Vulkan has
// the application serialize all use of one pool.
class CommandPools {
 public:
  void add(VkCommandPool pool, VkCommandBuffer buffer, std::unique_ptr<Part> member);
  void remove(VkCommandPool pool, std::span<const VkCommandBuffer> buffers) noexcept;
  void removePool(VkCommandPool pool) noexcept;

  template <typename Visit>
  void forEachIn(VkCommandPool pool, Visit visit) const {
    const Pool* known = pools_.find(keyOf(pool));
    if (known == nullptr) return;
    for (const auto& member : *known) visit(member.first);
  }

 private:
  using Pool = std::unordered_map<VkCommandBuffer, std::unique_ptr<Part>>;

  ObjectMap<Pool> pools_;
};

}  // namespace rectify
