#include "harness/pipeline_info.h"

namespace rectify::test {

VkShaderStageFlags PipelineSpec::stages() const {
  VkShaderStageFlags flags = 0;
  for (const ShaderRef& shader : shaders) flags |= shader.stage;
  return flags;
}

PipelineInfo::PipelineInfo(PipelineSpec pipelineSpec, VkPipelineLayout layout, VkRenderPass renderPass)
    : spec(std::move(pipelineSpec)), dynamicStates(spec.dynamicStates) {
  code.reserve(spec.shaders.size());
  for (const ShaderRef& shader : spec.shaders) {
    code.push_back(
        {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, shader.words().size() * 4, shader.words().data()});
    stages.push_back({VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, &code.back(), 0, shader.stage,
                      VK_NULL_HANDLE, shader.entry.c_str()});
  }

  const auto declare = [&](const auto& fixed, uint32_t& count, auto& items, VkDynamicState plain,
                           VkDynamicState counted) {
    if (fixed) {
      count = countOf(*fixed);
      items = fixed->data();
    } else {
      count = spec.withCount ? 0 : spec.declaredCount;
      dynamicStates.push_back(spec.withCount ? counted : plain);
    }
  };
  declare(spec.staticViewports, viewport.viewportCount, viewport.pViewports, VK_DYNAMIC_STATE_VIEWPORT,
          VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
  declare(spec.staticScissors, viewport.scissorCount, viewport.pScissors, VK_DYNAMIC_STATE_SCISSOR,
          VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT);
  dynamic.dynamicStateCount = countOf(dynamicStates);
  dynamic.pDynamicStates = dynamicStates.data();

  const bool tessellates = (spec.stages() & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT) != 0;
  const bool isMesh = (spec.stages() & VK_SHADER_STAGE_MESH_BIT_EXT) != 0;
  assembly.topology = tessellates ? VK_PRIMITIVE_TOPOLOGY_PATCH_LIST : spec.topology;
  tessellation.patchControlPoints = 3;
  rasterization.rasterizerDiscardEnable = spec.discards ? VK_TRUE : VK_FALSE;
  rasterization.polygonMode = spec.polygonMode;
  rasterization.depthClampEnable = spec.clampsDepth ? VK_TRUE : VK_FALSE;
  rasterization.depthBiasEnable = spec.depthBias != 0 ? VK_TRUE : VK_FALSE;
  rasterization.depthBiasConstantFactor = spec.depthBias;
  rasterization.lineWidth = spec.lineWidth;
  multisample.rasterizationSamples = spec.samples;
  depth.depthTestEnable = depth.depthWriteEnable = spec.layout.depth ? VK_TRUE : VK_FALSE;
  depth.depthCompareOp = VK_COMPARE_OP_ALWAYS;
  blend.attachmentCount = rendering.colorAttachmentCount = spec.layout.color ? 1 : 0;
  blend.pAttachments = &attachment;
  rendering.viewMask = spec.layout.viewMask;
  rendering.pColorAttachmentFormats = &spec.layout.format;
  if (spec.layout.depth) rendering.depthAttachmentFormat = rendering.stencilAttachmentFormat = kDepthFormat;

  info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
          .pNext = spec.dynamicRendering ? &rendering : nullptr,
          .stageCount = countOf(stages),
          .pStages = stages.data(),
          .pVertexInputState = isMesh ? nullptr : &vertexInput,
          .pInputAssemblyState = isMesh ? nullptr : &assembly,
          .pTessellationState = tessellates ? &tessellation : nullptr,
          .pViewportState = &viewport,
          .pRasterizationState = &rasterization,
          .pMultisampleState = &multisample,
          .pDepthStencilState = &depth,
          .pColorBlendState = &blend,
          .pDynamicState = dynamicStates.empty() ? nullptr : &dynamic,
          .layout = layout,
          .renderPass = spec.dynamicRendering ? VK_NULL_HANDLE : renderPass,
          .subpass = spec.subpass,
          .basePipelineIndex = -1};
}

}  // namespace rectify::test
