#pragma once

#include <span>

#include "harness/scene.h"

namespace rectify::test {

struct Configuration {
  std::string name;
  std::vector<std::string> layers;
};

// The bare driver first.
const std::vector<Configuration>& configurations();

// What the workloads record with, under one configuration. All calls go through vkGetDeviceProcAddr's pointers.
class Stage {
 public:
  explicit Stage(const Configuration& configuration);

  // Keeps 10,000 command buffers and 10,000 pipelines alive from now on.
  void crowd();
  void begin(VkCommandBuffer commands) const;
  void beginPass(VkCommandBuffer commands) const;

  Rig rig;
  const VolkDeviceTable& vk = rig.gpu.vk;
  Scene scene{rig, {}};
  const Target& target = scene.target();
  std::vector<VkPipeline> plain;
  VkPipeline indexed;
  VkPipeline lines;
  VkBuffer vertices;
  // Each from a pool of its own, so that threads can share the stage.
  std::array<VkCommandBuffer, 8> buffers{};
};

struct Workload {
  const char* name;
  // Records that many rounds, inside a pass that has a pipeline, a viewport and a scissor.
  void (*record)(const Stage& stage, std::span<const VkCommandBuffer> buffers, uint32_t rounds);
  uint32_t rounds = 4000;
  // Alternates between 8 command buffers, on a crowded stage.
  bool crowded = false;
};

// The crowded ones last.
std::span<const Workload> workloads();

}  // namespace rectify::test
