#include "harness/shader_objects.h"

#include <algorithm>

namespace rectify::test {
namespace {

using newer::Shader;

std::vector<Shader> create(const Gpu& gpu, Cleanup& cleanup, const std::vector<newer::ShaderCreateInfo>& infos) {
  std::vector<Shader> shaders(infos.size());
  check(gpu.get<newer::PFN_vkCreateShadersEXT>("vkCreateShadersEXT")(gpu.device, countOf(infos), infos.data(), nullptr,
                                                                     shaders.data()),
        "vkCreateShadersEXT");
  cleanup.add([&gpu, shaders] {
    for (Shader shader : shaders)
      gpu.get<newer::PFN_vkDestroyShaderEXT>("vkDestroyShaderEXT")(gpu.device, shader, nullptr);
  });
  return shaders;
}

std::vector<Shader> createFromBinaries(const Gpu& gpu, Cleanup& cleanup, std::vector<newer::ShaderCreateInfo> infos) {
  struct alignas(16) Chunk {
    std::array<char, 16> bytes;
  };
  const auto getBinary = gpu.get<newer::PFN_vkGetShaderBinaryDataEXT>("vkGetShaderBinaryDataEXT");
  Cleanup originals;
  const std::vector<Shader> shaders = create(gpu, originals, infos);
  std::vector<std::vector<Chunk>> binaries(infos.size());
  for (size_t i = 0; i < infos.size(); ++i) {
    check(getBinary(gpu.device, shaders[i], &infos[i].codeSize, nullptr), "vkGetShaderBinaryDataEXT");
    binaries[i].resize(infos[i].codeSize / sizeof(Chunk) + 1);
    check(getBinary(gpu.device, shaders[i], &infos[i].codeSize, binaries[i].data()), "vkGetShaderBinaryDataEXT");
    infos[i].codeType = newer::ShaderCodeType::Binary;
    infos[i].pCode = binaries[i].data();
  }
  return create(gpu, cleanup, infos);
}

}  // namespace

void ShaderObjects::setPipelineState(const Gpu& gpu, VkCommandBuffer commands, const PipelineSpec& spec) {
  const VolkDeviceTable& vk = gpu.vk;
  const bool tessellates = (spec.stages() & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT) != 0;
  vk.vkCmdSetPrimitiveTopology(commands, tessellates ? VK_PRIMITIVE_TOPOLOGY_PATCH_LIST : spec.topology);
  vk.vkCmdSetVertexInputEXT(commands, 0, nullptr, 0, nullptr);
  vk.vkCmdSetPatchControlPointsEXT(commands, 3);
  vk.vkCmdSetTessellationDomainOriginEXT(commands, VK_TESSELLATION_DOMAIN_ORIGIN_UPPER_LEFT);
  vk.vkCmdSetRasterizerDiscardEnable(commands, spec.discards ? VK_TRUE : VK_FALSE);
  vk.vkCmdSetPolygonModeEXT(commands, spec.polygonMode);
  vk.vkCmdSetLineWidth(commands, spec.lineWidth);
  vk.vkCmdSetCullMode(commands, VK_CULL_MODE_NONE);
  vk.vkCmdSetFrontFace(commands, VK_FRONT_FACE_CLOCKWISE);
  vk.vkCmdSetRasterizationSamplesEXT(commands, spec.samples);
  vk.vkCmdSetDepthTestEnable(commands, spec.layout.depth ? VK_TRUE : VK_FALSE);
  vk.vkCmdSetDepthWriteEnable(commands, spec.layout.depth ? VK_TRUE : VK_FALSE);
  vk.vkCmdSetDepthCompareOp(commands, VK_COMPARE_OP_ALWAYS);
  for (const auto setSwitch :
       {vk.vkCmdSetPrimitiveRestartEnable, vk.vkCmdSetAlphaToCoverageEnableEXT, vk.vkCmdSetAlphaToOneEnableEXT,
        vk.vkCmdSetDepthBoundsTestEnable, vk.vkCmdSetStencilTestEnable, vk.vkCmdSetLogicOpEnableEXT}) {
    setSwitch(commands, VK_FALSE);
  }
  if (gpu.features.depthClamp != VK_FALSE)
    vk.vkCmdSetDepthClampEnableEXT(commands, spec.clampsDepth ? VK_TRUE : VK_FALSE);
  vk.vkCmdSetDepthBiasEnable(commands, spec.depthBias != 0 ? VK_TRUE : VK_FALSE);
  vk.vkCmdSetDepthBias(commands, spec.depthBias, 0, 0);
  if (gpu.has("VK_EXT_transform_feedback")) vk.vkCmdSetRasterizationStreamEXT(commands, 0);

  const VkSampleMask everySample = ~0U;
  const VkBool32 blends = VK_FALSE;
  const VkColorBlendEquationEXT equation{};
  const VkColorComponentFlags red = VK_COLOR_COMPONENT_R_BIT;
  vk.vkCmdSetSampleMaskEXT(commands, VK_SAMPLE_COUNT_1_BIT, &everySample);
  vk.vkCmdSetColorBlendEnableEXT(commands, 0, 1, &blends);
  vk.vkCmdSetColorBlendEquationEXT(commands, 0, 1, &equation);
  vk.vkCmdSetColorWriteMaskEXT(commands, 0, 1, &red);
}

ShaderObjects::ShaderObjects(const Gpu& gpu, Cleanup& cleanup, const PipelineSpec& spec, Build build,
                             VkDescriptorSetLayout setLayout)
    : bind_(gpu.get<newer::PFN_vkCmdBindShadersEXT>("vkCmdBindShadersEXT")) {
  gpu.need("VK_EXT_shader_object");
  std::vector<newer::ShaderCreateInfo> infos;
  for (const ShaderRef& shader : spec.shaders) {
    if (!infos.empty()) infos.back().nextStage = shader.stage;
    const VkFlags flags = (build == Build::LinkedShaderObjects ? newer::kShaderCreateLinkStage : 0) |
                          (shader.stage == VK_SHADER_STAGE_MESH_BIT_EXT ? newer::kShaderCreateNoTaskShader : 0);
    infos.push_back({newer::kShaderCreateInfo, nullptr, flags, shader.stage, 0, newer::ShaderCodeType::Spirv,
                     shader.words().size() * 4, shader.words().data(), shader.entry.c_str(), 1, &setLayout, 1,
                     &Pipelines::kConstants, nullptr});
  }
  const std::vector<Shader> created =
      build == Build::ShaderBinaries ? createFromBinaries(gpu, cleanup, infos) : create(gpu, cleanup, infos);

  if (gpu.has("VK_EXT_mesh_shader")) {
    stages_.insert(stages_.end(), {VK_SHADER_STAGE_TASK_BIT_EXT, VK_SHADER_STAGE_MESH_BIT_EXT});
  }
  shaders_.resize(stages_.size());
  for (size_t i = 0; i < infos.size(); ++i) {
    shaders_[static_cast<size_t>(std::ranges::find(stages_, infos[i].stage) - stages_.begin())] = created[i];
  }
}

}  // namespace rectify::test
