// Vendor extensions and devices that no driver without a GPU has.

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::IsEmpty;

constexpr VkViewportSwizzleNV kMirror{VK_VIEWPORT_COORDINATE_SWIZZLE_NEGATIVE_X_NV};

class Extensions : public MockTest {
 protected:
  // With a pipeline bound and no viewport set.
  VkViewport wholeTargetOf(const VkImageViewCreateInfo& view) {
    VkRenderingAttachmentInfo color{VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO};
    vk().CreateImageView(driver_->device, &view, nullptr, &color.imageView);
    const VkRenderingInfo rendering{VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, rect(0, 0, 4, 4), 1, 0, 1, &color};
    vk().CmdBeginRendering(commands_, &rendering);
    vk().CmdEndRendering(commands_);
    return driver_->viewports.at(0);
  }
};

TEST_F(Extensions, StaticPerViewportArraysGrowWithTheViewportCount) {
  start();
  const VkViewportWScalingNV scaling{0.5F, 0.25F};
  const VkShadingRatePaletteNV palette{};
  const VkBaseInStructure unknown{newer::structureType(1999999000)};
  const VkPipelineViewportWScalingStateCreateInfoNV scalings{
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_W_SCALING_STATE_CREATE_INFO_NV, &unknown, VK_TRUE, 1, &scaling};
  const VkPipelineViewportExclusiveScissorStateCreateInfoNV exclusive{
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_EXCLUSIVE_SCISSOR_STATE_CREATE_INFO_NV, &scalings, 1, &kCorner};
  const VkPipelineViewportShadingRateImageStateCreateInfoNV palettes{
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_SHADING_RATE_IMAGE_STATE_CREATE_INFO_NV, &exclusive, VK_TRUE, 1, &palette};
  const VkPipelineViewportSwizzleStateCreateInfoNV swizzles{
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_SWIZZLE_STATE_CREATE_INFO_NV, &palettes, 0, 1, &kMirror};
  const auto described = describeIndexWriter();
  described->viewport.pNext = &swizzles;

  create(*described, [&](const VkGraphicsPipelineCreateInfo& info) {
    const void* chain = info.pViewportState->pNext;
    const auto& newScalings = *findInChain<VkPipelineViewportWScalingStateCreateInfoNV>(chain);
    const auto& newExclusive = *findInChain<VkPipelineViewportExclusiveScissorStateCreateInfoNV>(chain);
    const auto& newPalettes = *findInChain<VkPipelineViewportShadingRateImageStateCreateInfoNV>(chain);
    const auto& newSwizzles = *findInChain<VkPipelineViewportSwizzleStateCreateInfoNV>(chain);
    ASSERT_THAT((std::array{info.pViewportState->viewportCount, newScalings.viewportCount,
                            newExclusive.exclusiveScissorCount, newPalettes.viewportCount, newSwizzles.viewportCount}),
                testing::Each(16));
    EXPECT_THAT(newScalings.pViewportWScalings[0], FieldsAre(0.5F, 0.25F));
    EXPECT_THAT(newScalings.pViewportWScalings[15], FieldsAre(0, 0));
    EXPECT_EQ(newExclusive.pExclusiveScissors[0].extent.width, 16);
    EXPECT_EQ(newExclusive.pExclusiveScissors[15].extent.width, 0);
    EXPECT_EQ(newPalettes.pShadingRatePalettes[15].shadingRatePaletteEntryCount, 1);
    EXPECT_EQ(newSwizzles.pViewportSwizzles[0].x, kMirror.x);
    EXPECT_EQ(newSwizzles.pViewportSwizzles[15].y, VK_VIEWPORT_COORDINATE_SWIZZLE_POSITIVE_Y_NV);
    EXPECT_EQ(newScalings.pNext, &unknown);
  });
  EXPECT_EQ(swizzles.viewportCount, 1);
  EXPECT_THAT(driver_->messages, IsEmpty());
}

TEST_F(Extensions, ArrayBehindAnUnknownStructureKeepsTheDeclaredCount) {
  start();
  const VkPipelineViewportSwizzleStateCreateInfoNV swizzles{
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_SWIZZLE_STATE_CREATE_INFO_NV, nullptr, 0, 1, &kMirror};
  const VkBaseInStructure unknown{newer::structureType(1999999000),
                                  reinterpret_cast<const VkBaseInStructure*>(&swizzles)};
  const auto described = describeIndexWriter();
  described->viewport.pNext = &unknown;
  EXPECT_EQ(slotsGivenTo(*described), 1);
  EXPECT_THAT(driver_->messages, ElementsAre("info unknown-structure"));
}

