#pragma once

#include <span>

#include "harness/scene.h"

namespace rectify::test {

// Who stands between the program and the driver.
struct Configuration {
  std::string name;
  std::vector<std::string> layers;
  SettingValues settings{};
};

// The bare driver first.
const std::vector<Configuration>& configurations();

// An ordinary way to use the layer. Each is held to the budgets.
struct Variant {
  std::string name = "default";
  SettingValues settings{};
  // The most that a call may set.
  uint32_t slots = 16;
  bool inSecondary = false;
  bool withShaderObjects = false;
  bool scissorsThroughApi = false;
  // As in Run.
  bool isEmbedded = false;
  bool usesSharedCommands = false;
};

// The default first.
const std::vector<Variant>& variants();

// The index of the last three has a bound, and that of the others comes from a push constant.
enum class Program : uint8_t { Plain, OtherPlain, Lines, Index4, GeometryIndex4, Index16, Stereo, Invocations, Faces };

// What the workloads record with. All calls go through vkGetDeviceProcAddr's pointers.
class Stage {
 public:
  // Arrays are windows into one table, so neighbouring windows differ in every slot.
  static constexpr uint32_t kWindows = 16;
  static constexpr uint32_t kWholeTarget = 2 * kWindows;

  explicit Stage(const Configuration& configuration, Variant stageVariant = {});

  // From now on, keeps 10,000 command buffers alive, and as many pipelines that the layer has to remember.
  void crowd();
  void begin(VkCommandBuffer commands) const;
  void beginPass(VkCommandBuffer commands) const;

  void bind(VkCommandBuffer commands, Program program) const { binders_[static_cast<size_t>(program)](commands); }
  void setViewports(VkCommandBuffer commands, uint32_t count, const VkViewport* values) const;
  void setViewports(VkCommandBuffer commands, uint32_t count, uint32_t window) const {
    setViewports(commands, count, &viewports_[window]);
  }
  void setScissors(VkCommandBuffer commands, uint32_t count, uint32_t window) const;

  Variant variant;
  Rig rig;
  const VolkDeviceTable& vk = rig.gpu.vk;
  Scene scene{rig, {}};
  const Target& target = scene.target();
  std::vector<VkPipeline> plain;
  VkBuffer vertices;
  // Each from a pool of its own, so that threads can share the stage.
  std::array<VkCommandBuffer, 8> buffers{};

 private:
  void addProgram(const PipelineSpec& spec);

  bool isCrowded_ = false;
  RectifyApi api_{};
  std::vector<std::function<void(VkCommandBuffer)>> binders_;
  std::array<VkViewport, kWholeTarget + 1> viewports_{};
  std::array<VkRect2D, kWholeTarget + 1> scissors_{};
  std::array<RectifyRect, kWholeTarget + 1> edges_{};
};

}  // namespace rectify::test
