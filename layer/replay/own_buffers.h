#pragma once

#include "recording/enforcer.h"

namespace rectify {

// What a command pool's buffers can be submitted to.
struct PoolKind {
  uint32_t queueFamily = 0;
  VkCommandPoolCreateFlags protection = 0;

  bool operator==(const PoolKind&) const = default;
};

// A secondary of the layer's own. It has a pool to itself, so any thread may record or release it without a lock.
class OwnBuffer {
 public:
  OwnBuffer(Device& device, PoolKind kind) : device_(device), kind_(kind) {}
  OwnBuffer(const OwnBuffer&) = delete;
  OwnBuffer& operator=(const OwnBuffer&) = delete;
  ~OwnBuffer();

  VkResult create();
  VkResult reset() const;

  PoolKind kind() const { return kind_; }
  Enforcer& recorder() const { return *recorder_; }

 private:
  Device& device_;
  PoolKind kind_;
  VkCommandPool pool_ = VK_NULL_HANDLE;
  std::unique_ptr<Enforcer> recorder_;
};

// A few that are not in use, since a program that needs a new one does so each frame.
class SpareBuffers {
 public:
  // Null if there is none of that kind.
  std::unique_ptr<OwnBuffer> take(PoolKind kind);
  void give(std::unique_ptr<OwnBuffer> buffer) noexcept;

 private:
  std::mutex mutex_;
  std::array<std::unique_ptr<OwnBuffer>, 32> buffers_;
};

}  // namespace rectify
