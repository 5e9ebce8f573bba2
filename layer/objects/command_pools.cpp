#include "objects/command_pools.h"

#include "recording/recorder.h"

namespace rectify {

CommandPools::CommandPools() = default;
CommandPools::~CommandPools() = default;

void CommandPools::add(Device& device, const VkCommandBufferAllocateInfo& info,
                       std::span<const VkCommandBuffer> buffers) {
  Pool* pool = pools_.find(keyOf(info.commandPool));
  if (pool == nullptr) pool = &pools_.insert(keyOf(info.commandPool), std::make_unique<Pool>());
  for (VkCommandBuffer buffer : buffers) {
    pool->emplace(buffer, std::make_unique<Recorder>(device, buffer, info.level == VK_COMMAND_BUFFER_LEVEL_SECONDARY));
  }
}

void CommandPools::remove(VkCommandPool pool, std::span<const VkCommandBuffer> buffers) noexcept {
  if (Pool* known = pools_.find(keyOf(pool))) {
    for (VkCommandBuffer buffer : buffers) known->erase(buffer);
  }
}

void CommandPools::removePool(VkCommandPool pool) noexcept { pools_.erase(keyOf(pool)); }

}  // namespace rectify
