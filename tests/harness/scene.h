#pragma once

#include "harness/route.h"
#include "harness/value_context.h"

namespace rectify::test {

constexpr VkRect2D rect(int32_t x, int32_t y, uint32_t width, uint32_t height) { return {{x, y}, {width, height}}; }
constexpr VkViewport viewport(float x, float y, float width, float height, float minDepth = 0, float maxDepth = 1) {
  return {x, y, width, height, minDepth, maxDepth};
}

// A device with what tests on it can share.
struct Rig {
  explicit Rig(const GpuSpec& spec = {}) : gpu(spec), pipelines(gpu) {}

  Gpu gpu;
  Pipelines pipelines;
};

struct Slot {
  uint32_t index;
};

struct DrawSpec {
  // Without one, the shaders write no index.
  std::optional<uint32_t> slot{};
  // The fragment shader adds the index that it reads to the ink.
  bool readsIndex = false;
  // Left, top, right and bottom in clip space. A point is at the top left, and a line along the top.
  std::array<float, 4> shape{-1, -1, 1, 1};
  float depth = 0;
  float pointSize = 1;
  uint32_t vertices = 6;
  uint32_t instances = 1;
  std::function<void(PipelineSpec&)> pipeline{};
};

struct PassSpec {
  // By default, the scene's first.
  Target* target = nullptr;
  std::optional<VkRect2D> area{};
  VkRenderingFlags flags = 0;
  // By default, as the route has it.
  std::optional<bool> secondaries{};
  // For that pass's VkRenderPassBeginInfo or VkRenderingInfo.
  const void* chain = nullptr;
};

// Records calls as a ported renderer would make them, along one route, and reads the pixels back. The first pass begins
// with the first call, and a later one with the first draw or clear after endPass().
class Scene {
 public:
  Scene(Rig& rig, Route route, const TargetSpec& firstTarget = {});

  Scene& viewports(const Viewports& values, uint32_t first = 0);
  Scene& scissors(const Scissors& values, uint32_t first = 0);
  Scene& bind(const DrawSpec& spec = {});
  // With whatever is bound.
  Scene& drawBound(char ink, const DrawSpec& spec = {});
  Scene& draw(char ink, const DrawSpec& spec = {}) { return bind(spec).drawBound(ink, spec); }
  Scene& draw(char ink, Slot slot) { return draw(ink, {.slot = slot.index}); }
  // Colour, and where the pass has them, depth to 0.5 and stencil to the ink.
  Scene& clear(char ink, const Scissors& rects, uint32_t firstLayer = 0, uint32_t layerCount = 1);

  Target& addTarget(const TargetSpec& spec);
  Scene& beginPass(const PassSpec& spec = {});
  Scene& nextSubpass(std::optional<bool> secondaries = {});
  Scene& endPass();
  // Between these two, calls go to a new secondary, which is then executed where calls went before.
  Scene& enterSecondary(VkRenderingFlags flags = 0);
  Scene& leaveSecondary();
  // Ends it, and leaves the execution to the caller.
  VkCommandBuffer endSecondary();
  Scene& execute(const std::vector<VkCommandBuffer>& ended);
  // For secondaries from now on.
  VkCommandBufferUsageFlags secondaryUsage = 0;
  // Submits what there is, and records the same command buffer anew.
  Scene& recordAgain();

  // Submits, and gives the first target.
  Picture render();

  // Where calls go now.
  VkCommandBuffer commands();
  PipelineSpec pipelineSpec(const DrawSpec& spec = {}) const;
  void pushConstants(char ink, const DrawSpec& spec = {});
  Target& target() { return targets_.front(); }
  Gpu& gpu() { return rig_.gpu; }
  Pipelines& pipelines() { return rig_.pipelines; }
  // Null unless the route is that of the value.
  ValueContext* value() const { return value_.get(); }
  Cleanup& cleanup() { return cleanup_; }
  // The buffer of the shaders that count: the vertex stage's store, then the number of fragments.
  const uint32_t* counters();

 private:
  VkCommandBuffer beginSecondary(VkRenderingFlags flags);
  void ensurePass();
  void openSubpass();
  void closeSubpass();
  void beginRendering(const PassSpec& spec, const VkRect2D& area);
  VkSubpassContents contents() const;

  Rig& rig_;
  const VolkDeviceTable& vk_;
  Route route_;
  Cleanup cleanup_;
  std::list<Target> targets_;
  VkCommandPool pool_;
  VkCommandBuffer setUp_;
  VkCommandBuffer primary_;
  std::vector<VkCommandBuffer> secondaries_;
  // The target of the current pass, or null between passes.
  const Target* pass_ = nullptr;
  bool usesSecondaries_ = false;
  bool suspends_ = false;
  uint32_t longestArray_ = 1;
  uint32_t subpass_ = 0;
  bool firstPassIsDue_ = true;
  Viewports staticViewports_;
  Scissors staticScissors_;
  std::unique_ptr<ValueContext> value_;
};

}  // namespace rectify::test