template <typename T>
void noteRange(VkCommandBuffer /*commands*/, uint32_t first, uint32_t count, const T* /*values*/) {
  RecordingDriver::current().calls.push_back(std::to_string(first) + "+" + std::to_string(count));
}

TEST_F(Extensions, DynamicPerViewportArraysAreFilledUp) {
  start({.commands = {{"vkCmdSetViewportWScalingNV", command(noteRange<VkViewportWScalingNV>)},
                      {"vkCmdSetViewportSwizzleNV", command(noteRange<VkViewportSwizzleNV>)},
                      {"vkCmdSetViewportShadingRatePaletteNV", command(noteRange<VkShadingRatePaletteNV>)},
                      {"vkCmdSetExclusiveScissorNV", command(noteRange<VkRect2D>)},
                      {"vkCmdSetExclusiveScissorEnableNV", command(noteRange<VkBool32>)}}});
  const VkViewportWScalingNV scaling{};
  const VkShadingRatePaletteNV palette{};
  const VkBool32 enable = VK_TRUE;
  driver_->calls.clear();
  vk().CmdSetViewportWScalingNV(commands_, 0, 1, &scaling);
  vk().CmdSetViewportSwizzleNV(commands_, 0, 1, &kMirror);
  vk().CmdSetViewportShadingRatePaletteNV(commands_, 0, 1, &palette);
  vk().CmdSetExclusiveScissorEnableNV(commands_, 0, 1, &enable);
  vk().CmdSetExclusiveScissorNV(commands_, 0, 1, &kCorner);
  vk().CmdSetExclusiveScissorNV(commands_, 3, 1, &kCorner);
  EXPECT_THAT(driver_->calls, ElementsAre("0+16", "0+16", "0+16", "0+16", "0+16", "3+1"));
}

constexpr VkPhysicalDeviceInheritedViewportScissorFeaturesNV kInheritance{
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_INHERITED_VIEWPORT_SCISSOR_FEATURES_NV, nullptr, VK_TRUE};

VkResult noteInheritedDepths(VkCommandBuffer /*commands*/, const VkCommandBufferBeginInfo* info) {
  if (info->pInheritanceInfo == nullptr) return VK_SUCCESS;
  const auto& inherited = *findInChain<VkCommandBufferInheritanceViewportScissorInfoNV>(info->pInheritanceInfo->pNext);
  RecordingDriver::current().calls.push_back(std::to_string(inherited.viewportDepthCount) + " depths from " +
                                             std::to_string(inherited.pViewportDepths[0].minDepth));
  return VK_SUCCESS;
}

TEST_F(Extensions, InheritingSecondaryCallsNoSetter) {
  start({.deviceChain = &kInheritance, .commands = {{"vkBeginCommandBuffer", command(noteInheritedDepths)}}});
  const VkViewport depths = viewport(0, 0, 0, 0, 0.25F, 1);
  const VkCommandBufferInheritanceViewportScissorInfoNV inherited{
      VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_VIEWPORT_SCISSOR_INFO_NV, nullptr, VK_TRUE, 1, &depths};
  const VkCommandBufferInheritanceInfo inheritance{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, &inherited};
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                       VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, &inheritance};
  VkPipeline pipeline = create(*describeIndexWriter());
  commands_ = driver_->allocate(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
  driver_->calls.clear();
  vk().BeginCommandBuffer(commands_, &begin);
  bind(pipeline);
  EXPECT_THAT(driver_->messages, IsEmpty());
  vk().CmdSetScissor(commands_, 0, 1, &kAll);
  vk().EndCommandBuffer(commands_);
  EXPECT_THAT(driver_->calls, ElementsAre("16 depths from 0.250000", "vkCmdBindPipeline", "vkEndCommandBuffer"));
  EXPECT_THAT(driver_->messages, ElementsAre("inherited-state-fixed"));
}

TEST_F(Extensions, PrimarySendsWhatSecondariesInheritBeforeTheirPass) {
  start({.deviceChain = &kInheritance});
  driver_->calls.clear();
  vk().CmdSetViewport(commands_, 0, 1, &kWhole);
  vk().CmdSetScissor(commands_, 0, 1, &kAll);
  driver_->beginRendering(commands_, kCorner, VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT);
  EXPECT_THAT(driver_->calls, ElementsAre("vkCmdSetViewport 0+16", "vkCmdSetScissor 0+16", "vkCmdBeginRendering"));
  EXPECT_EQ(driver_->scissors.at(0).extent.width, 16);
}

