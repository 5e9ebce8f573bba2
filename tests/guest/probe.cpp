#include "guest/probe.h"

#include <malloc.h>
#include <pthread.h>

#include <cstddef>
#include <cstdlib>
#include <new>

namespace {

constinit rectify::test::Probe probe{};

void* allocate(size_t size, size_t alignment) {
  void* memory = nullptr;
  if (++probe.allocations == probe.failingAllocation || posix_memalign(&memory, alignment, size) != 0)
    throw std::bad_alloc();
  probe.liveBytes += static_cast<int64_t>(malloc_usable_size(memory));
  return memory;
}

void release(void* memory) {
  probe.liveBytes -= static_cast<int64_t>(malloc_usable_size(memory));
  std::free(memory);
}

}  // namespace

void* operator new(size_t size) { return allocate(size, alignof(std::max_align_t)); }
void* operator new(size_t size, std::align_val_t alignment) { return allocate(size, static_cast<size_t>(alignment)); }
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { release(memory); }
void operator delete(void* memory, size_t /*size*/, std::align_val_t /*alignment*/) noexcept { release(memory); }

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's --wrap dictates these names.
extern "C" int __real_pthread_mutex_lock(pthread_mutex_t* mutex);
extern "C" int __wrap_pthread_mutex_lock(pthread_mutex_t* mutex) {
  ++probe.locks;
  return __real_pthread_mutex_lock(mutex);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

extern "C" [[gnu::visibility("default")]] rectify::test::Probe* rectifyProbe() { return &probe; }
