#pragma once

#include "harness/testing.h"
#include "mock/recording_driver.h"
#include "vk/chain.h"

namespace rectify::test {

class MockTest : public testing::Test {
 protected:
  void start(RecordingDriver::Spec spec = {}) {
    spec.settings.try_emplace("log_level", "info");
    driver_ = std::make_unique<RecordingDriver>(loadLayer(RECTIFY_LAYER_PATH), std::move(spec));
    commands_ = driver_->beginPrimary();
  }

  void TearDown() override { EXPECT_THAT(driver_->invalidValues, testing::IsEmpty()); }

  const DeviceDispatch& vk() const { return driver_->vk(); }

  static std::unique_ptr<PipelineInfo> describe(const PipelineSpec& spec = {}) {
    return std::make_unique<PipelineInfo>(spec, VK_NULL_HANDLE, VK_NULL_HANDLE);
  }
  static std::unique_ptr<PipelineInfo> describeIndexWriter() {
    return describe({.shaders = {vertexShader("index.vert")}});
  }

  // `inspect` sees the create info that reaches the driver.
  VkPipeline create(const PipelineInfo& described,
                    const std::function<void(const VkGraphicsPipelineCreateInfo&)>& inspect = {}) {
    bool reached = false;
    driver_->onPipeline = [&](const VkGraphicsPipelineCreateInfo& info) {
      reached = true;
      if (inspect) inspect(info);
      return VK_SUCCESS;
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    EXPECT_EQ(vk().CreateGraphicsPipelines(driver_->device, VK_NULL_HANDLE, 1, &described.info, nullptr, &pipeline),
              VK_SUCCESS);
    EXPECT_TRUE(reached);
    driver_->onPipeline = nullptr;
    return pipeline;
  }

  uint32_t slotsGivenTo(const PipelineInfo& described) {
    uint32_t slots = 0;
    create(described, [&](const VkGraphicsPipelineCreateInfo& info) { slots = info.pViewportState->viewportCount; });
    return slots;
  }

  VkShaderModule createModule(const Spirv& code) {
    const VkShaderModuleCreateInfo info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size() * 4,
                                        code.data()};
    VkShaderModule module = VK_NULL_HANDLE;
    EXPECT_EQ(vk().CreateShaderModule(driver_->device, &info, nullptr, &module), VK_SUCCESS);
    return module;
  }

  void bind(VkPipeline pipeline) { vk().CmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline); }

  void bindShader(VkCommandBuffer commands, const std::string& name) {
    const Spirv code = shader(name);
    const newer::ShaderCreateInfo info{.stage = VK_SHADER_STAGE_VERTEX_BIT,
                                       .codeType = newer::ShaderCodeType::Spirv,
                                       .codeSize = code.size() * 4,
                                       .pCode = code.data(),
                                       .pName = "main"};
    newer::Shader made = VK_NULL_HANDLE;
    EXPECT_EQ(vk().CreateShadersEXT(driver_->device, 1, &info, nullptr, &made), VK_SUCCESS);
    vk().CmdBindShadersEXT(commands, 1, &info.stage, &made);
  }

  void setBoth(VkCommandBuffer commands, const VkViewport& view, const VkRect2D& scissor) {
    vk().CmdSetViewport(commands, 0, 1, &view);
    vk().CmdSetScissor(commands, 0, 1, &scissor);
  }

  // Inside a pass, with both arrays set and sent.
  void startDrawing(VkPipeline pipeline) {
    driver_->beginRendering(commands_, kAll);
    setBoth(commands_, kWhole, kAll);
    bind(pipeline);
    driver_->calls.clear();
  }

  std::unique_ptr<RecordingDriver> driver_;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
};

}  // namespace rectify::test
