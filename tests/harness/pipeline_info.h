#pragma once

#include <array>

#include "harness/target.h"
#include "shaders/shaders.h"

namespace rectify::test {

// The push constants of shaders/common.glsl.
struct Constants {
  std::array<float, 4> shape;
  uint32_t ink;
  uint32_t slot;
  float depth;
  float pointSize;
};

struct ShaderRef {
  VkShaderStageFlagBits stage;
  std::string name;
  std::string entry = "main";
  // In place of the embedded shader of that name.
  Spirv code{};

  const Spirv& words() const { return code.empty() ? shader(name) : code; }
};

using Shaders = std::vector<ShaderRef>;

inline ShaderRef vertexShader(std::string name) { return {VK_SHADER_STAGE_VERTEX_BIT, std::move(name)}; }
inline ShaderRef geometryShader(std::string name) { return {VK_SHADER_STAGE_GEOMETRY_BIT, std::move(name)}; }
inline ShaderRef fragmentShader(std::string name) { return {VK_SHADER_STAGE_FRAGMENT_BIT, std::move(name)}; }

using Viewports = std::vector<VkViewport>;
using Scissors = std::vector<VkRect2D>;

struct PipelineSpec {
  Shaders shaders{vertexShader("plain.vert"), fragmentShader("plain.frag")};
  VkPrimitiveTopology topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
  VkPolygonMode polygonMode = VK_POLYGON_MODE_FILL;
  float lineWidth = 1;
  // Only for a pass without attachments.
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  bool discards = false;
  bool clampsDepth = false;
  float depthBias = 0;
  bool withCount = false;
  // For an array that is dynamic, but not with its count.
  uint32_t declaredCount = 1;
  std::optional<Viewports> staticViewports{};
  std::optional<Scissors> staticScissors{};
  // Other than the viewports and scissors.
  std::vector<VkDynamicState> dynamicStates{};
  PassLayout layout{};
  uint32_t subpass = 0;
  bool dynamicRendering = false;

  VkShaderStageFlags stages() const;
};

// A VkGraphicsPipelineCreateInfo with all that it points to. Its stages have inline code and no modules.
struct PipelineInfo {
  PipelineInfo(PipelineSpec pipelineSpec, VkPipelineLayout layout, VkRenderPass renderPass);
  PipelineInfo(const PipelineInfo&) = delete;
  PipelineInfo& operator=(const PipelineInfo&) = delete;

  PipelineSpec spec;
  std::vector<VkShaderModuleCreateInfo> code;
  std::vector<VkPipelineShaderStageCreateInfo> stages;
  std::vector<VkDynamicState> dynamicStates;
  VkPipelineVertexInputStateCreateInfo vertexInput{VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  VkPipelineInputAssemblyStateCreateInfo assembly{VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO};
  VkPipelineTessellationStateCreateInfo tessellation{VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO};
  VkPipelineViewportStateCreateInfo viewport{VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO};
  VkPipelineRasterizationStateCreateInfo rasterization{VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO};
  VkPipelineMultisampleStateCreateInfo multisample{VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO};
  VkPipelineDepthStencilStateCreateInfo depth{VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
  VkPipelineColorBlendAttachmentState attachment{.colorWriteMask = VK_COLOR_COMPONENT_R_BIT};
  VkPipelineColorBlendStateCreateInfo blend{VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO};
  VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO};
  VkPipelineRenderingCreateInfo rendering{VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO};
  VkGraphicsPipelineCreateInfo info{};
};

}  // namespace rectify::test
