// Drives a build of the layer from negotiation to a result, where no loader can: under Wine, and in a setuid process.
// Prints the profile and the scissor that reached the driver.

#include <rectify/rectify.h>

#include <iostream>

#include "mock/recording_driver.h"

int main(int argc, char** argv) try {
  using namespace rectify::test;
  if (argc < 2 || argc % 2 != 0) throw std::runtime_error("usage: rectify-drive LIBRARY [KEY VALUE]...");
  RecordingDriver::Spec spec;
  for (int i = 2; i < argc; i += 2) spec.settings[argv[i]] = argv[i + 1];
  RecordingDriver driver(loadLayer(argv[1]), spec);
  const auto& vk = driver.vk();

  RectifyApi api;
  RectifyCapabilities capabilities{};
  if (rectifyLoadApi(vk.GetDeviceProcAddr, driver.device, &api) != VK_SUCCESS) throw std::runtime_error("no C API");
  api.getCapabilities(driver.device, &capabilities);

  const VkViewport viewport{0, 0, 64, 40.5F, 0, 1};
  const VkViewport bad{0, 0, -1, 1, 0, 1};
  const VkRect2D scissor{{-10, 0}, {30, 64}};
  VkCommandBuffer commands = driver.beginPrimary();
  driver.beginRendering(commands, {{0, 0}, {64, 64}});
  vk.CmdSetViewport(commands, 0, 1, &viewport);
  vk.CmdSetViewport(commands, 0, 1, &bad);
  vk.CmdSetScissor(commands, 0, 1, &scissor);
  vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, driver.newHandle<VkPipeline>());

  const auto& [offset, extent] = driver.scissors.at(0);
  std::cout << "profile " << capabilities.profile << ", scissor " << offset.x << ' ' << offset.y << ' ' << extent.width
            << ' ' << extent.height << ", " << driver.messages.at(0) << '\n';
  return driver.invalidValues.empty() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
