#pragma once

#include "objects/part.h"
#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// It knows its place in its pool, which takes a fifth of the memory of a map.
class PoolMember : public Part {
  friend class CommandPools;
  uint32_t position_ = 0;
};

// Owns a device's recorders by pool, since destroying a pool frees its command buffers without naming them. Vulkan has
// the application serialize all use of one pool.
class CommandPools {
 public:
  void add(VkCommandPool pool, std::unique_ptr<PoolMember> member);
  // Destroys it.
  void remove(VkCommandPool pool, const PoolMember& member) noexcept;
  void removePool(VkCommandPool pool) noexcept;

  template <typename Visit>
  void forEachIn(VkCommandPool pool, Visit visit) const {
    const Pool* known = pools_.find(keyOf(pool));
    if (known == nullptr) return;
    for (const auto& member : *known) visit(*member);
  }

 private:
  using Pool = std::vector<std::unique_ptr<PoolMember>>;

  ObjectMap<Pool> pools_;
};

}  // namespace rectify
