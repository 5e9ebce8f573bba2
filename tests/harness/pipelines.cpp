#include "harness/pipelines.h"

#include <algorithm>
#include <sstream>

#include "harness/shader_objects.h"

namespace rectify::test {
namespace {

constexpr VkFlags kInput = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
constexpr VkFlags kPreRasterization = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
constexpr VkFlags kFragment = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
constexpr VkFlags kOutput = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT;
constexpr VkDescriptorSetLayoutBinding kCounters{0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_ALL};

std::string keyOf(const PipelineSpec& spec, Build build) {
  std::ostringstream key;
  const auto add = [&](const auto&... fields) { ((key << fields << ' '), ...); };
  const auto addBytes = [&](const auto& items) {
    add(items.size(), std::string_view(reinterpret_cast<const char*>(items.data()), items.size() * sizeof items[0]));
  };
  for (const ShaderRef& shader : spec.shaders) {
    add(shader.stage, shader.name, shader.entry);
    addBytes(shader.code);
  }
  add(static_cast<int>(build), spec.topology, spec.polygonMode, spec.lineWidth, spec.samples, spec.discards,
      spec.clampsDepth, spec.depthBias, spec.layout.format, spec.layout.waitsForItself, spec.withCount,
      spec.declaredCount, spec.layout.color, spec.layout.depth, spec.layout.viewMask, spec.layout.subpasses,
      spec.subpass, spec.dynamicRendering, spec.staticViewports.has_value(), spec.staticScissors.has_value());
  addBytes(spec.dynamicStates);
  addBytes(spec.staticViewports.value_or(Viewports{}));
  addBytes(spec.staticScissors.value_or(Scissors{}));
  return key.str();
}

bool declaresCapability(const Spirv& code, uint32_t capability) {
  constexpr uint32_t kOpCapability = 0x00020011;
  for (size_t word = 5; word + 1 < code.size() && code[word] == kOpCapability; word += 2) {
    if (code[word + 1] == capability) return true;
  }
  return false;
}

}  // namespace

Pipelines::Pipelines(const Gpu& gpu)
    : gpu_(gpu),
      setLayout_(cleanup_.create(gpu.device, gpu.vk.vkCreateDescriptorSetLayout, gpu.vk.vkDestroyDescriptorSetLayout,
                                 {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, 1, &kCounters})),
      layout_(cleanup_.create(
          gpu.device, gpu.vk.vkCreatePipelineLayout, gpu.vk.vkDestroyPipelineLayout,
          {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout_, 1, &kConstants})) {}

void Pipelines::requireSupport(const PipelineSpec& spec) const {
  constexpr uint32_t kMultiViewport = 57;
  constexpr uint32_t kShaderViewportIndexLayer = 5254;
  const VkPhysicalDeviceFeatures& features = gpu_.features;
  const auto uses = [&](VkShaderStageFlags stage) { return (spec.stages() & stage) != 0; };
  require(!uses(VK_SHADER_STAGE_GEOMETRY_BIT) || features.geometryShader != VK_FALSE, "geometryShader");
  require(!uses(VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT) || features.tessellationShader != VK_FALSE,
          "tessellationShader");
  require(spec.polygonMode == VK_POLYGON_MODE_FILL || features.fillModeNonSolid != VK_FALSE, "fillModeNonSolid");
  require(spec.lineWidth == 1 || features.wideLines != VK_FALSE, "wideLines");
  if (uses(VK_SHADER_STAGE_MESH_BIT_EXT)) gpu_.need("VK_EXT_mesh_shader");
  for (const ShaderRef& shader : spec.shaders) {
    const bool fromVertices = declaresCapability(shader.words(), kShaderViewportIndexLayer);
    if (fromVertices || declaresCapability(shader.words(), kMultiViewport)) {
      require(features.multiViewport != VK_FALSE, "multiViewport");
    }
    if (fromVertices) gpu_.need("VK_EXT_shader_viewport_index_layer");
  }
}

std::unique_ptr<PipelineInfo> Pipelines::describe(const PipelineSpec& spec, Cleanup* modules) {
  requireSupport(spec);
  VkRenderPass& renderPass = renderPasses_[spec.layout];
  if (renderPass == VK_NULL_HANDLE) renderPass = createRenderPass(gpu_, cleanup_, spec.layout);
  auto described = std::make_unique<PipelineInfo>(spec, layout_, renderPass);
  for (size_t i = 0; modules != nullptr && i < described->stages.size(); ++i) {
    described->stages[i].pNext = nullptr;
    described->stages[i].module =
        modules->create(gpu_.device, gpu_.vk.vkCreateShaderModule, gpu_.vk.vkDestroyShaderModule, described->code[i]);
  }
  return described;
}

VkPipeline Pipelines::create(const VkGraphicsPipelineCreateInfo& info, VkPipelineCache cache) {
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(gpu_.vk.vkCreateGraphicsPipelines(gpu_.device, cache, 1, &info, nullptr, &pipeline),
        "vkCreateGraphicsPipelines");
  cleanup_.add([this, pipeline] { gpu_.vk.vkDestroyPipeline(gpu_.device, pipeline, nullptr); });
  return pipeline;
}

VkPipeline Pipelines::createLibrary(const PipelineInfo& whole, VkGraphicsPipelineLibraryFlagsEXT parts) {
  // Vulkan ignores the attachments outside the output part, but validation 1.3.239 does not.
  VkPipelineRenderingCreateInfo rendering = whole.rendering;
  if ((parts & kOutput) == 0) rendering.colorAttachmentCount = 0;
  const VkGraphicsPipelineLibraryCreateInfoEXT library{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT,
                                                       whole.spec.dynamicRendering ? &rendering : nullptr, parts};
  std::vector<VkPipelineShaderStageCreateInfo> stages;
  std::ranges::copy_if(whole.stages, std::back_inserter(stages), [&](const auto& stage) {
    return (parts & (stage.stage == VK_SHADER_STAGE_FRAGMENT_BIT ? kFragment : kPreRasterization)) != 0;
  });
  VkGraphicsPipelineCreateInfo info = whole.info;
  info.pNext = &library;
  info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
  info.stageCount = countOf(stages);
  info.pStages = stages.empty() ? nullptr : stages.data();
  if ((parts & kPreRasterization) == 0) info.pViewportState = nullptr;
  return create(info);
}

VkPipeline Pipelines::link(const std::vector<VkPipeline>& libraries, VkPipelineCreateFlags flags) {
  const VkPipelineLibraryCreateInfoKHR list{VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, nullptr,
                                            countOf(libraries), libraries.data()};
  return create(
      {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO, .pNext = &list, .flags = flags, .layout = layout_});
}

VkPipeline Pipelines::create(const PipelineSpec& spec, Build build) {
  if (build != Build::Whole) gpu_.need("VK_EXT_graphics_pipeline_library");
  Cleanup modules;
  const std::unique_ptr<PipelineInfo> whole = describe(spec, build == Build::InlineCode ? nullptr : &modules);
  if (build == Build::Whole || build == Build::InlineCode) return create(whole->info);

  VkPipeline input = createLibrary(*whole, kInput);
  VkPipeline output = createLibrary(*whole, kOutput);
  if (build == Build::ShaderLibrary)
    return link({input, createLibrary(*whole, kPreRasterization | kFragment), output}, 0);
  VkPipeline front = link({input, createLibrary(*whole, kPreRasterization)}, VK_PIPELINE_CREATE_LIBRARY_BIT_KHR);
  return link({front, createLibrary(*whole, kFragment), output}, 0);
}

void Pipelines::bind(VkCommandBuffer commands, const PipelineSpec& spec, Build build) {
  auto& binder = binders_[keyOf(spec, build)];
  if (!binder && build >= Build::ShaderObjects) {
    requireSupport(spec);
    binder = [this, spec, objects = ShaderObjects(gpu_, cleanup_, spec, build, setLayout_)](VkCommandBuffer buffer) {
      objects.bind(buffer);
      ShaderObjects::setPipelineState(gpu_, buffer, spec);
    };
  } else if (!binder) {
    binder = [this, pipeline = create(spec, build)](VkCommandBuffer buffer) {
      gpu_.vk.vkCmdBindPipeline(buffer, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    };
  }
  binder(commands);
}

}  // namespace rectify::test
