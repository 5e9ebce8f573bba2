// Arrays that serve draws of other command buffers, or draws that the layer never sees.

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::IsEmpty;

constexpr VkRenderingFlags kSecondaries = VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT;
constexpr VkRenderingFlags kMixed = kSecondaries | newer::kRenderingContentsInline;

class SharedState : public MockTest {
 protected:
  void execute(const std::vector<VkCommandBuffer>& secondaries) {
    for (VkCommandBuffer secondary : secondaries) vk().EndCommandBuffer(secondary);
    vk().CmdExecuteCommands(commands_, countOf(secondaries), secondaries.data());
  }

  static std::string slotZeroOf(const StateModel::Buffer& state) {
    std::ostringstream text;
    if (state.viewports.values.contains(0)) text << "viewport x " << state.viewports.values.at(0).x << ';';
    if (state.scissors.values.contains(0)) text << "scissor width " << state.scissors.values.at(0).extent.width << ';';
    return text.str();
  }
};

class InheritedViewports : public SharedState {
 protected:
  InheritedViewports() { start({.deviceChain = &shaderObjects_}); }

  VkCommandBuffer inheritAndDraw(bool withShaderObjects = false) {
    const VkCommandBufferInheritanceViewportScissorInfoNV inherited{
        VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_VIEWPORT_SCISSOR_INFO_NV, nullptr, VK_TRUE, 1, &kWhole};
    VkCommandBuffer secondary = driver_->beginSecondary(&inherited);
    if (withShaderObjects) {
      bindShader(secondary, "plain.vert");
    } else {
      vk().CmdBindPipeline(secondary, VK_PIPELINE_BIND_POINT_GRAPHICS, create(*describeIndexWriter()));
    }
    driver_->draw(secondary);
    return secondary;
  }

  VkPhysicalDeviceInheritedViewportScissorFeaturesNV inheritance_{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_INHERITED_VIEWPORT_SCISSOR_FEATURES_NV, nullptr, VK_TRUE};
  newer::ShaderObjectFeatures shaderObjects_{.pNext = &inheritance_, .first = VK_TRUE};
};

TEST_F(InheritedViewports, ComeFromAnEarlierSecondaryThatOnlySetsThem) {
  driver_->beginRendering(commands_, kAll, kSecondaries);
  VkCommandBuffer setter = driver_->beginSecondary();
  setBoth(setter, kRight, kCorner);
  execute({setter, inheritAndDraw()});
  EXPECT_EQ(slotZeroOf(driver_->model.drawnWith), "viewport x 32;scissor width 16;");
  EXPECT_THAT(driver_->messages, IsEmpty());
}

TEST_F(InheritedViewports, ComeOneArrayFromThePrimaryAndOneFromASecondary) {
  vk().CmdSetScissor(commands_, 0, 1, &kCorner);
  driver_->beginRendering(commands_, kAll, kSecondaries);
  VkCommandBuffer viewportSetter = driver_->beginSecondary();
  vk().CmdSetViewport(viewportSetter, 0, 1, &kRight);
  execute({viewportSetter, inheritAndDraw()});
  EXPECT_EQ(slotZeroOf(driver_->model.drawnWith), "viewport x 32;scissor width 16;");

  vk().CmdEndRendering(commands_);
  vk().CmdSetViewport(commands_, 0, 1, &kMiddle);
  driver_->beginRendering(commands_, kAll, kSecondaries);
  VkCommandBuffer scissorSetter = driver_->beginSecondary();
  vk().CmdSetScissor(scissorSetter, 0, 1, &kAll);
  execute({scissorSetter, inheritAndDraw()});
  EXPECT_EQ(slotZeroOf(driver_->model.drawnWith), "viewport x 16;scissor width 64;");
}

TEST_F(InheritedViewports, CanBeSetInsideAMixedPassForEachExecution) {
  driver_->beginRendering(commands_, kAll, kMixed);
  for (const VkViewport& each : {kRight, kMiddle}) {
    setBoth(commands_, each, kCorner);
    execute({inheritAndDraw()});
    EXPECT_EQ(driver_->model.drawnWith.viewports.values.at(0).x, each.x);
  }
}

