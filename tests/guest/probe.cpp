#include "guest/probe.h"

#include <malloc.h>
#include <pthread.h>

#include <cstddef>
#include <cstdlib>
#include <new>

namespace {

constinit rectify::test::Probe probe{};

void* tryToAllocate(size_t size, size_t alignment) {
  void* memory = nullptr;
  if (++probe.allocations == probe.failingAllocation || posix_memalign(&memory, alignment, size) != 0) return nullptr;
  probe.liveBytes += static_cast<int64_t>(malloc_usable_size(memory));
  return memory;
}

void* allocate(size_t size, size_t alignment) {
  void* memory = tryToAllocate(size, alignment);
  return memory != nullptr ? memory : throw std::bad_alloc();
}

void release(void* memory) {
  probe.liveBytes -= static_cast<int64_t>(malloc_usable_size(memory));
  std::free(memory);
}

}  // namespace

// Every form, since a sanitizer would supply any that is left out, and not know the memory of the others.
#define RECTIFY_REPLACE(create, destroy)                                                                      \
  void* operator create(size_t size) { return allocate(size, alignof(std::max_align_t)); }                    \
  void* operator create(size_t size, std::align_val_t to) { return allocate(size, static_cast<size_t>(to)); } \
  void* operator create(size_t size, const std::nothrow_t&) noexcept {                                        \
    return tryToAllocate(size, alignof(std::max_align_t));                                                    \
  }                                                                                                           \
  void* operator create(size_t size, std::align_val_t to, const std::nothrow_t&) noexcept {                   \
    return tryToAllocate(size, static_cast<size_t>(to));                                                      \
  }                                                                                                           \
  void operator destroy(void* memory) noexcept { release(memory); }                                           \
  void operator destroy(void* memory, size_t) noexcept { release(memory); }                                   \
  void operator destroy(void* memory, std::align_val_t) noexcept { release(memory); }                         \
  void operator destroy(void* memory, size_t, std::align_val_t) noexcept { release(memory); }                 \
  void operator destroy(void* memory, const std::nothrow_t&) noexcept { release(memory); }                    \
  void operator destroy(void* memory, std::align_val_t, const std::nothrow_t&) noexcept { release(memory); }
RECTIFY_REPLACE(new, delete)
RECTIFY_REPLACE(new[], delete[])

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's --wrap dictates these names.
extern "C" int __real_pthread_mutex_lock(pthread_mutex_t* mutex);
extern "C" int __wrap_pthread_mutex_lock(pthread_mutex_t* mutex) {
  ++probe.locks;
  return __real_pthread_mutex_lock(mutex);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

extern "C" [[gnu::visibility("default")]] rectify::test::Probe* rectifyProbe() { return &probe; }
