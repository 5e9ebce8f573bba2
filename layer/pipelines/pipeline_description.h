#pragma once

#include "objects/pipeline_facts.h"
#include "pipelines/stage_plan.h"

namespace rectify {

// What a VkGraphicsPipelineCreateInfo means. It follows only the pointers that Vulkan says are in use: the others may
// hold anything.
class PipelineDescription {
 public:
  PipelineDescription(Device& device, const char* command, const VkGraphicsPipelineCreateInfo& info);

  const PipelineFacts& facts() const { return facts_; }
  const StagePlan& stages() const { return stages_; }
  bool ownsViewportState() const {
    return (parts_ & VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT) != 0;
  }
  // A mesh node of VK_AMDX_shader_enqueue.
  bool isGraphNode() const { return (flags_ & newer::kPipelineCreateExecutionGraph) != 0; }
  // Null where it is absent or ignored.
  const VkPipelineViewportStateCreateInfo* viewportState() const { return viewportState_; }
  std::span<const VkDynamicState> dynamicStates() const { return dynamicStates_; }
  bool isDynamic(VkDynamicState state) const {
    return std::ranges::find(dynamicStates_, state) != dynamicStates_.end();
  }

 private:
  void readStages();
  void readViewportState();
  bool isSwitchedIndirectly() const;
  void readSlotNeeds();
  void reportShaderGroups() const;
  void linkLibraries();
  void readTopology();
  void readRasterizer();
  void readSamples();
  void readDepthStates();
  SetterForm formOf(VkDynamicState withoutCount, VkDynamicState withCount) const;
  template <typename T>
  bool readStatic(SlotArray<T>& array, uint32_t count, const T* values);

  Device& device_;
  const char* command_;
  const VkGraphicsPipelineCreateInfo& info_;
  uint64_t flags_;
  VkGraphicsPipelineLibraryFlagsEXT parts_;
  bool isFromBinaries_;
  std::span<const VkDynamicState> dynamicStates_;
  const VkPipelineViewportStateCreateInfo* viewportState_ = nullptr;
  StagePlan stages_;
  PipelineFacts facts_;
};

}  // namespace rectify
