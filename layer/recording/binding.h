#pragma once

#include "objects/pipeline_facts.h"

namespace rectify {

// What will draw: a pipeline, a set of shader objects, or nothing yet.
class Binding {
 public:
  void bindPipeline(const PipelineFacts* facts) {
    pipeline_ = facts;
    shaders_ = {};
  }

  // `facts` is null to unbind the stage.
  void bindShader(VkShaderStageFlagBits stage, const PipelineFacts* facts) {
    const auto* const found = std::ranges::find(kStages, stage);
    if (found == kStages.end()) return;
    pipeline_ = nullptr;
    shaders_[static_cast<size_t>(found - kStages.begin())] = facts;
  }

  // Null unless a pipeline is bound.
  const PipelineFacts* pipeline() const { return pipeline_; }

  // The pipeline's facts, or those of the last pre-rasterization shader. Null if nothing can draw.
  const PipelineFacts* facts() const {
    if (pipeline_ != nullptr) return pipeline_;
    const auto* const last = std::find_if(shaders_.begin(), shaders_.end() - 1, [](auto* s) { return s != nullptr; });
    return last != shaders_.end() - 1 ? *last : nullptr;
  }

  const PipelineFacts* fragmentShader() const { return shaders_.back(); }

 private:
  // The stages that can be the last before rasterization, latest first, then the fragment stage.
  static constexpr std::array kStages{VK_SHADER_STAGE_MESH_BIT_EXT, VK_SHADER_STAGE_GEOMETRY_BIT,
                                      VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, VK_SHADER_STAGE_VERTEX_BIT,
                                      VK_SHADER_STAGE_FRAGMENT_BIT};

  const PipelineFacts* pipeline_ = nullptr;
  std::array<const PipelineFacts*, kStages.size()> shaders_{};
};

}  // namespace rectify