TEST_F(InheritedViewports, HaveACountForShaderObjects) {
  setBoth(commands_, kRight, kCorner);
  driver_->beginRendering(commands_, kAll, kSecondaries);
  execute({inheritAndDraw(true)});
  EXPECT_EQ(driver_->model.drawnWith.viewports.count, 16);
}

class InheritedCommandBuffers : public SharedState {
 protected:
  InheritedCommandBuffers() { start({.deviceChain = &inheritance_}); }

  newer::CommandBufferInheritanceFeatures inheritance_{.first = VK_TRUE};
};

TEST_F(InheritedCommandBuffers, SendWhatTheySetToAPipelineThatTheyNeverBound) {
  driver_->beginRendering(commands_, kAll);
  vk().CmdSetViewport(commands_, 0, 1, &kRight);
  EXPECT_EQ(slotZeroOf(driver_->model[commands_]), "viewport x 32;");
  EXPECT_EQ(driver_->model[commands_].viewports.setPlain, 0xFFFF);
  EXPECT_THAT(driver_->messages, ElementsAre("info state-inherited"));
}

TEST_F(InheritedCommandBuffers, LeaveAloneWhatTheyDoNotSet) {
  driver_->beginRendering(commands_, kAll);
  bind(create(*describe({.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST})));
  EXPECT_EQ(slotZeroOf(driver_->model[commands_]), "");
  vk().CmdSetScissor(commands_, 0, 1, &kCorner);
  EXPECT_EQ(slotZeroOf(driver_->model[commands_]), "scissor width 16;");
}

TEST_F(InheritedCommandBuffers, LeaveTheirStateUncutForTheNext) {
  driver_->beginRendering(commands_, kCorner);
  setBoth(commands_, kRight, kAll);
  vk().CmdEndRendering(commands_);
  vk().EndCommandBuffer(commands_);
  EXPECT_EQ(slotZeroOf(driver_->model[commands_]), "viewport x 32;scissor width 64;");
}

TEST_F(InheritedCommandBuffers, GetBackWhatASecondarySets) {
  driver_->beginRendering(commands_, kAll, kMixed);
  setBoth(commands_, kLeft, rect(40, 0, 16, 16));
  VkCommandBuffer secondary = driver_->beginSecondary();
  vk().CmdSetViewport(secondary, 0, 1, &kRight);
  execute({secondary});
  EXPECT_EQ(slotZeroOf(driver_->model[commands_]), "viewport x 32;scissor width 16;");
}

TEST_F(SharedState, MeshNodesGetEverySlot) {
  start({.extensions = {"VK_AMDX_shader_enqueue"}});
  const newer::PipelineCreateFlags2CreateInfo flags{newer::kPipelineCreateFlags2CreateInfo, nullptr,
                                                    newer::kPipelineCreateExecutionGraph};
  const auto node = describe({.staticScissors = {{rect(-8, 0, 24, 64)}}});
  node->info.pNext = &flags;
  create(*node, [](const VkGraphicsPipelineCreateInfo& info) {
    EXPECT_EQ(info.pViewportState->viewportCount, 16);
    EXPECT_THAT(std::vector(info.pDynamicState->pDynamicStates,
                            info.pDynamicState->pDynamicStates + info.pDynamicState->dynamicStateCount),
                ElementsAre(VK_DYNAMIC_STATE_VIEWPORT));
    EXPECT_THAT(info.pViewportState->pScissors[0], FieldsAre(FieldsAre(0, 0), FieldsAre(16, 64)));
  });
  EXPECT_THAT(driver_->messages, ElementsAre("info graph-node-static"));

  driver_->beginRendering(commands_, kAll);
  setBoth(commands_, kLeft, kAll);
  vk().CmdBindPipeline(commands_, static_cast<VkPipelineBindPoint>(newer::kExecutionGraphBindPoint),
                       driver_->newHandle<VkPipeline>());
  EXPECT_EQ(driver_->model[commands_].scissors.setPlain, 0xFFFF);
  vk().CmdSetViewport(commands_, 0, 1, &kRight);
  EXPECT_EQ(slotZeroOf(driver_->model[commands_]), "viewport x 32;scissor width 32;");
}

