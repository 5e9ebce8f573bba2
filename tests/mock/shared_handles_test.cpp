// Without privateData, a driver may give equal objects one handle.

#include "mock/mock_test.h"

namespace rectify::test {
namespace {

template <typename Info, typename Handle>
VkResult createTheSame(VkDevice /*device*/, const Info* /*info*/, const VkAllocationCallbacks* /*allocator*/,
                       Handle* handle) {
  *handle = std::bit_cast<Handle>(uint64_t{0x1000});
  return VK_SUCCESS;
}

void offerPrivateData(VkPhysicalDevice /*device*/, VkPhysicalDeviceFeatures2* features) {
  if (auto* core = findInChain<VkPhysicalDeviceVulkan13Features>(features->pNext)) core->privateData = VK_TRUE;
  if (auto* own = findInChain<VkPhysicalDevicePrivateDataFeatures>(features->pNext)) own->privateData = VK_TRUE;
}

class SharedHandles : public MockTest {
 protected:
  // All of the create info that a driver may tell two pipelines apart by, once both arrays are dynamic.
  std::string specializationOf(const PipelineSpec& spec, const VkSpecializationInfo* own = nullptr) {
    const auto described = describe(spec);
    described->stages[0].pSpecializationInfo = own;
    std::string bytes;
    create(*described, [&](const VkGraphicsPipelineCreateInfo& info) {
      const VkSpecializationInfo* given = info.pStages[0].pSpecializationInfo;
      if (given != nullptr) bytes.assign(static_cast<const char*>(given->pData), given->dataSize);
    });
    return bytes;
  }
};

TEST_F(SharedHandles, ModuleMadeTwiceAndDestroyedOnceKeepsItsGuard) {
  start({.commands = {{"vkCreateShaderModule", command(createTheSame<VkShaderModuleCreateInfo, VkShaderModule>)}}});
  const auto described = describe();
  described->stages[0].module = createModule(shader("index.vert"));
  vk().DestroyShaderModule(driver_->device, createModule(shader("index.vert")), nullptr);
  EXPECT_EQ(slotsGivenTo(*described), 16);
}

TEST_F(SharedHandles, FramebufferMadeTwiceKeepsItsSizeUntilBothAreDestroyed) {
  start({.settings = {{"profile", "metal"}},
         .commands = {{"vkCreateFramebuffer", command(createTheSame<VkFramebufferCreateInfo, VkFramebuffer>)}}});
  VkPipeline pipeline = create(*describe());
  driver_->createFramebuffer({48, 32});
  VkFramebuffer framebuffer = driver_->createFramebuffer({48, 32});
  for (const float width : {48.0F, 1.0F}) {
    vk().DestroyFramebuffer(driver_->device, framebuffer, nullptr);
    vk().CmdBindPipeline(driver_->beginSecondary(nullptr, framebuffer), VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    EXPECT_EQ(driver_->viewports.at(0).width, width);
  }
}

TEST_F(SharedHandles, PipelinesThatDifferInStaticArraysReachTheDriverDifferent) {
  start();
  EXPECT_EQ(specializationOf({}), "");
  const std::string left = specializationOf({.staticViewports = {{kLeft}}});
  EXPECT_NE(left, "");
  EXPECT_EQ(left, specializationOf({.staticViewports = {{kLeft}}}));
  EXPECT_NE(left, specializationOf({.staticViewports = {{kRight}}}));

  const VkSpecializationMapEntry entry{7, 0, 4};
  const VkSpecializationInfo own{1, &entry, 4, "mine"};
  EXPECT_EQ(specializationOf({.staticViewports = {{kLeft}}}, &own), "mine" + left);
}

TEST_F(SharedHandles, PrivateDataIsEnabledWhereItExistsAndThenNothingIsAdded) {
  const VkPhysicalDeviceVulkan13Features core{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES};
  for (const void* chain : {static_cast<const void*>(&core), static_cast<const void*>(nullptr)}) {
    bool isEnabled = false;
    driver_.reset();
    start({.deviceChain = chain,
           .commands = {{"vkGetPhysicalDeviceFeatures2", command(offerPrivateData)}},
           .onDevice = [&](const VkDeviceCreateInfo& info) {
             const auto* all = findInChain<VkPhysicalDeviceVulkan13Features>(info.pNext);
             const auto* own = findInChain<VkPhysicalDevicePrivateDataFeatures>(info.pNext);
             isEnabled = all != nullptr ? all->privateData != VK_FALSE && own == nullptr
                                        : own != nullptr && own->privateData != VK_FALSE;
           }});
    EXPECT_TRUE(isEnabled);
    EXPECT_EQ(specializationOf({.staticViewports = {{kLeft}}}), "");
  }
  EXPECT_EQ(core.privateData, VK_FALSE);
}

}  // namespace
}  // namespace rectify::test
