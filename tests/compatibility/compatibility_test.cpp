#include "harness/testing.h"

using Program = const char*(PFN_vkGetDeviceProcAddr, VkDevice, VkCommandBuffer);
extern "C" Program programOfVersion1, programOfVersion2, programOfVersion3;

namespace rectify::test {
namespace {

TEST(Compatibility, AProgramOfEachVersionOfTheCApiWorks) {
  const std::array<Program*, RECTIFY_API_VERSION> programs{programOfVersion1, programOfVersion2, programOfVersion3};
  for (Program* program : programs) {
    ASSERT_NE(program, nullptr) << "keep the new version's header here, and add it to the list";
    Scene scene(sharedRig({}, {{"profile", "d3d9"}}), {});
    EXPECT_STREQ(program(vkGetDeviceProcAddr, scene.gpu().device, scene.commands()), nullptr);
  }
}

// As the library of release 0.2.0 does it.
TEST(Compatibility, TheLayerStandsBackForAnyLibrary) {
  const Gpu gpu({.beforeDevice = [](const Instance& instance) {
    uint32_t count = 0x52454354;
    vkGetPhysicalDeviceQueueFamilyProperties(instance.physicalDevice(), &count, nullptr);
  }});
  EXPECT_EQ(gpu.get<PFN_vkVoidFunction>("vkGetApiRECTIFY"), nullptr);
}

}  // namespace
}  // namespace rectify::test
