// How many slots a pipeline or shader gets, where that is not simply a matter of its writing the index.

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class SlotCount : public MockTest {
 protected:
  static std::unique_ptr<PipelineInfo> describeMesh(const std::string& name) {
    return describe({.shaders = {{VK_SHADER_STAGE_MESH_BIT_EXT, name}, fragmentShader("index_spirv14.frag")}});
  }

  // The recording driver allows such a shader one viewport.
  VkPhysicalDeviceFragmentShadingRateFeaturesKHR rates_{
      .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAGMENT_SHADING_RATE_FEATURES_KHR,
      .primitiveFragmentShadingRate = VK_TRUE};
};

TEST_F(SlotCount, DeclaringTheIndexIsNotWritingIt) {
  start({.deviceChain = &rates_});
  for (const char* name : {"cull.mesh", "rate.mesh"}) {
    const auto described = describeMesh(name);
    create(*described, [&](const VkGraphicsPipelineCreateInfo& info) {
      EXPECT_EQ(info.pViewportState->viewportCount, 1) << name;
      EXPECT_EQ(info.pStages, described->info.pStages) << name;
    });
  }
  EXPECT_THAT(driver_->messages, IsEmpty());
}

TEST_F(SlotCount, DeclaringItNeedsNoMultiViewport) {
  start({.multiViewport = false});
  create(*describeMesh("cull.mesh"));
  EXPECT_THAT(driver_->messages, IsEmpty());
}

TEST_F(SlotCount, PerViewViewportsSpareAShaderThatWritesTheShadingRate) {
  const VkPhysicalDeviceMultiviewPerViewViewportsFeaturesQCOM perView{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_PER_VIEW_VIEWPORTS_FEATURES_QCOM, &rates_, VK_TRUE};
  start({.deviceChain = &perView});
  EXPECT_EQ(slotsGivenTo(*describe()), 16);
  EXPECT_THAT(driver_->messages, IsEmpty());
  EXPECT_EQ(slotsGivenTo(*describe({.shaders = {vertexShader("rate.vert")}})), 1);
  EXPECT_THAT(driver_->messages, ElementsAre("info spare-slots-withheld"));

  driver_->beginRendering(commands_, kAll);
  for (const auto& [name, count] : {std::pair{"plain.vert", 16}, {"rate.vert", 1}}) {
    bindShader(commands_, name);
    EXPECT_EQ(driver_->model[commands_].viewports.count, count) << name;
  }
}

TEST_F(SlotCount, BindablePipelinesAgreeWhereSpareSlotsAreForbidden) {
  start({.deviceChain = &rates_});
  for (const char* name : {"plain.vert", "index.vert", "rate.vert"}) {
    const auto described = describe({.shaders = {vertexShader(name)}});
    described->info.flags = VK_PIPELINE_CREATE_INDIRECT_BINDABLE_BIT_NV;
    EXPECT_EQ(slotsGivenTo(*described), 1) << name;
  }
}

TEST_F(SlotCount, LibrariesMayBeLinkedAsBindable) {
  const newer::DeviceGeneratedCommandsFeatures generated{.first = VK_TRUE};
  start({.deviceChain = &generated});
  const VkGraphicsPipelineLibraryCreateInfoEXT part{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT,
                                                    nullptr,
                                                    VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT};
  const auto described = describe({.shaders = {vertexShader("plain.vert")}, .declaredCount = 2});
  EXPECT_EQ(slotsGivenTo(*described), 1);
  described->info.pNext = &part;
  described->info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
  EXPECT_EQ(slotsGivenTo(*described), 16);
}

TEST_F(SlotCount, WhatCannotBeGuardedInFullGetsAMessage) {
  start();
  EXPECT_EQ(slotsGivenTo(*describe({.shaders = {vertexShader("mask.vert")}})), 16);
  create(*describe({.shaders = {{VK_SHADER_STAGE_MESH_BIT_EXT, "read_back.mesh"}}}));
  EXPECT_THAT(driver_->messages, ElementsAre("info viewport-mask-unchecked", "info index-read-back"));
}

TEST_F(SlotCount, FullMeshShaderGetsNoOutputAdded) {
  start();
  create(*describeMesh("nearly_full.mesh"));
  EXPECT_THAT(driver_->messages, IsEmpty());
  create(*describeMesh("full.mesh"));
  EXPECT_THAT(driver_->messages, ElementsAre("info fragment-index-guarded"));
}

TEST_F(SlotCount, BinaryThatTheDriverRejectsGetsNoMessage) {
  const auto reject = [](VkDevice, uint32_t, const newer::ShaderCreateInfo*, const VkAllocationCallbacks*,
                         newer::Shader*) { return VK_ERROR_INITIALIZATION_FAILED; };
  start({.commands = {{"vkCreateShadersEXT", command(reject)}}});
  const std::array<char, 64> binary{};
  const newer::ShaderCreateInfo info{
      .stage = VK_SHADER_STAGE_VERTEX_BIT, .codeSize = binary.size(), .pCode = binary.data()};
  newer::Shader made = VK_NULL_HANDLE;
  EXPECT_EQ(vk().CreateShadersEXT(driver_->device, 1, &info, nullptr, &made), VK_ERROR_INITIALIZATION_FAILED);
  EXPECT_THAT(driver_->messages, IsEmpty());
}

TEST_F(SlotCount, PipelineGetsTheSlotsThatItsIndexCanNameOrOneMoreThanTheMost) {
  start({.settings = {{"max_viewports", "4"}}});
  for (const auto& [name, slots, isRewritten] : {std::tuple{"stereo.vert", 2, false},
                                                 {"slot20.vert", 1, true},
                                                 {"bounded2.vert", 5, false},
                                                 {"bounded1.vert", 5, true},
                                                 {"index.vert", 5, true}}) {
    const auto described = describe({.shaders = {vertexShader(name)}});
    EXPECT_EQ(slotsGivenTo(*described), slots) << name;
    bool hasOwnStages = false;
    create(*described, [&](const auto& info) { hasOwnStages = info.pStages != described->info.pStages; });
    EXPECT_EQ(hasOwnStages, isRewritten) << name;
  }
}

}  // namespace
}  // namespace rectify::test
