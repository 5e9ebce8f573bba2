#include "replay/own_buffers.h"

#include "recording/sharing_enforcer.h"

namespace rectify {

OwnBuffer::~OwnBuffer() {
  recorder_.reset();
  if (pool_ != VK_NULL_HANDLE) device_.next.DestroyCommandPool(device_.handle, pool_, nullptr);
}

VkResult OwnBuffer::create() {
  const VkCommandPoolCreateInfo poolInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr, kind_.protection,
                                         kind_.queueFamily};
  VkCommandPool pool = VK_NULL_HANDLE;
  if (const VkResult result = device_.next.CreateCommandPool(device_.handle, &poolInfo, nullptr, &pool);
      result != VK_SUCCESS)
    return result;
  pool_ = pool;
  const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool_,
                                         VK_COMMAND_BUFFER_LEVEL_SECONDARY, 1};
  VkCommandBuffer handle = VK_NULL_HANDLE;
  if (const VkResult result = device_.next.AllocateCommandBuffers(device_.handle, &info, &handle); result != VK_SUCCESS)
    return result;
  device_.makeDispatchable(handle);
  recorder_ = makeEnforcer(device_, handle, Level::Copy);
  return VK_SUCCESS;
}

VkResult OwnBuffer::reset() const { return device_.next.ResetCommandPool(device_.handle, pool_, 0); }

std::unique_ptr<OwnBuffer> SpareBuffers::take(PoolKind kind) {
  const std::scoped_lock lock(mutex_);
  auto* const found =
      std::ranges::find_if(buffers_, [&](const auto& buffer) { return buffer && buffer->kind() == kind; });
  return found != buffers_.end() ? std::move(*found) : nullptr;
}

void SpareBuffers::give(std::unique_ptr<OwnBuffer> buffer) noexcept {
  if (buffer->reset() != VK_SUCCESS) return;
  const std::scoped_lock lock(mutex_);
  auto* const free = std::ranges::find_if(buffers_, [](const auto& spare) { return !spare; });
  if (free != buffers_.end()) *free = std::move(buffer);
}

}  // namespace rectify
