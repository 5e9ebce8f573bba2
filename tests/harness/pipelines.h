#pragma once

#include "harness/pipeline_info.h"

namespace rectify::test {

enum class Build : uint8_t {
  Whole,
  InlineCode,
  // One library for each part, the first two linked into a library of their own.
  Libraries,
  // Both shader parts in one library.
  ShaderLibrary,
  ShaderObjects,
  LinkedShaderObjects,
  // Created, saved, and created again from the binaries.
  ShaderBinaries,
};

// Makes and owns what draws. Shader modules are destroyed as soon as their pipeline exists.
class Pipelines {
 public:
  explicit Pipelines(const Gpu& gpu);

  // With modules, unless the code is to stay inline. They live as long as `modules`.
  std::unique_ptr<PipelineInfo> describe(const PipelineSpec& spec, Cleanup* modules);
  VkPipeline create(const VkGraphicsPipelineCreateInfo& info, VkPipelineCache cache = VK_NULL_HANDLE);
  VkPipeline create(const PipelineSpec& spec, Build build = Build::Whole);
  VkPipeline createLibrary(const PipelineInfo& whole, VkGraphicsPipelineLibraryFlagsEXT parts);
  // Makes each only once.
  void bind(VkCommandBuffer commands, const PipelineSpec& spec, Build build);

  VkDescriptorSetLayout setLayout() const { return setLayout_; }
  VkPipelineLayout layout() const { return layout_; }
  static constexpr VkPushConstantRange kConstants{VK_SHADER_STAGE_ALL, 0, sizeof(Constants)};

 private:
  void requireSupport(const PipelineSpec& spec) const;
  VkPipeline link(const std::vector<VkPipeline>& libraries, VkPipelineCreateFlags flags);

  const Gpu& gpu_;
  Cleanup cleanup_;
  VkDescriptorSetLayout setLayout_;
  VkPipelineLayout layout_;
  std::map<PassLayout, VkRenderPass> renderPasses_;
  std::map<std::string, std::function<void(VkCommandBuffer)>> binders_;
};

}  // namespace rectify::test