TEST_F(Extensions, PerViewViewportsGiveEveryPipelineAllSlots) {
  const VkPhysicalDeviceMultiviewPerViewViewportsFeaturesQCOM perView{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_PER_VIEW_VIEWPORTS_FEATURES_QCOM, nullptr, VK_TRUE};
  start({.deviceChain = &perView});
  EXPECT_EQ(slotsGivenTo(*describe()), 16);
  startDrawing(create(*describe()));
  EXPECT_EQ(driver_->viewports.size(), 16);
}

TEST_F(Extensions, DeviceGroupGetsEachCallUnderItsMask) {
  const VkDeviceGroupDeviceCreateInfo group{VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO, nullptr, 2};
  start({.deviceChain = &group});
  const std::array areas{kTopHalf, kBottomHalf};
  const VkDeviceGroupRenderPassBeginInfo split{VK_STRUCTURE_TYPE_DEVICE_GROUP_RENDER_PASS_BEGIN_INFO, nullptr, 3, 2,
                                               areas.data()};
  driver_->beginRendering(commands_, {}, 0, &split);
  vk().CmdSetViewport(commands_, 0, 1, &kWhole);
  bind(create(*describe()));
  driver_->calls.clear();
  for (const uint32_t mask : {1U, 2U}) {
    vk().CmdSetDeviceMask(commands_, mask);
    vk().CmdSetScissor(commands_, 0, 1, &kCentre);
  }
  EXPECT_THAT(driver_->calls,
              ElementsAre("vkCmdSetDeviceMask", "vkCmdSetScissor 0+1", "vkCmdSetDeviceMask", "vkCmdSetScissor 0+1"));
  EXPECT_THAT(driver_->scissors.at(0).extent, FieldsAre(32, 32));
  EXPECT_THAT(driver_->messages, ElementsAre("info device-group-state"));
}

TEST_F(Extensions, ShaderGroupsGetAllSlotsAndSayThatTheyAreNotGuarded) {
  start();
  const VkPipelineShaderStageCreateInfo stage{VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                              nullptr,
                                              0,
                                              VK_SHADER_STAGE_VERTEX_BIT,
                                              createModule(shader("index.vert")),
                                              "main"};
  const VkGraphicsShaderGroupCreateInfoNV group{VK_STRUCTURE_TYPE_GRAPHICS_SHADER_GROUP_CREATE_INFO_NV, nullptr, 1,
                                                &stage};
  const VkGraphicsPipelineShaderGroupsCreateInfoNV groups{
      VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_SHADER_GROUPS_CREATE_INFO_NV, nullptr, 1, &group};
  const auto described = describe();
  described->info.pNext = &groups;
  driver_->beginRendering(commands_, kAll);
  vk().CmdBindPipelineShaderGroupNV(commands_, VK_PIPELINE_BIND_POINT_GRAPHICS, create(*described), 0);
  driver_->calls.clear();
  vk().CmdExecuteGeneratedCommandsNV(commands_, VK_FALSE, nullptr);
  EXPECT_THAT(driver_->calls,
              ElementsAre("vkCmdExecuteGeneratedCommandsNV", "vkCmdSetViewport 0+16", "vkCmdSetScissor 0+16"));
  EXPECT_THAT(driver_->messages, ElementsAre("info shader-not-guarded"));
}

TEST_F(Extensions, ConservativeRasterizationIsCutToTheViewport) {
  start();
  const VkPipelineRasterizationConservativeStateCreateInfoEXT conservative{
      VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_CONSERVATIVE_STATE_CREATE_INFO_EXT, nullptr, 0,
      VK_CONSERVATIVE_RASTERIZATION_MODE_OVERESTIMATE_EXT};
  const auto described = describe();
  described->rasterization.pNext = &conservative;
  startDrawing(create(*described));
  vk().CmdSetViewport(commands_, 0, 1, &kMiddle);
  EXPECT_THAT(driver_->scissors.at(0), FieldsAre(FieldsAre(16, 16), FieldsAre(32, 32)));
}

TEST_F(Extensions, WithoutMaintenance1AFlipIsLostWithAMessage) {
  start({.settings = {{"flip_y", "on"}}, .apiVersion = VK_API_VERSION_1_0});
  startDrawing(create(*describe()));
  EXPECT_THAT(driver_->viewports.at(0), FieldsAre(0, 0, 64, 64, 0, 1));
  EXPECT_THAT(driver_->messages, ElementsAre("negative-height-unsupported"));
}

TEST_F(Extensions, IndexOnAOneViewportDeviceGetsOneSlotAndAMessage) {
  start({.multiViewport = false});
  EXPECT_EQ(slotsGivenTo(*describeIndexWriter()), 1);
  EXPECT_THAT(driver_->messages, ElementsAre("info one-slot-device"));
}

