#pragma once

#include "objects/device.h"

namespace rectify {

inline constexpr VkShaderStageFlags kPrimitiveMakingStages =
    VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT | VK_SHADER_STAGE_GEOMETRY_BIT | VK_SHADER_STAGE_MESH_BIT_EXT;
inline constexpr VkShaderStageFlags kStagesThatCanBeLast = VK_SHADER_STAGE_VERTEX_BIT | kPrimitiveMakingStages;

struct StageInput {
  VkShaderStageFlagBits stage;
  const char* name;
  const VkSpecializationInfo* specialization;
  // Null if the module does not matter to the layer.
  const ShaderSource* source;
  // A binary or an identifier stands for the code.
  bool isHidden = false;
};

// R4 for stages that are compiled together: those of a pipeline, a library or linked shader objects.
struct StagePlan {
  StagePlan() = default;
  StagePlan(Device& device, const char* command, std::span<const StageInput> stages);

  // Empty if the stage at that position stays as it is.
  spirv::Words replacementOf(size_t position) const;

  ShaderFacts facts;
  // Filled in report mode only.
  IndexValues indices;
  bool writesDepth = false;

 private:
  void readPrimitives(std::span<const StageInput> stages, const StageInput* last);
  void planWriter(Device& device, const char* command, const StageInput& writer, const StageInput* fragment);

  size_t writerPosition_ = 0;
  size_t readerPosition_ = 0;
  spirv::Rewritten rewritten_;
};

}  // namespace rectify
