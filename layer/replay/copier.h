#pragma once

#include <span>

#include "replay/tape.h"
#include "semantics/slot_mask.h"

namespace rectify {

// Turns a pointer into the application's memory into one to a copy on a tape. The code that registry/taping.py writes
// calls it for each argument and member. A pointer that is null, or has no items, becomes null.
class Copier {
 public:
  Copier(Tape& tape, const KeptObjects& objects) : tape_(tape), objects_(objects) {}

  void bytes(const void*& pointer, size_t size) { pointer = copyOf(pointer, size); }
  void string(const char*& text);
  void templateData(const void*& data, VkDescriptorUpdateTemplate handle);

  // Gives the copies.
  template <typename T, typename Count>
  std::span<T> array(const T*& items, Count count) {
    const auto size = static_cast<size_t>(count);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): an array of handles is one of pointers.
    auto* copies = static_cast<T*>(copyOf(items, size * sizeof(T)));
    items = copies;
    return {copies, copies != nullptr ? size : 0};
  }

  template <typename T>
  void slots(const T*& items, uint32_t first, uint32_t count) {
    array(items, areSlots(first, count) ? count : 0);
  }

  template <typename T>
  void strided(const T*& items, uint32_t count, uint32_t stride) {
    items = static_cast<const T*>(copyOf(items, count != 0 ? size_t{count - 1} * stride + sizeof(T) : 0));
  }

  // The first structure of a chain.
  template <typename T>
  T* link(const void*& chain) {
    void* copy = copyOf(chain, sizeof(T));
    chain = copy;
    return static_cast<T*>(copy);
  }
  void refuseLink(const void*& chain);

  void keepLayout(VkPipelineLayout layout) { keep(objects_.layouts, keyOf(layout)); }
  void keepTemplate(VkDescriptorUpdateTemplate handle) { keep(objects_.templates, keyOf(handle)); }
  void keepRenderPass(VkRenderPass pass) { keep(objects_.renderPasses, keyOf(pass)); }

  // Vulkan then ignores the structures that describe dynamic rendering.
  bool inheritsRenderPass = false;

 private:
  void* copyOf(const void* pointer, size_t size);
  void keep(const KeptObjectMap& objects, uint64_t key);

  Tape& tape_;
  const KeptObjects& objects_;
};

// The type of a descriptor says which pointer is in use. The others may hold anything.
void dropUnusedPointers(VkWriteDescriptorSet& write);

}  // namespace rectify
