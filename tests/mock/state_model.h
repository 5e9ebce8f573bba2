#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "vk/vulkan_newer.h"

namespace rectify::test {

// Vulkan's own rules for viewports and scissors as dynamic state: what each bind, execute and subpass invalidates, and
// what a draw needs. It shares no code with the layer.
class StateModel {
 public:
  template <typename T>
  struct Array {
    // By either form. A slot that only WithCount set does not serve a pipeline with a static count.
    std::map<uint32_t, T> values;
    uint32_t setPlain = 0;
    std::optional<uint32_t> count;
    bool countSetSinceBind = false;
    // Changed by this command buffer, which matters to one that inherits from it.
    bool isTouched = false;
  };

  struct Pipeline {
    uint32_t count = 1;
    bool hasStaticArrays = false;
    bool discards = false;
  };

  // What a draw in a secondary needs of the state that it inherits.
  struct Need {
    // None for shader objects.
    std::optional<uint32_t> count;
  };

  struct Buffer {
    Array<VkViewport> viewports;
    Array<VkRect2D> scissors;
    std::optional<Pipeline> pipeline;
    bool hasShaders = false;
    bool takesInlineCommands = true;
    bool inherits = false;
    std::vector<Need> needs;
  };

  // Each breach of a rule is added to `faults`.
  explicit StateModel(std::vector<std::string>& faults) : faults_(faults) {}

  const Buffer& operator[](VkCommandBuffer commands) { return buffers_[commands]; }

  void createPipeline(VkPipeline pipeline, const VkGraphicsPipelineCreateInfo& info);
  uint32_t countOf(VkPipeline pipeline) const { return pipelines_.at(pipeline).count; }

  void begin(VkCommandBuffer commands, const VkCommandBufferBeginInfo& info);
  void beginSubpass(VkCommandBuffer commands, bool takesInlineCommands, bool isMultiview);
  void endPass(VkCommandBuffer commands) { buffers_[commands].takesInlineCommands = true; }
  void bindPipeline(VkCommandBuffer commands, VkPipeline pipeline);
  void bindShaders(VkCommandBuffer commands);
  template <typename T>
  void set(VkCommandBuffer commands, bool withCount, uint32_t first, uint32_t count, const T* values);
  void draw(VkCommandBuffer commands);
  void execute(VkCommandBuffer commands, const std::vector<VkCommandBuffer>& secondaries);

  // What the last draw, or the last secondary that inherits, had.
  Buffer drawnWith;

 private:
  void expect(bool holds, const char* what);
  void check(const Buffer& state, const Need& need);
  static void dropState(Buffer& buffer);

  std::vector<std::string>& faults_;
  std::map<VkPipeline, Pipeline> pipelines_;
  std::map<VkCommandBuffer, Buffer> buffers_;
};

}  // namespace rectify::test
