#include "replay/copier.h"

#include <algorithm>
#include <cstring>

namespace rectify {
namespace {

enum class Descriptor : uint8_t { Image, Buffer, TexelBuffer, InlineBytes, Handle };

Descriptor kindOf(VkDescriptorType type) {
  switch (type) {
    case VK_DESCRIPTOR_TYPE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
    case VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT:
    case VK_DESCRIPTOR_TYPE_SAMPLE_WEIGHT_IMAGE_QCOM:
    case VK_DESCRIPTOR_TYPE_BLOCK_MATCH_IMAGE_QCOM: return Descriptor::Image;
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC: return Descriptor::Buffer;
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER: return Descriptor::TexelBuffer;
    case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK: return Descriptor::InlineBytes;
    // Acceleration structures and their like, which a write has in its chain.
    default: return Descriptor::Handle;
  }
}

// Calls `visit` with the offset and the size of each piece of a template's data.
template <typename Visit>
void forEachPiece(std::span<const VkDescriptorUpdateTemplateEntry> entries, Visit visit) {
  for (const VkDescriptorUpdateTemplateEntry& entry : entries) {
    const Descriptor kind = kindOf(entry.descriptorType);
    if (kind == Descriptor::InlineBytes) {
      visit(entry.offset, entry.descriptorCount);
      continue;
    }
    size_t size = sizeof(uint64_t);
    if (kind == Descriptor::Image) size = sizeof(VkDescriptorImageInfo);
    if (kind == Descriptor::Buffer) size = sizeof(VkDescriptorBufferInfo);
    for (uint32_t i = 0; i < entry.descriptorCount; ++i) visit(entry.offset + i * entry.stride, size);
  }
}

}  // namespace

void dropUnusedPointers(VkWriteDescriptorSet& write) {
  const Descriptor kind = kindOf(write.descriptorType);
  if (kind != Descriptor::Image) write.pImageInfo = nullptr;
  if (kind != Descriptor::Buffer) write.pBufferInfo = nullptr;
  if (kind != Descriptor::TexelBuffer) write.pTexelBufferView = nullptr;
}

void* Copier::copyOf(const void* pointer, size_t size) {
  void* copy = pointer != nullptr && size != 0 ? tape_.allocate(size) : nullptr;
  return copy != nullptr ? std::memcpy(copy, pointer, size) : nullptr;
}

void Copier::string(const char*& text) {
  if (text != nullptr) array(text, std::strlen(text) + 1);
}

// Piece by piece, since what lies between them need not be readable.
void Copier::templateData(const void*& data, VkDescriptorUpdateTemplate handle) {
  constexpr size_t kLargest = size_t{1} << 20U;
  const auto* known = objects_.templates.find(keyOf(handle));
  size_t end = 0;
  if (known != nullptr)
    forEachPiece((*known)->entries, [&](size_t offset, size_t size) { end = std::max({end, offset, offset + size}); });
  if (known == nullptr) return tape_.refuse("a descriptor update template that was created outside the library");
  if (end > kLargest) return tape_.refuse("a descriptor update template whose data is spread over more than 1 MiB");
  auto* copy = static_cast<std::byte*>(tape_.allocate(std::max<size_t>(end, 1)));
  if (copy == nullptr) return;
  forEachPiece((*known)->entries, [&](size_t offset, size_t size) {
    std::memcpy(copy + offset, static_cast<const std::byte*>(data) + offset, size);
  });
  data = copy;
}

void Copier::refuseLink(const void*& chain) {
  tape_.refuse("a chained structure that the layer cannot copy");
  chain = nullptr;
}

void Copier::keep(const KeptObjectMap& objects, uint64_t key) {
  if (const auto* object = objects.find(key)) tape_.keep(*object);
}

}  // namespace rectify
