// Identifiers and binaries, which hide the SPIR-V, and modules that no driver could take.

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;

class HiddenCode : public MockTest {};

bool isAllZero(std::span<const uint8_t> bytes) { return std::ranges::count(bytes, 0) == std::ssize(bytes); }

// The recording driver leaves every key, identifier and UUID at zero.
TEST_F(HiddenCode, KeysOfStoredShadersDifferFromTheDrivers) {
  start();
  newer::PhysicalDeviceShaderObjectProperties objects{newer::kPhysicalDeviceShaderObjectProperties};
  VkPhysicalDeviceShaderModuleIdentifierPropertiesEXT identifiers{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_MODULE_IDENTIFIER_PROPERTIES_EXT, &objects};
  VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &identifiers};
  driver_->instanceVk().GetPhysicalDeviceProperties2(driver_->physicalDevice, &properties);
  newer::PipelineBinaryKey key{};
  vk().GetPipelineKeyKHR(driver_->device, nullptr, &key);
  EXPECT_FALSE(isAllZero(objects.shaderBinaryUUID));
  EXPECT_FALSE(isAllZero(identifiers.shaderModuleIdentifierAlgorithmUUID));
  EXPECT_FALSE(isAllZero(key.key));
}

TEST_F(HiddenCode, OnlyIdentifiersOfModulesWithAnIndexMissTheDriversCache) {
  start();
  for (const std::string name : {"plain.vert", "point.geom", "index.vert", "index.frag"}) {
    const Spirv& code = shader(name);
    const VkShaderModuleCreateInfo info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size() * 4,
                                        code.data()};
    VkShaderModuleIdentifierEXT ofModule{};
    VkShaderModuleIdentifierEXT ofInfo{};
    vk().GetShaderModuleIdentifierEXT(driver_->device, createModule(code), &ofModule);
    vk().GetShaderModuleCreateInfoIdentifierEXT(driver_->device, &info, &ofInfo);
    EXPECT_EQ(isAllZero(ofModule.identifier), !name.starts_with("index")) << name;
    EXPECT_THAT(ofInfo.identifier, testing::ElementsAreArray(ofModule.identifier)) << name;
  }
}

TEST_F(HiddenCode, StageWithOnlyAnIdentifierPassesThrough) {
  start();
  const VkPipelineShaderStageModuleIdentifierCreateInfoEXT identifier{
      VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_MODULE_IDENTIFIER_CREATE_INFO_EXT};
  const auto described = describe();
  described->stages[0].pNext = &identifier;
  create(*described, [&](const VkGraphicsPipelineCreateInfo& info) { EXPECT_EQ(info.pStages[0].pNext, &identifier); });
}

void noteSlots(const newer::PipelineCreateInfo& info) {
  const auto& graphics = *static_cast<const VkGraphicsPipelineCreateInfo*>(info.pNext);
  RecordingDriver::current().calls.push_back(std::to_string(graphics.pViewportState->viewportCount) + " slots");
}

TEST_F(HiddenCode, PipelineBinariesAreMadeKeyedAndLoadedWithTheSameState) {
  const auto getKey = [](VkDevice, const newer::PipelineCreateInfo* info, newer::PipelineBinaryKey*) {
    noteSlots(*info);
    return VK_SUCCESS;
  };
  const auto createBinaries = [](VkDevice, const newer::PipelineBinaryCreateInfo* info, const VkAllocationCallbacks*,
                                 void*) {
    noteSlots(*info->pPipelineCreateInfo);
    return VK_SUCCESS;
  };
  start({.extensions = {"VK_KHR_pipeline_binary"},
         .commands = {{"vkGetPipelineKeyKHR", command(getKey)},
                      {"vkCreatePipelineBinariesKHR", command(createBinaries)}}});
  const auto described = describe();
  const newer::PipelineCreateInfo wrapper{{}, &described->info};
  const newer::PipelineBinaryCreateInfo fromCache{.pPipelineCreateInfo = &wrapper};
  newer::PipelineBinaryKey key{};
  driver_->calls.clear();
  vk().GetPipelineKeyKHR(driver_->device, &wrapper, &key);
  vk().CreatePipelineBinariesKHR(driver_->device, &fromCache, nullptr, nullptr);
  EXPECT_THAT(driver_->calls, ElementsAre("16 slots", "16 slots"));
  EXPECT_EQ(slotsGivenTo(*described), 16);

  const newer::PipelineBinaryInfo binaries{newer::kPipelineBinaryInfo, nullptr, 1};
  described->info.pNext = &binaries;
  described->stages[0].pNext = nullptr;
  EXPECT_EQ(slotsGivenTo(*described), 16);
}

TEST_F(HiddenCode, NoSpareSlotsWhereAShadingRateForbidsThem) {
  const VkPhysicalDeviceFragmentShadingRateFeaturesKHR rates{
      .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAGMENT_SHADING_RATE_FEATURES_KHR,
      .primitiveFragmentShadingRate = VK_TRUE};
  start({.extensions = {"VK_KHR_pipeline_binary"}, .deviceChain = &rates});
  EXPECT_EQ(slotsGivenTo(*describe()), 1);
  EXPECT_EQ(slotsGivenTo(*describe({.declaredCount = 2})), 16);
}

