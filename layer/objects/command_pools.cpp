#include "objects/command_pools.h"

namespace rectify {

void CommandPools::add(VkCommandPool pool, std::unique_ptr<PoolMember> member) {
  Pool* known = pools_.find(keyOf(pool));
  if (known == nullptr) known = &pools_.insert(keyOf(pool), std::make_unique<Pool>());
  member->position_ = static_cast<uint32_t>(known->size());
  known->push_back(std::move(member));
}

void CommandPools::remove(VkCommandPool pool, const PoolMember& member) noexcept {
  Pool* known = pools_.find(keyOf(pool));
  const uint32_t position = member.position_;
  if (known == nullptr || position >= known->size() || (*known)[position].get() != &member) return;
  known->back()->position_ = position;
  std::swap((*known)[position], known->back());
  known->pop_back();
}

void CommandPools::removePool(VkCommandPool pool) noexcept { pools_.erase(keyOf(pool)); }

}  // namespace rectify
