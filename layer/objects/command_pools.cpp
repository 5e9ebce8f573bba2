#include "objects/command_pools.h"

#include <utility>

namespace rectify {

CommandPools::Pool::~Pool() {
  while (first != nullptr) delete std::exchange(first, first->next_);
}

void CommandPools::add(VkCommandPool pool, std::unique_ptr<PoolMember> member) {
  Pool* known = pools_.find(keyOf(pool));
  if (known == nullptr) known = &pools_.insert(keyOf(pool), std::make_unique<Pool>());
  member->next_ = known->first;
  if (known->first != nullptr) known->first->previous_ = member.get();
  known->first = member.release();
}

void CommandPools::remove(VkCommandPool pool, const PoolMember& member) noexcept {
  Pool* known = pools_.find(keyOf(pool));
  if (known == nullptr || (member.previous_ == nullptr && known->first != &member)) return;
  (member.previous_ != nullptr ? member.previous_->next_ : known->first) = member.next_;
  if (member.next_ != nullptr) member.next_->previous_ = member.previous_;
  delete &member;
}

void CommandPools::removePool(VkCommandPool pool) noexcept { pools_.erase(keyOf(pool)); }

}  // namespace rectify
