#include "harness/testing.h"

using Program = const char*(PFN_vkGetDeviceProcAddr, VkDevice, VkCommandBuffer);
extern "C" Program programOfVersion1, programOfVersion2;

namespace rectify::test {
namespace {

TEST(Compatibility, AProgramOfEachVersionOfTheCApiWorks) {
  const std::array<Program*, RECTIFY_API_VERSION> programs{programOfVersion1, programOfVersion2};
  for (Program* program : programs) {
    ASSERT_NE(program, nullptr) << "keep the new version's header here, and add it to the list";
    Scene scene(sharedRig({}, {{"profile", "d3d9"}}), {});
    EXPECT_STREQ(program(vkGetDeviceProcAddr, scene.gpu().device, scene.commands()), nullptr);
  }
}

}  // namespace
}  // namespace rectify::test
