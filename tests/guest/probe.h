#pragma once

#include <atomic>
#include <cstdint>

namespace rectify::test {

// The counters of a second build of the layer: the same objects, linked with their own operator new and mutex lock.
struct Probe {
  std::atomic<int64_t> allocations;
  std::atomic<int64_t> liveBytes;
  std::atomic<int64_t> locks;
  // The allocation with this number fails.
  std::atomic<int64_t> failingAllocation;
};

}  // namespace rectify::test