class Preprocessing : public SharedState {
 protected:
  void preprocessAndExecute(const std::string& profile, const std::function<void()>& setState) {
    snapshots().clear();
    start({.settings = {{"profile", profile}},
           .commands = {{"vkCmdPreprocessGeneratedCommandsEXT",
                         command([](VkCommandBuffer, const void*, VkCommandBuffer state) { note(state); })},
                        {"vkCmdExecuteGeneratedCommandsEXT",
                         command([](VkCommandBuffer commands, VkBool32, const void*) { note(commands); })}}});
    bind(create(*describe()));
    setState();
    vk().CmdPreprocessGeneratedCommandsEXT(driver_->beginPrimary(), nullptr, commands_);
    driver_->beginRendering(commands_, kCentre);
    vk().CmdExecuteGeneratedCommandsEXT(commands_, VK_TRUE, nullptr);
  }

  static void note(VkCommandBuffer commands) {
    snapshots().push_back(slotZeroOf(RecordingDriver::current().model[commands]));
  }

  static std::vector<std::string>& snapshots() {
    static std::vector<std::string> taken;
    return taken;
  }
};

TEST_F(Preprocessing, SeesTheStateThatExecutionHas) {
  preprocessAndExecute("d3d12", [&] { setBoth(commands_, kMiddle, kAll); });
  EXPECT_THAT(snapshots(), ElementsAre("viewport x 16;scissor width 32;", "viewport x 16;scissor width 32;"));
  EXPECT_THAT(driver_->messages, IsEmpty());
}

TEST_F(Preprocessing, CannotBeCutToTheAreaButLaterDrawsAre) {
  preprocessAndExecute("d3d12", [&] { setBoth(commands_, kWhole, kAll); });
  EXPECT_THAT(snapshots(), ElementsAre("viewport x 0;scissor width 64;", "viewport x 0;scissor width 64;"));
  EXPECT_EQ(slotZeroOf(driver_->model[commands_]), "viewport x 0;scissor width 32;");
  EXPECT_THAT(driver_->messages, ElementsAre("info preprocessed-state"));
}

TEST_F(Preprocessing, WarnsThatItHasNoWholeTarget) {
  preprocessAndExecute("metal", [] {});
  EXPECT_THAT(driver_->messages, ElementsAre("preprocessed-state"));
}

TEST_F(SharedState, TurnedPassKeepsTheApplicationsCoordinates) {
  start({.settings = {{"profile", "metal"}}});
  constexpr VkRect2D kLandscape = rect(0, 0, 1920, 1080);
  VkFramebuffer portrait = driver_->createFramebuffer({1080, 1920});
  VkPipeline pipeline = create(*describe());
  const VkCommandBufferInheritanceRenderPassTransformInfoQCOM inherited{
      VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDER_PASS_TRANSFORM_INFO_QCOM, nullptr,
      VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR, kLandscape};
  const VkRenderPassTransformBeginInfoQCOM turned{VK_STRUCTURE_TYPE_RENDER_PASS_TRANSFORM_BEGIN_INFO_QCOM, nullptr,
                                                  inherited.transform};
  const VkRenderPassBeginInfo pass{{}, &turned, driver_->newHandle<VkRenderPass>(), portrait, kLandscape};
  vk().CmdBeginRenderPass(commands_, &pass, VK_SUBPASS_CONTENTS_INLINE);
  for (VkCommandBuffer commands : {commands_, driver_->beginSecondary(&inherited, portrait)}) {
    vk().CmdSetScissor(commands, 0, 1, &kLandscape);
    vk().CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    EXPECT_THAT(driver_->model[commands].viewports.values.at(0), FieldsAre(0, 0, 1920, 1080, 0, 1));
    EXPECT_THAT(driver_->model[commands].scissors.values.at(0).extent, FieldsAre(1920, 1080));
  }
  EXPECT_THAT(driver_->messages, IsEmpty());
}

TEST_F(SharedState, PerViewRenderAreasGetAMessage) {
  start();
  const newer::PerViewRenderAreasBeginInfo areas{newer::kPerViewRenderAreasBeginInfo, nullptr, 1, &kCorner};
  driver_->beginRendering(commands_, kAll, 0, &areas);
  EXPECT_THAT(driver_->messages, ElementsAre("info per-view-render-area"));
}

}  // namespace
}  // namespace rectify::test
