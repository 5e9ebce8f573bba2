// secondaries = replay, with commands and failures that no driver here has.

#include <fstream>
#include <regex>

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;

class Replay : public MockTest {
 protected:
  void startReplaying(std::map<std::string, PFN_vkVoidFunction> commands = {}) {
    start({.settings = {{"secondaries", "replay"}}, .commands = std::move(commands)});
    pipeline_ = create(*describe());
    driver_->beginRendering(commands_, kAll, VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT);
    setBoth(commands_, kLeft, kAll);
  }

  template <typename Record>
  VkCommandBuffer bundleWith(Record record) {
    VkCommandBuffer bundle = driver_->beginSecondary();
    vk().CmdBindPipeline(bundle, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    record(bundle);
    driver_->draw(bundle);
    EXPECT_EQ(vk().EndCommandBuffer(bundle), VK_SUCCESS);
    return bundle;
  }

  // How many command buffers the layer recorded for it.
  ptrdiff_t execute(VkCommandBuffer bundle) {
    driver_->calls.clear();
    vk().CmdExecuteCommands(commands_, 1, &bundle);
    return std::ranges::count(driver_->calls, "vkBeginCommandBuffer");
  }

  template <typename Function>
  Function get(const char* name) const {
    return reinterpret_cast<Function>(vk().GetDeviceProcAddr(driver_->device, name));
  }

  VkPipeline pipeline_ = VK_NULL_HANDLE;
};

TEST_F(Replay, RecordsOnlyForStateThatItHasNotSeen) {
  startReplaying();
  EXPECT_EQ(execute(bundleWith([&](VkCommandBuffer own) { setBoth(own, kLeft, kCorner); })), 0);
  VkCommandBuffer bundle = bundleWith([&](VkCommandBuffer own) { vk().CmdSetScissor(own, 0, 1, &kAll); });
  EXPECT_EQ(execute(bundle), 1);
  setBoth(commands_, kRight, kAll);
  EXPECT_EQ(execute(bundle), 1);
  setBoth(commands_, kLeft, kTopHalf);
  EXPECT_EQ(execute(bundle), 0);
}

int32_t futureCommand(VkCommandBuffer /*commands*/, float a, uint64_t b, double c, int d, int e, int f, int g, int h,
                      const char* i, float j) {
  RecordingDriver::current().calls.push_back(
      (std::ostringstream() << a << b << c << d << e << f << g << h << i << j).str());
  return -7;
}

TEST_F(Replay, UnknownCommandGetsItsArgumentsAndAMessage) {
  startReplaying({{"vkCmdOfTheFuture", command(futureCommand)}});
  const auto call = get<decltype(&futureCommand)>("vkCmdOfTheFuture");
  VkCommandBuffer bundle = bundleWith([&](VkCommandBuffer own) {
    EXPECT_EQ(call(own, 1.5F, 2, 3.5, 4, 5, 6, 7, 8, "nine", 0.5F), -7);
    EXPECT_EQ(driver_->calls.back(), "1.523.545678nine0.5");
  });
  EXPECT_EQ(execute(bundle), 0);
  EXPECT_THAT(driver_->messages, ElementsAre("secondary-not-replayed"));
  EXPECT_EQ(execute(bundleWith([](VkCommandBuffer) {})), 1);
}

TEST_F(Replay, UnknownStructureGetsAMessage) {
  startReplaying({{"vkCmdBeginConditionalRenderingEXT",
                   command([](VkCommandBuffer, const VkConditionalRenderingBeginInfoEXT*) {})}});
  const VkBaseInStructure unknown{newer::structureType(1999999000)};
  const VkConditionalRenderingBeginInfoEXT info{.pNext = &unknown};
  EXPECT_EQ(execute(bundleWith([&](VkCommandBuffer own) {
              get<PFN_vkCmdBeginConditionalRenderingEXT>("vkCmdBeginConditionalRenderingEXT")(own, &info);
            })),
            0);
  EXPECT_THAT(driver_->messages, ElementsAre("secondary-not-replayed"));
}

TEST_F(Replay, StridedArraysAndArraysByValueAreCopied) {
  const auto drawMulti = [](VkCommandBuffer, uint32_t, const VkMultiDrawInfoEXT* draws, uint32_t, uint32_t,
                            uint32_t stride) {
    RecordingDriver::current().calls.push_back(std::to_string(draws[stride / sizeof *draws].vertexCount));
  };
  const auto blend = [](VkCommandBuffer, const float* constants) {
    RecordingDriver::current().calls.push_back(std::to_string(constants[3]));
  };
  startReplaying({{"vkCmdDrawMultiEXT", command(drawMulti)}, {"vkCmdSetBlendConstants", command(blend)}});
  std::array<VkMultiDrawInfoEXT, 4> draws{{{}, {}, {}, {0, 42}}};
  std::array<float, 4> constants{0, 0, 0, 0.5F};
  VkCommandBuffer bundle = bundleWith([&](VkCommandBuffer own) {
    get<PFN_vkCmdDrawMultiEXT>("vkCmdDrawMultiEXT")(own, 2, draws.data(), 1, 0, 3 * sizeof draws[0]);
    get<PFN_vkCmdSetBlendConstants>("vkCmdSetBlendConstants")(own, constants.data());
  });
  draws = {};
  constants = {};
  EXPECT_EQ(execute(bundle), 1);
  EXPECT_THAT(driver_->calls, testing::IsSupersetOf({"42", "0.500000"}));
}

TEST_F(Replay, DriversFailureEndsThePrimaryWithItsError) {
  const auto fail = [](VkDevice, const VkCommandPoolCreateInfo*, const VkAllocationCallbacks*, VkCommandPool*) {
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  };
  startReplaying({{"vkCreateCommandPool", command(fail)}});
  execute(bundleWith([](VkCommandBuffer) {}));
  EXPECT_EQ(vk().EndCommandBuffer(commands_), VK_ERROR_OUT_OF_DEVICE_MEMORY);
}

TEST_F(Replay, PointersThatVulkanIgnoresAreNotFollowed) {
  startReplaying();
  const auto garbage = uintptr_t{8};
  const VkCommandBufferInheritanceViewportScissorInfoNV depths{
      VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_VIEWPORT_SCISSOR_INFO_NV, nullptr, VK_FALSE, 1,
      std::bit_cast<const VkViewport*>(garbage)};
  // The secondary names a render pass.
  const VkAttachmentSampleCountInfoAMD samples{VK_STRUCTURE_TYPE_ATTACHMENT_SAMPLE_COUNT_INFO_AMD, &depths, 1,
                                               std::bit_cast<const VkSampleCountFlagBits*>(garbage)};
  const VkCommandBufferInheritanceRenderingInfo rendering{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO,
                                                          &samples,
                                                          0,
                                                          0,
                                                          1,
                                                          std::bit_cast<const VkFormat*>(garbage)};
  VkCommandBuffer bundle = driver_->beginSecondary(&rendering);
  vk().CmdBindPipeline(bundle, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
  driver_->draw(bundle);
  vk().EndCommandBuffer(bundle);
  EXPECT_EQ(execute(bundle), 1);
}

class ReplayOnAGroup : public Replay {
 protected:
  // A bundle executes one that starts with one mask and then sets another.
  void executeNested(uint32_t initial, uint32_t later, uint32_t ofPass = 7) {
    const VkDeviceGroupDeviceCreateInfo group{VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO, nullptr, 3};
    const auto setMask = [](VkCommandBuffer, uint32_t mask) {
      RecordingDriver::current().calls.push_back(std::to_string(mask));
    };
    driver_.reset();
    start({.settings = {{"secondaries", "replay"}, {"log_level", "warning"}},
           .deviceChain = &group,
           .commands = {{"vkCmdSetDeviceMask", command(setMask)}}});
    pipeline_ = create(*describe());
    const VkDeviceGroupRenderPassBeginInfo devices{VK_STRUCTURE_TYPE_DEVICE_GROUP_RENDER_PASS_BEGIN_INFO, nullptr,
                                                   ofPass};
    driver_->beginRendering(commands_, kAll, VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT, &devices);
    setBoth(commands_, kLeft, kAll);

    VkCommandBuffer inner = driver_->allocate(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    const VkDeviceGroupCommandBufferBeginInfo start{VK_STRUCTURE_TYPE_DEVICE_GROUP_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                                    initial};
    const VkCommandBufferInheritanceInfo inheritance{VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO};
    const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, &start,
                                         VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, &inheritance};
    vk().BeginCommandBuffer(inner, &begin);
    vk().CmdBindPipeline(inner, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    driver_->draw(inner);
    vk().CmdSetDeviceMask(inner, later);
    vk().EndCommandBuffer(inner);
    execute(bundleWith([&](VkCommandBuffer outer) {
      vk().CmdExecuteCommands(outer, 1, &inner);
      vk().CmdBindPipeline(outer, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    }));
    std::erase_if(driver_->calls, [](const std::string& call) {
      return call.size() > 1 && call != "vkCmdDraw" && !call.starts_with("vkCmdSetViewport");
    });
  }
};

TEST_F(ReplayOnAGroup, NestedSecondaryHasItsOwnMaskAndLeavesNone) {
  constexpr const char* kViewport = "vkCmdSetViewport 0+1";
  executeNested(3, 1);
  EXPECT_THAT(driver_->calls, ElementsAre(kViewport, "3", "vkCmdDraw", "1", "7", kViewport, "vkCmdDraw"));
  executeNested(3, 3, 6);
  EXPECT_THAT(driver_->calls, ElementsAre(kViewport, "2", "vkCmdDraw", "2", "6", kViewport, "vkCmdDraw"));
  EXPECT_THAT(driver_->messages, testing::IsEmpty());
}

TEST_F(ReplayOnAGroup, NestedSecondaryForNoDeviceOfThePassRunsAsRecorded) {
  executeNested(1, 1, 6);
  EXPECT_THAT(driver_->calls, testing::Not(testing::Contains("0")));
  EXPECT_THAT(driver_->messages, ElementsAre("secondary-not-replayed"));
}

// The generator reads the registry as XML, and this as text.
TEST(TapedCommands, AreAllThatTheRegistryAllowsInAPass) {
  const auto textOf = [](const char* path) { return (std::ostringstream() << std::ifstream(path).rdbuf()).str(); };
  const std::string header = textOf(RECTIFY_VULKAN_HEADER);
  const std::string taped = textOf(RECTIFY_TAPED_COMMANDS_HEADER);
  const std::regex name("<name>(vkCmd\\w+)</name></proto>");
  std::ifstream registry(RECTIFY_VULKAN_REGISTRY);
  std::vector<std::string> missing;
  size_t found = 0;
  std::smatch match;
  for (std::string before, line; std::getline(registry, line); before = line) {
    if (line.find("<proto>") == std::string::npos || !std::regex_search(line, match, name)) continue;
    if (before.find("renderpass=\"outside\"") != std::string::npos || match.str(1).starts_with("vkCmdEndRendering2") ||
        header.find(match.str(1) + "(") == std::string::npos)
      continue;
    taped.find(", " + match.str(1) + ", ") != std::string::npos ? static_cast<void>(++found)
                                                                : missing.push_back(match.str(1));
  }
  EXPECT_GT(found, 130);
  // That one is taped by hand. The generator says why it leaves out each of the others, which get a message.
  std::erase(missing, "vkCmdExecuteCommands");
  for (const std::string& command : missing)
    EXPECT_NE(taped.find("Not replayed: " + command), std::string::npos) << command;
  for (const char* newer :
       {"vkCmdBindDescriptorSets2", "vkCmdBindIndexBuffer2", "vkCmdBindShadersEXT", "vkCmdPushConstants2",
        "vkCmdPushDescriptorSet", "vkCmdPushDescriptorSet2", "vkCmdPushDescriptorSetWithTemplate",
        "vkCmdPushDescriptorSetWithTemplate2", "vkCmdSetLineStipple", "vkCmdSetRenderingAttachmentLocations",
        "vkCmdSetRenderingInputAttachmentIndices"}) {
    EXPECT_NE(taped.find(std::string(", ") + newer + ", "), std::string::npos) << newer;
  }
}

}  // namespace
}  // namespace rectify::test
