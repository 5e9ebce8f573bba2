#pragma once

#include <utility>

#include "objects/pipeline_facts.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// What will draw: a pipeline, a set of shader objects, or nothing yet; and the dynamic states that decide which
// primitives it makes.
class Binding {
 public:
  // For state that another command buffer may have set.
  static Binding unknown() {
    Binding binding;
    binding.last_ = &kUnknownPipeline;
    binding.rasterizes_ = true;
    binding.spilling_ = kTopology | kPolygonMode | kConservativeMode;
    return binding;
  }

  void bindPipeline(const PipelineFacts* facts) {
    last_ = facts;
    hasShaderObjects_ = false;
  }

  // `shaders` may be null, like any of its handles, to unbind. Returns whether that changes anything.
  bool bindShaders(std::span<const VkShaderStageFlagBits> stages, const newer::Shader* shaders,
                   const FactsTable& table);

  // Each returns whether the state changed.
  bool setRasterState(RasterStates state, Spill spill) {
    const auto assign = [&](RasterStates& bits, bool on) {
      const auto now = static_cast<RasterStates>(on ? bits | state : bits & ~state);
      return std::exchange(bits, now) != now;
    };
    const bool surely = assign(surelySpilling_, spill == Spill::Always);
    return assign(spilling_, spill != Spill::Never) || surely;
  }

  bool setDiscard(bool discards) { return std::exchange(rasterizes_, !discards) == discards; }

  // The pipeline's facts, or those of the last pre-rasterization shader. Null if nothing can draw.
  const PipelineFacts* facts() const { return last_; }
  bool hasShaderObjects() const { return hasShaderObjects_; }
  bool hasForeignPipeline() const { return last_ != nullptr && last_->isForeign && !hasShaderObjects_; }
  const PipelineFacts* fragmentShader() const { return hasShaderObjects_ ? shaders_[Fragment] : nullptr; }

  // This and spill() need facts() to be set.
  bool discardsPrimitives() const {
    return hasShaderObjects_ || (last_->dynamicStates & kDiscard) != 0 ? !rasterizes_ : last_->discardsPrimitives;
  }

  Spill spill() const {
    return hasShaderObjects_ || last_->dynamicStates != 0 ? spillWithDynamicStates() : last_->spill();
  }

 private:
  // Up to Fragment, each is the position of its bit in VkShaderStageFlags.
  enum Stage : uint8_t { Vertex, Control, Evaluation, Geometry, Fragment, Mesh, StageCount };

  Spill spillWithDynamicStates() const;

  const PipelineFacts* last_ = nullptr;
  bool hasShaderObjects_ = false;
  // The dynamic states, as last set.
  bool rasterizes_ = false;
  RasterStates spilling_ = 0;
  RasterStates surelySpilling_ = 0;
  std::array<const PipelineFacts*, StageCount> shaders_{};
};

}  // namespace rectify