TEST_F(Extensions, EndRendering2EndsThePass) {
  start({.settings = {{"profile", "metal"}}});
  startDrawing(create(*describe()));
  vk().CmdSetViewport(commands_, 0, 1, &kMiddle);
  vk().CmdEndRendering2KHR(commands_, nullptr);
  driver_->beginRendering(commands_, kAll);
  EXPECT_THAT(driver_->viewports.at(0), FieldsAre(0, 0, 64, 64, 0, 1));
}

VkResult giveOneImage(VkDevice /*device*/, VkSwapchainKHR /*swapchain*/, uint32_t* count, VkImage* images) {
  *count = 1;
  if (images != nullptr) *images = RecordingDriver::current().newHandle<VkImage>();
  return VK_SUCCESS;
}

VkResult giveSwapchains(VkDevice /*device*/, uint32_t count, const VkSwapchainCreateInfoKHR* /*infos*/,
                        const VkAllocationCallbacks* /*allocator*/, VkSwapchainKHR* swapchains) {
  std::generate_n(swapchains, count, [] { return RecordingDriver::current().newHandle<VkSwapchainKHR>(); });
  return VK_SUCCESS;
}

TEST_F(Extensions, WholeTargetOfASwapchainImage) {
  start({.settings = {{"profile", "d3d9"}},
         .commands = {{"vkGetSwapchainImagesKHR", command(giveOneImage)},
                      {"vkCreateSharedSwapchainsKHR", command(giveSwapchains)}}});
  std::array<VkSwapchainKHR, 2> swapchains{};
  const std::array<VkSwapchainCreateInfoKHR, 2> infos{{{.imageExtent = {800, 600}}, {.imageExtent = {320, 200}}}};
  vk().CreateSwapchainKHR(driver_->device, infos.data(), nullptr, swapchains.data());
  vk().CreateSharedSwapchainsKHR(driver_->device, 1, &infos[1], nullptr, &swapchains[1]);
  bind(create(*describe()));
  for (size_t i = 0; i < swapchains.size(); ++i) {
    uint32_t count = 1;
    VkImageViewCreateInfo view{VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO};
    vk().GetSwapchainImagesKHR(driver_->device, swapchains[i], &count, &view.image);
    EXPECT_THAT(wholeTargetOf(view), FieldsAre(0, 0, infos[i].imageExtent.width, infos[i].imageExtent.height, 0, 1));
  }
}

