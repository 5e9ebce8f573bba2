#include "vk/chain.h"

#include <cstring>
#include <functional>

namespace rectify {
namespace {

// Zero for a structure that the layer does not know.
size_t sizeOfStructure(VkStructureType type) {
#define RECTIFY_SIZE(structure, tag) \
  if (type == (tag)) return sizeof(structure);
  RECTIFY_STRUCTURES(RECTIFY_SIZE)
#undef RECTIFY_SIZE
  return 0;
}

}  // namespace

bool ChainEditor::owns(const void* link) const {
  const std::less<> before;
  return !before(link, static_cast<const void*>(storage_.data())) &&
         before(link, static_cast<const void*>(storage_.data() + used_));
}

void* ChainEditor::edit(const void*& head, VkStructureType type) {
  std::byte* previous = nullptr;
  for (const void* link = head; link != nullptr;) {
    // Copied as bytes, since the structures are written through their own types.
    VkBaseInStructure header{};
    std::memcpy(&header, link, sizeof header);
    if (!owns(link)) {
      const size_t size = sizeOfStructure(header.sType);
      if (size == 0 || size > storage_.size() - used_) return nullptr;
      link = std::memcpy(storage_.data() + used_, link, size);
      used_ += (size + alignof(uint64_t) - 1) / alignof(uint64_t) * alignof(uint64_t);
      if (previous == nullptr) {
        head = link;
      } else {
        std::memcpy(previous + offsetof(VkBaseInStructure, pNext), static_cast<const void*>(&link), sizeof link);
      }
    }
    previous = static_cast<std::byte*>(const_cast<void*>(link));
    if (header.sType == type) return previous;
    link = header.pNext;
  }
  return nullptr;
}

}  // namespace rectify
