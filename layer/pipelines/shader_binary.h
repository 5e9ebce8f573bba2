#pragma once

#include <cstring>
#include <optional>

#include "objects/pipeline_facts.h"

namespace rectify {

// Goes before the driver's binary of a shader object, to tell a later run what the SPIR-V would have. Its size keeps
// the driver's part on the 16-byte boundary that Vulkan requires.
class ShaderBinaryTag {
 public:
  explicit ShaderBinaryTag(const ShaderFacts& facts)
      : facts_{facts.usesAllSlots, facts.guardsIndex, facts.readsBuiltInIndex, facts.makesPointsOrLines} {}

  // None for a binary that was saved without the layer.
  static std::optional<ShaderFacts> read(const void* binary, size_t size) {
    ShaderBinaryTag tag({});
    if (binary == nullptr || size < sizeof tag) return std::nullopt;
    std::memcpy(static_cast<void*>(&tag), binary, sizeof tag);
    if (tag.magic_ != kMagic) return std::nullopt;
    return ShaderFacts{.usesAllSlots = tag.facts_[0] != 0,
                       .guardsIndex = tag.facts_[1] != 0,
                       .readsBuiltInIndex = tag.facts_[2] != 0,
                       .makesPointsOrLines = tag.facts_[3] != 0};
  }

 private:
  static constexpr auto kMagic = std::to_array("Rectify tag");

  std::array<char, kMagic.size()> magic_ = kMagic;
  std::array<uint8_t, 4> facts_;
};
static_assert(sizeof(ShaderBinaryTag) == 16);

}  // namespace rectify