TEST_F(Extensions, WholeTargetOfAPlaneOrOfCompressedBlocks) {
  start({.settings = {{"profile", "metal"}}});
  bind(create(*describe()));
  const auto sizeOf = [&](VkFormat format, VkImageAspectFlags aspect, uint32_t level = 0) {
    const VkImageCreateInfo image{
        .format = format, .extent = {100, 60, 1}, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    VkImageViewCreateInfo view{.subresourceRange = {aspect, level}};
    vk().CreateImage(driver_->device, &image, nullptr, &view.image);
    const VkViewport whole = wholeTargetOf(view);
    return std::pair(whole.width, whole.height);
  };
  EXPECT_THAT(sizeOf(VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, VK_IMAGE_ASPECT_PLANE_0_BIT), FieldsAre(100, 60));
  EXPECT_THAT(sizeOf(VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, VK_IMAGE_ASPECT_PLANE_1_BIT), FieldsAre(50, 30));
  EXPECT_THAT(sizeOf(VK_FORMAT_G16_B16_R16_3PLANE_422_UNORM, VK_IMAGE_ASPECT_PLANE_2_BIT), FieldsAre(50, 60));
  EXPECT_THAT(sizeOf(VK_FORMAT_G8_B8_R8_3PLANE_444_UNORM, VK_IMAGE_ASPECT_PLANE_1_BIT), FieldsAre(100, 60));
  EXPECT_THAT(sizeOf(VK_FORMAT_BC7_SRGB_BLOCK, VK_IMAGE_ASPECT_COLOR_BIT, 1), FieldsAre(13, 8));
  EXPECT_THAT(sizeOf(VK_FORMAT_ASTC_10x6_SRGB_BLOCK, VK_IMAGE_ASPECT_COLOR_BIT), FieldsAre(10, 10));
}

TEST_F(Extensions, DepthClampThatTheDeviceLacksGetsAMessageAndChangesNothing) {
  start({.settings = {{"depth_clamp", "on"}},
         .commands = {{"vkGetPhysicalDeviceFeatures", command([](VkPhysicalDevice, VkPhysicalDeviceFeatures* features) {
                         features->depthClamp = VK_TRUE;
                       })}},
         .onDevice = [](const VkDeviceCreateInfo& info) { EXPECT_EQ(info.pEnabledFeatures->depthClamp, VK_FALSE); }});
  create(*describe(), [](const VkGraphicsPipelineCreateInfo& info) {
    EXPECT_EQ(info.pRasterizationState->depthClampEnable, VK_FALSE);
  });
  EXPECT_THAT(driver_->messages, ElementsAre("depth-clamp-unsupported"));
}

TEST_F(Extensions, DepthClampChangesTheKeyOfStoredPipelines) {
  const auto offerClip = [](VkPhysicalDevice, VkPhysicalDeviceFeatures2* features) {
    if (auto* clip = findInChain<VkPhysicalDeviceDepthClipEnableFeaturesEXT>(features->pNext))
      clip->depthClipEnable = VK_TRUE;
  };
  const auto keyWith = [&](const char* value) {
    driver_.reset();
    start({.settings = {{"depth_clamp", value}},
           .extensions = {VK_EXT_DEPTH_CLIP_ENABLE_EXTENSION_NAME},
           .commands = {
               {"vkGetPhysicalDeviceFeatures",
                command([](VkPhysicalDevice, VkPhysicalDeviceFeatures* features) { features->depthClamp = VK_TRUE; })},
               {"vkGetPhysicalDeviceFeatures2", command(offerClip)}}});
    newer::PipelineBinaryKey key{};
    vk().GetPipelineKeyKHR(driver_->device, nullptr, &key);
    return std::to_array(key.key);
  };
  EXPECT_NE(keyWith("on"), keyWith("off"));
}

TEST_F(Extensions, AnotherLevelOrLayerOrANewImageIsANewTarget) {
  start({.settings = {{"profile", "d3d9"}, {"target_reset", "new_target"}}});
  const VkImageCreateInfo image{.extent = {128, 128, 1}, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
  VkImageViewCreateInfo view{};
  vk().CreateImage(driver_->device, &image, nullptr, &view.image);
  bind(create(*describe()));
  const auto keepsStateOn = [&](const VkImageViewCreateInfo& other) {
    vk().CmdSetViewport(commands_, 0, 1, &kMiddle);
    wholeTargetOf(view);
    return wholeTargetOf(other).x == kMiddle.x;
  };
  EXPECT_TRUE(keepsStateOn(view));
  EXPECT_FALSE(keepsStateOn({.image = view.image, .subresourceRange = {.baseMipLevel = 1}}));
  EXPECT_FALSE(keepsStateOn({.image = view.image, .subresourceRange = {.baseArrayLayer = 1}}));
  VkImageViewCreateInfo second{};
  vk().CreateImage(driver_->device, &image, nullptr, &second.image);
  EXPECT_FALSE(keepsStateOn(second));
}

TEST_F(Extensions, FeatureLevel10CutsOnlyPointsAndLinesToTheEnclosingBox) {
  start({.settings = {{"profile", "d3d11_fl10"}}});
  startDrawing(create(*describe()));
  setBoth(commands_, viewport(16.75F, 19.25F, 2.5F, -2.5F), kAll);
  EXPECT_THAT(driver_->scissors.at(0).extent, FieldsAre(64, 64));
  bind(create(*describe({.topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST})));
  EXPECT_THAT(driver_->scissors.at(0), FieldsAre(FieldsAre(16, 16), FieldsAre(4, 4)));
}

TEST_F(Extensions, FractionThatTheDeviceCannotKeepGetsAMessage) {
  const auto messagesFor = [&](const SettingValues& settings, const VkViewport& view) {
    driver_.reset();
    start({.settings = settings, .subPixelBits = 0});
    startDrawing(create(*describe()));
    setBoth(commands_, view, kAll);
    driver_->draw(commands_);
    return driver_->messages;
  };
  constexpr VkViewport kFractional = viewport(0.25F, 0, 32, 32);
  EXPECT_THAT(messagesFor({}, kLeft), testing::IsEmpty());
  EXPECT_THAT(messagesFor({{"profile", "d3d11_fl9"}}, kFractional), testing::IsEmpty());
  EXPECT_THAT(messagesFor({{"half_pixel", "on"}}, kLeft), ElementsAre("fraction-unsupported"));
  EXPECT_THAT(messagesFor({{"mode", "report"}}, kFractional), ElementsAre("fraction-unsupported"));
  EXPECT_THAT(messagesFor({}, kFractional), ElementsAre("fraction-unsupported"));
  EXPECT_EQ(driver_->viewports.at(0).x, 0.25F);
}

}  // namespace
}  // namespace rectify::test
