#pragma once

#include <forward_list>

#include "pipelines/stage_plan.h"

namespace rectify {

// The create infos that the driver gets for a batch of shader objects, and the facts of each.
class PatchedShaders {
 public:
  PatchedShaders(Device& device, std::span<const newer::ShaderCreateInfo> originals);

  const newer::ShaderCreateInfo* infos() const { return infos_.data(); }
  // Those before the first binary that was compiled for another max_viewports.
  uint32_t usableCount() const { return static_cast<uint32_t>(usableCount_); }
  const PipelineFacts& facts(size_t position) const { return facts_[position]; }
  void reportForeignBinaries(const newer::Shader* created) const;

 private:
  void readBinary(size_t position);
  void planTogether(std::span<const size_t> positions);

  Device& device_;
  std::vector<newer::ShaderCreateInfo> infos_;
  std::vector<PipelineFacts> facts_;
  size_t usableCount_;
  // The positions of those saved without the layer.
  std::vector<size_t> foreignBinaries_;
  std::forward_list<StagePlan> plans_;
};

}  // namespace rectify
