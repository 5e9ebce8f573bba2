#include "recording/binding.h"

#include "support/compiler.h"

namespace rectify {

bool Binding::bindShaders(std::span<const VkShaderStageFlagBits> stages, const newer::Shader* shaders,
                          const FactsTable& table) {
  bool changes = false;
  for (size_t i = 0; i < stages.size(); ++i) {
    const bool isMesh = stages[i] == VK_SHADER_STAGE_MESH_BIT_EXT;
    // A compute shader leaves a graphics pipeline bound.
    if ((stages[i] & VK_SHADER_STAGE_ALL_GRAPHICS) == 0 && !isMesh) continue;
    if (!hasShaderObjects_) {
      shaders_ = {};
      changes = hasShaderObjects_ = true;
    }
    const PipelineFacts* facts =
        shaders != nullptr && shaders[i] != VK_NULL_HANDLE ? table.find(keyOf(shaders[i])) : nullptr;
    const PipelineFacts*& bound = shaders_[isMesh ? size_t{Mesh} : static_cast<size_t>(lowestBit(stages[i]))];
    if (bound != facts) [[unlikely]] {
      bound = facts;
      changes = true;
    }
  }
  if (!changes) return false;
  last_ = nullptr;
  for (const Stage stage : {Vertex, Evaluation, Geometry, Mesh}) {
    if (shaders_[stage] != nullptr) last_ = shaders_[stage];
  }
  return true;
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
