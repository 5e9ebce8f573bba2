#pragma once

#include <forward_list>

#include "pipelines/pipeline_description.h"
#include "vk/chain.h"

namespace rectify {

// The create info that the driver gets in place of the application's: both arrays dynamic, the layer's slot count, and
// guarded shaders. It owns all that the changed info points to. In report mode it changes nothing.
class PatchedPipeline {
 public:
  PatchedPipeline(Device& device, const char* command, const VkGraphicsPipelineCreateInfo& original);
  PatchedPipeline(const PatchedPipeline&) = delete;
  PatchedPipeline& operator=(const PatchedPipeline&) = delete;
  ~PatchedPipeline();

  // Makes the shader modules that info() needs.
  VkResult replaceShaders();

  const VkGraphicsPipelineCreateInfo& info() const { return info_; }
  const PipelineFacts& facts() const { return facts_; }

 private:
  void patchDynamicState();
  void patchViewportState(const char* command);
  void patchDepthClamp();
  void patchClampRange(const char* command, const VkGraphicsPipelineCreateInfo& original);
  void addDynamicState(VkDynamicState state);
  void deriveStaticArrays(const char* command);
  void markWithStaticArrays();
  std::span<VkPipelineShaderStageCreateInfo> writableStages();
  bool resizePerSlotArrays(uint32_t slots);
  template <typename Structure, typename T>
  bool resize(uint32_t Structure::*count, const T* Structure::*items, bool isStatic, std::array<T, kSlotCount>& storage,
              const T& neutral, uint32_t slots);

  struct PerSlotArrays {
    std::array<VkViewportWScalingNV, kSlotCount> wScalings;
    std::array<VkViewportSwizzleNV, kSlotCount> swizzles;
    std::array<VkRect2D, kSlotCount> exclusiveScissors;
    std::array<VkShadingRatePaletteNV, kSlotCount> palettes;
    ChainEditor chain;
  };

  struct StaticArrays {
    std::array<VkViewport, kSlotCount> viewports;
    std::array<VkRect2D, kSlotCount> scissors;
    std::vector<VkSpecializationMapEntry> entries;
    std::vector<std::byte> data;
    VkSpecializationInfo specialization;
  };

  Device& device_;
  PipelineDescription description_;
  PipelineFacts facts_;
  VkGraphicsPipelineCreateInfo info_;
  VkPipelineDynamicStateCreateInfo dynamicState_{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO};
  VkPipelineViewportStateCreateInfo viewportState_{VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO};
  VkPipelineRasterizationStateCreateInfo rasterization_{};
  VkPipelineRasterizationDepthClipStateCreateInfoEXT clip_{
      VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_DEPTH_CLIP_STATE_CREATE_INFO_EXT};
  std::vector<VkDynamicState> dynamicStates_;
  std::vector<VkPipelineShaderStageCreateInfo> stages_;
  std::forward_list<ChainEditor> chains_;
  std::vector<VkShaderModule> modules_;
  std::unique_ptr<PerSlotArrays> perSlot_;
  std::unique_ptr<StaticArrays> static_;
};

}  // namespace rectify
