#include "vk/chain.h"

#include <algorithm>
#include <cstring>
#include <functional>

namespace rectify {
namespace {

// Zero for a structure that the layer does not know.
size_t sizeOfStructure(VkStructureType type) {
  struct Row {
    VkStructureType type;
    uint32_t size;
  };
#define RECTIFY_ROW(structure, tag) {tag, sizeof(structure)},
  static constexpr Row kRows[] = {RECTIFY_STRUCTURES(RECTIFY_ROW)};
#undef RECTIFY_ROW
  const Row* const found = std::ranges::find(kRows, type, &Row::type);
  return found != std::end(kRows) ? found->size : 0;
}

void point(const void*& head, std::byte* previous, const void* link) {
  if (previous == nullptr) {
    head = link;
  } else {
    std::memcpy(previous + offsetof(VkBaseInStructure, pNext), static_cast<const void*>(&link), sizeof link);
  }
}

}  // namespace

bool ChainEditor::owns(const void* link) const {
  const std::less<> before;
  return (!before(link, static_cast<const void*>(storage_.data())) &&
          before(link, static_cast<const void*>(storage_.data() + used_))) ||
         std::ranges::any_of(overflow_, [&](const auto& bytes) { return bytes.data() == link; });
}

std::byte* ChainEditor::writable(const void* link) {
  if (owns(link)) return static_cast<std::byte*>(const_cast<void*>(link));
  const size_t size = sizeOfStructure(headerOf(link).sType);
  if (size == 0) return nullptr;
  std::byte* copy = storage_.data() + used_;
  if (size <= storage_.size() - used_) {
    used_ += (size + alignof(uint64_t) - 1) / alignof(uint64_t) * alignof(uint64_t);
  } else {
    copy = overflow_.emplace_front(size).data();
  }
  return static_cast<std::byte*>(std::memcpy(copy, link, size));
}

void* ChainEditor::reach(const void*& head, VkStructureType type, bool removes) {
  std::byte* previous = nullptr;
  for (const void* link = head; link != nullptr; link = headerOf(link).pNext) {
    const bool isWanted = headerOf(link).sType == type;
    if (isWanted && removes) {
      point(head, previous, headerOf(link).pNext);
      return const_cast<void*>(link);
    }
    std::byte* copy = writable(link);
    if (copy == nullptr) return nullptr;
    point(head, previous, copy);
    if (isWanted) return copy;
    previous = copy;
  }
  return nullptr;
}

}  // namespace rectify
