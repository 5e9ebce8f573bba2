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
  member->link_ = &known->first;
  if (known->first != nullptr) known->first->link_ = &member->next_;
  known->first = member.release();
}

void CommandPools::remove(const PoolMember& member) noexcept {
  if (member.link_ == nullptr) return;
  *member.link_ = member.next_;
  if (member.next_ != nullptr) member.next_->link_ = member.link_;
  delete &member;
}

void CommandPools::removePool(VkCommandPool pool) noexcept { pools_.erase(keyOf(pool)); }

}  // namespace rectify
