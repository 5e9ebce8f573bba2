#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <forward_list>
#include <span>
#include <vector>

#include "vk/structure_types.h"

namespace rectify {

// A Vulkan array argument, which may be null whatever its count.
template <typename T>
std::span<T> spanOf(T* items, size_t count) {
  return items != nullptr ? std::span<T>(items, count) : std::span<T>();
}

// Read as bytes, since C++ lets the compiler assume that a VkBaseInStructure is never another structure.
inline VkBaseInStructure headerOf(const void* link) {
  VkBaseInStructure header{};
  std::memcpy(&header, link, sizeof header);
  return header;
}

// The first structure of type T in a pNext chain.
template <typename T>
const T* findInChain(const void* chain) {
  for (const void* link = chain; link != nullptr; link = headerOf(link).pNext) {
    if (headerOf(link).sType == StructureType<T>::kValue) return static_cast<const T*>(link);
  }
  return nullptr;
}

// For a chain of output structures.
template <typename T>
T* findInChain(void* chain) {
  return const_cast<T*>(findInChain<T>(static_cast<const void*>(chain)));
}

// Changes structures of an application's chain, which may be read-only, by copying the links up to them. Later links
// are shared, so structures that the layer does not know are kept.
class ChainEditor {
 public:
  ChainEditor() = default;
  ChainEditor(const ChainEditor&) = delete;
  ChainEditor& operator=(const ChainEditor&) = delete;

  // Points `head` at a chain in which T is writable. Null if T is absent, or follows a structure of unknown size.
  template <typename T>
  T* edit(const void*& head) {
    return static_cast<T*>(reach(head, StructureType<T>::kValue, false));
  }

  // Points `head` at a chain without the first T. False in the same two cases.
  template <typename T>
  bool remove(const void*& head) {
    return findInChain<T>(head) != nullptr && reach(head, StructureType<T>::kValue, true) != nullptr;
  }

 private:
  void* reach(const void*& head, VkStructureType type, bool removes);
  std::byte* writable(const void* link);
  bool owns(const void* link) const;

  // Enough for any chain that is edited while recording, which must not allocate.
  alignas(std::max_align_t) std::array<std::byte, 512> storage_;
  size_t used_ = 0;
  std::forward_list<std::vector<std::byte>> overflow_;
};

}  // namespace rectify
