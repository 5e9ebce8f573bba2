#include "recording/binding.h"

namespace rectify {

void Binding::bindShader(VkShaderStageFlagBits stage, const PipelineFacts* facts) {
  // In the order of Stage.
  static constexpr std::array<VkShaderStageFlagBits, StageCount> kStages{VK_SHADER_STAGE_MESH_BIT_EXT,
                                                                         VK_SHADER_STAGE_GEOMETRY_BIT,
                                                                         VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT,
                                                                         VK_SHADER_STAGE_VERTEX_BIT,
                                                                         VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT,
                                                                         VK_SHADER_STAGE_FRAGMENT_BIT};
  const auto* const found = std::ranges::find(kStages, stage);
  if (found == kStages.end()) return;
  if (!std::exchange(hasShaderObjects_, true)) shaders_ = {};
  shaders_[static_cast<size_t>(found - kStages.begin())] = facts;
  last_ = nullptr;
  for (size_t later = Mesh; later <= Vertex && last_ == nullptr; ++later) last_ = shaders_[later];
}

Spill Binding::spillWithDynamicStates() const {
  Spill spill = last_->spill();
  unsigned dynamic = last_->dynamicStates;
  if (hasShaderObjects_) {
    dynamic = kTopology | kPolygonMode | kConservativeMode;
    const bool tessellatesLast = shaders_[Geometry] == nullptr && shaders_[Evaluation] != nullptr;
    if (tessellatesLast && shaders_[Control] != nullptr) spill = std::max(spill, shaders_[Control]->spill());
  }
  if (last_->shaders.makesOwnPrimitives) dynamic &= ~unsigned{kTopology};
  if ((dynamic & surelySpilling_) != 0) return Spill::Always;
  return (dynamic & spilling_) != 0 ? std::max(spill, Spill::Perhaps) : spill;
}

}  // namespace rectify