TEST_F(HiddenCode, ShaderBinarySavedWithoutTheLayerGetsAllSlotsAndAMessage) {
  start();
  const std::array<char, 64> binary{};
  const newer::ShaderCreateInfo info{newer::kShaderCreateInfo,
                                     nullptr,
                                     0,
                                     VK_SHADER_STAGE_VERTEX_BIT,
                                     0,
                                     newer::ShaderCodeType::Binary,
                                     binary.size(),
                                     binary.data(),
                                     "main"};
  newer::Shader made = VK_NULL_HANDLE;
  ASSERT_EQ(vk().CreateShadersEXT(driver_->device, 1, &info, nullptr, &made), VK_SUCCESS);
  driver_->beginRendering(commands_, kAll);
  driver_->calls.clear();
  vk().CmdBindShadersEXT(commands_, 1, &info.stage, &made);
  EXPECT_THAT(driver_->calls,
              ElementsAre("vkCmdBindShadersEXT", "vkCmdSetViewportWithCount 0+16", "vkCmdSetScissorWithCount 0+16"));
  EXPECT_THAT(driver_->messages, ElementsAre("info shader-not-guarded"));
}

TEST_F(HiddenCode, ModulesThatCannotBeParsedPassThroughWithAMessage) {
  start();
  Spirv truncated = shader("index.vert");
  truncated.resize(40);
  Spirv absurd = shader("index.vert");
  absurd[3] = UINT32_MAX;
  for (const Spirv& code : {truncated, absurd}) {
    const auto described = describe();
    described->stages[0].module = createModule(code);
    create(*described, [&](const VkGraphicsPipelineCreateInfo& info) {
      EXPECT_EQ(info.pStages[0].module, described->stages[0].module);
      EXPECT_EQ(info.pViewportState->viewportCount, 16);
    });
  }
  EXPECT_THAT(driver_->messages, ElementsAre("info shader-not-parsed", "info shader-too-large"));
}

TEST_F(HiddenCode, CapturingTheIndexItselfGetsAMessage) {
  start();
  create(*describe({.shaders = {vertexShader("captured.vert")}}));
  EXPECT_THAT(driver_->messages, ElementsAre("info feedback-index-guarded"));
}

TEST_F(HiddenCode, InlineCodeBehindAnUnknownStructureIsReplacedByAModule) {
  start();
  const auto described = describeIndexWriter();
  const VkBaseInStructure unknown{newer::structureType(1999999000),
                                  static_cast<const VkBaseInStructure*>(described->stages[0].pNext)};
  described->stages[0].pNext = &unknown;
  create(*described, [&](const VkGraphicsPipelineCreateInfo& info) {
    EXPECT_NE(info.pStages[0].module, VK_NULL_HANDLE);
    EXPECT_EQ(info.pStages[0].pNext, &unknown);
  });
  EXPECT_EQ(driver_->calls.back(), "vkDestroyShaderModule");
}

TEST_F(HiddenCode, PipelinesThatSurviveAFailingBatchKeepTheirState) {
  start();
  const std::array described{describe({.staticViewports = {{kLeft}}}), describe({.staticViewports = {{kRight}}})};
  const std::array infos{described[0]->info, described[1]->info};
  std::array<VkPipeline, 2> made{};
  int position = 0;
  driver_->onPipeline = [&](const auto&) { return position++ == 0 ? VK_ERROR_OUT_OF_DEVICE_MEMORY : VK_SUCCESS; };
  EXPECT_EQ(vk().CreateGraphicsPipelines(driver_->device, VK_NULL_HANDLE, 2, infos.data(), nullptr, made.data()),
            VK_ERROR_OUT_OF_DEVICE_MEMORY);
  EXPECT_EQ(made[0], VK_NULL_HANDLE);
  startDrawing(made[1]);
  EXPECT_EQ(driver_->viewports.at(0).x, 32);
}

TEST_F(HiddenCode, EachAliasIsItsOwnQuery) {
  const auto viaAlias = [](VkCommandBuffer) { RecordingDriver::current().calls.emplace_back("the alias"); };
  start({.apiVersion = VK_API_VERSION_1_2,
         .commands = {{"vkCmdEndRenderingKHR", command(viaAlias)}, {"vkCmdEndRendering", nullptr}}});
  EXPECT_EQ(vk().GetDeviceProcAddr(driver_->device, "vkCmdEndRendering"), nullptr);
  EXPECT_EQ(vk().GetDeviceProcAddr(driver_->device, "vkCmdBeginRenderingKHR"), nullptr);
  vk().CmdEndRendering(commands_);
  EXPECT_EQ(driver_->calls.back(), "the alias");
}

}  // namespace
}  // namespace rectify::test
