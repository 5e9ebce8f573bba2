#pragma once

#include "harness/pipelines.h"

namespace rectify::test {

// The shader objects that stand for one pipeline.
class ShaderObjects {
 public:
  ShaderObjects(const Gpu& gpu, Cleanup& cleanup, const PipelineSpec& spec, Build build,
                VkDescriptorSetLayout setLayout);

  void bind(VkCommandBuffer commands) const { bind_(commands, countOf(stages_), stages_.data(), shaders_.data()); }
  // All that the pipeline would hold, but for the viewports and scissors.
  static void setPipelineState(const Gpu& gpu, VkCommandBuffer commands, const PipelineSpec& spec);

 private:
  newer::PFN_vkCmdBindShadersEXT bind_;
  std::vector<VkShaderStageFlagBits> stages_{VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT,
                                             VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, VK_SHADER_STAGE_GEOMETRY_BIT,
                                             VK_SHADER_STAGE_FRAGMENT_BIT};
  std::vector<newer::Shader> shaders_;
};

}  // namespace rectify::test
