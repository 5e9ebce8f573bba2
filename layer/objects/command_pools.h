#pragma once

#include "objects/part.h"
#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// The members of a pool are linked to each other, so that the pool allocates nothing for them.
class PoolMember : public Part {
  friend class CommandPools;
  // What points to this one.
  PoolMember** link_ = nullptr;
  PoolMember* next_ = nullptr;
};

// Owns a device's recorders by pool, since destroying a pool frees its command buffers without naming them. Vulkan has
// the application serialize all use of one pool.
class CommandPools {
 public:
  void add(VkCommandPool pool, std::unique_ptr<PoolMember> member);
  // Destroys it, if it is in any pool.
  static void remove(const PoolMember& member) noexcept;
  void removePool(VkCommandPool pool) noexcept;

  template <typename Visit>
  void forEachIn(VkCommandPool pool, Visit visit) const {
    const Pool* known = pools_.find(keyOf(pool));
    if (known == nullptr) return;
    for (const PoolMember* member = known->first; member != nullptr; member = member->next_) visit(*member);
  }

 private:
  struct Pool {
    Pool() = default;
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;
    ~Pool();

    PoolMember* first = nullptr;
  };

  ObjectMap<Pool> pools_;
};

}  // namespace rectify
