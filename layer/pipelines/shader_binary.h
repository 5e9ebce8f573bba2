#pragma once

#include <cstring>
#include <optional>

#include "objects/pipeline_facts.h"

namespace rectify {

// Goes before the driver's binary of a shader object, to tell a later run what the SPIR-V would have. Its size keeps
// the driver's part on the 16-byte boundary that Vulkan requires.
class ShaderBinaryTag {
 public:
  // `deviceSlots` is the most that the device gives a shader.
  ShaderBinaryTag(const ShaderFacts& facts, uint32_t deviceSlots) {
    for (size_t i = 0; i < kFacts.size(); ++i) facts_ |= (facts.*kFacts[i] ? 2U : 0U) << i;
    facts_ |= (facts.slots > 1 ? 1U : 0U) | uint32_t{facts.slots} << kSlotsShift;
    if (facts.guardsIndex || facts.slots > 1) facts_ |= deviceSlots << kDeviceSlotsShift;
  }

  // None for a binary that was saved without the layer.
  static std::optional<ShaderBinaryTag> read(const void* binary, size_t size) {
    ShaderBinaryTag tag({}, 0);
    if (binary == nullptr || size < sizeof tag) return std::nullopt;
    std::memcpy(static_cast<void*>(&tag), binary, sizeof tag);
    return tag.magic_ == kMagic ? std::optional(tag) : std::nullopt;
  }

  // Its guard, or the lack of one, is right only for the number of slots that it was compiled for.
  bool suits(uint32_t deviceSlots) const {
    const uint32_t compiledFor = facts_ >> kDeviceSlotsShift;
    return compiledFor != 0 ? compiledFor == deviceSlots : facts().slots == 1 || deviceSlots == kSlotCount;
  }

  ShaderFacts facts() const {
    ShaderFacts facts;
    for (size_t i = 0; i < kFacts.size(); ++i) facts.*kFacts[i] = (facts_ >> i & 2U) != 0;
    facts.slots = static_cast<uint8_t>(facts_ >> kSlotsShift);
    if (facts.slots == 0 || facts.slots > kSlotCount) facts.slots = (facts_ & 1U) != 0 ? kSlotCount : 1;
    return facts;
  }

 private:
  // Another release has another shaderBinaryUUID, and a change to this list must come with another magic.
  static constexpr auto kMagic = std::to_array("Rectify v.2");
  static constexpr std::array kFacts{&ShaderFacts::guardsIndex, &ShaderFacts::readsBuiltInIndex,
                                     &ShaderFacts::makesPointsOrLines, &ShaderFacts::hidesPrimitives,
                                     &ShaderFacts::mayWriteShadingRate};

  // Bit 0 says that it needs more than one slot, and is all that a tag without a count tells.
  static constexpr uint32_t kSlotsShift = 8;
  static constexpr uint32_t kDeviceSlotsShift = 16;

  std::array<char, kMagic.size()> magic_ = kMagic;
  uint32_t facts_ = 0;
};
static_assert(sizeof(ShaderBinaryTag) == 16);

}  // namespace rectify
