#include "objects/command_pools.h"

namespace rectify {

void CommandPools::add(VkCommandPool pool, VkCommandBuffer buffer, std::unique_ptr<Part> member) {
  Pool* known = pools_.find(keyOf(pool));
  if (known == nullptr) known = &pools_.insert(keyOf(pool), std::make_unique<Pool>());
  known->emplace(buffer, std::move(member));
}

void CommandPools::remove(VkCommandPool pool, std::span<const VkCommandBuffer> buffers) noexcept {
  if (Pool* known = pools_.find(keyOf(pool))) {
    for (VkCommandBuffer buffer : buffers) known->erase(buffer);
  }
}

void CommandPools::removePool(VkCommandPool pool) noexcept { pools_.erase(keyOf(pool)); }

}  // namespace rectify
