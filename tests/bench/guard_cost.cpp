// Prints what the guard adds to a vertex shader, by the driver's own statistics.

#include <iostream>

#include "harness/scene.h"

namespace rectify::test {
namespace {

uint64_t instructionsOf(const std::string& name, const InstanceSpec& instance) {
  const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR feature{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR, nullptr, VK_TRUE};
  Rig rig({.instance = instance, .extensions = {"VK_KHR_pipeline_executable_properties"}, .chain = &feature});
  Cleanup modules;
  const auto described =
      rig.pipelines.describe({.shaders = {vertexShader(name), fragmentShader("plain.frag")}}, &modules);
  described->info.flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR;
  const VkPipelineExecutableInfoKHR first{VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, nullptr,
                                          rig.pipelines.create(described->info)};
  std::vector statistics(64, VkPipelineExecutableStatisticKHR{VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR});
  uint32_t count = countOf(statistics);
  check(rig.gpu.vk.vkGetPipelineExecutableStatisticsKHR(rig.gpu.device, &first, &count, statistics.data()),
        "statistics");
  for (const VkPipelineExecutableStatisticKHR& statistic : statistics) {
    if (std::string_view(statistic.name).starts_with("Instruction")) return statistic.value.u64;
  }
  throw std::runtime_error("the driver counts no instructions");
}

}  // namespace
}  // namespace rectify::test

int main() try {
  using namespace rectify::test;
  prepareEnvironment();
  thisRun().withValidation = false;
  for (const auto& [name, most] : {std::pair{"stereo.vert", "16"}, {"index.vert", "16"}, {"index.vert", "4"}}) {
    std::cout << name << " has " << instructionsOf(name, {.layers = std::vector<std::string>()})
              << " shader instructions, and with Rectify and max_viewports = " << most << ", "
              << instructionsOf(name, {.settings = {{"max_viewports", most}}}) << ".\n";
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
