// VK_EXT_device_generated_commands: draws, and changes of pipeline, that the layer never sees.

#include <cstring>

#include "harness/testing.h"

namespace rectify::test {
namespace {

enum class Way : uint8_t { Whole, BindableOnlyWhenLinked, Preprocessed };

class GeneratedCommands : public RouteTest {
 protected:
  // Without switching, the pipeline that is bound draws both sequences.
  static void expectTheRules(Way way, bool switchesPipelines = true);
};
// Only a primary may execute them.
RECTIFY_RUN_ON(GeneratedCommands,
               (std::vector{routeNamed("DynamicWithCount"),
                            Route{.name = "PrimaryWithReplay", .passes = Passes::Dynamic, .replays = true}}));

#ifdef VK_EXT_device_generated_commands

constexpr VkShaderStageFlags kStages = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT;

struct Sequence {
  uint32_t pipeline;
  VkDrawIndirectCommand draw;
};

VkDeviceAddress addressOf(const Gpu& gpu, VkBuffer buffer) {
  const VkBufferDeviceAddressInfo info{VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, nullptr, buffer};
  return gpu.vk.vkGetBufferDeviceAddress(gpu.device, &info);
}

VkPipeline createBindable(Scene& scene, const char* vertexShaderName, Way way) {
  PipelineSpec spec = scene.pipelineSpec();
  spec.shaders[0].name = vertexShaderName;
  const auto described = scene.pipelines().describe(spec, &scene.cleanup());
  VkPipelineCreateFlags2CreateInfoKHR flags{VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR,
                                            described->info.pNext, VK_PIPELINE_CREATE_2_INDIRECT_BINDABLE_BIT_EXT};
  if (way != Way::BindableOnlyWhenLinked) {
    described->info.pNext = &flags;
    return scene.pipelines().create(described->info);
  }
  scene.gpu().need("VK_EXT_graphics_pipeline_library");
  std::vector<VkPipeline> libraries;
  for (const VkFlags part : {1U, 2U, 4U, 8U}) libraries.push_back(scene.pipelines().createLibrary(*described, part));
  const VkPipelineLibraryCreateInfoKHR link{VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, nullptr,
                                            countOf(libraries), libraries.data()};
  flags.pNext = &link;
  return scene.pipelines().create(
      {.sType = described->info.sType, .pNext = &flags, .layout = scene.pipelines().layout()});
}

VkIndirectExecutionSetEXT createSet(Scene& scene, VkPipeline first, VkPipeline second) {
  const Gpu& gpu = scene.gpu();
  const VkIndirectExecutionSetPipelineInfoEXT pipelines{VK_STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_PIPELINE_INFO_EXT,
                                                        nullptr, first, 2};
  VkIndirectExecutionSetEXT set = scene.cleanup().create(gpu.device, gpu.vk.vkCreateIndirectExecutionSetEXT,
                                                         gpu.vk.vkDestroyIndirectExecutionSetEXT,
                                                         {VK_STRUCTURE_TYPE_INDIRECT_EXECUTION_SET_CREATE_INFO_EXT,
                                                          nullptr,
                                                          VK_INDIRECT_EXECUTION_SET_INFO_TYPE_PIPELINES_EXT,
                                                          {&pipelines}});
  const VkWriteIndirectExecutionSetPipelineEXT write{VK_STRUCTURE_TYPE_WRITE_INDIRECT_EXECUTION_SET_PIPELINE_EXT,
                                                     nullptr, 1, second};
  gpu.vk.vkUpdateIndirectExecutionSetPipelineEXT(gpu.device, set, 1, &write);
  return set;
}

VkIndirectCommandsLayoutEXT createLayout(Scene& scene, VkIndirectCommandsLayoutUsageFlagsEXT usage,
                                         bool switchesPipelines) {
  const VkIndirectCommandsExecutionSetTokenEXT choice{VK_INDIRECT_EXECUTION_SET_INFO_TYPE_PIPELINES_EXT, kStages};
  constexpr VkStructureType kToken = VK_STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_TOKEN_EXT;
  const std::array<VkIndirectCommandsLayoutTokenEXT, 2> tokens{
      {{kToken, nullptr, VK_INDIRECT_COMMANDS_TOKEN_TYPE_EXECUTION_SET_EXT, {.pExecutionSet = &choice}, 0},
       {kToken, nullptr, VK_INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_EXT, {}, offsetof(Sequence, draw)}}};
  const Gpu& gpu = scene.gpu();
  return scene.cleanup().create(
      gpu.device, gpu.vk.vkCreateIndirectCommandsLayoutEXT, gpu.vk.vkDestroyIndirectCommandsLayoutEXT,
      {VK_STRUCTURE_TYPE_INDIRECT_COMMANDS_LAYOUT_CREATE_INFO_EXT, nullptr, usage, kStages, sizeof(Sequence),
       scene.pipelines().layout(), switchesPipelines ? 2U : 1U, &tokens[switchesPipelines ? 0 : 1]});
}

void addPreprocessBuffer(Scene& scene, VkGeneratedCommandsInfoEXT& info) {
  const Gpu& gpu = scene.gpu();
  const VkGeneratedCommandsMemoryRequirementsInfoEXT query{
      VK_STRUCTURE_TYPE_GENERATED_COMMANDS_MEMORY_REQUIREMENTS_INFO_EXT,
      info.pNext,
      info.indirectExecutionSet,
      info.indirectCommandsLayout,
      info.maxSequenceCount,
      1};
  VkMemoryRequirements2 needs{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
  gpu.vk.vkGetGeneratedCommandsMemoryRequirementsEXT(gpu.device, &query, &needs);
  info.preprocessSize = needs.memoryRequirements.size;
  if (info.preprocessSize == 0) return;

  const VkBufferUsageFlags2CreateInfoKHR usage{
      VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR, nullptr,
      VK_BUFFER_USAGE_2_PREPROCESS_BUFFER_BIT_EXT | VK_BUFFER_USAGE_2_SHADER_DEVICE_ADDRESS_BIT_KHR};
  VkBuffer buffer = scene.cleanup().create(gpu.device, gpu.vk.vkCreateBuffer, gpu.vk.vkDestroyBuffer,
                                           {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, &usage, 0, info.preprocessSize});
  gpu.vk.vkGetBufferMemoryRequirements(gpu.device, buffer, &needs.memoryRequirements);
  const VkMemoryAllocateFlagsInfo addressed{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, nullptr,
                                            VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
  check(gpu.vk.vkBindBufferMemory(gpu.device, buffer,
                                  gpu.allocate(scene.cleanup(), needs.memoryRequirements, 0, &addressed), 0),
        "vkBindBufferMemory");
  info.preprocessAddress = addressOf(gpu, buffer);
}

void requireSwitching(const Gpu& gpu) {
  VkPhysicalDeviceDeviceGeneratedCommandsPropertiesEXT limits{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_GENERATED_COMMANDS_PROPERTIES_EXT};
  VkPhysicalDeviceProperties2 query{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &limits};
  vkGetPhysicalDeviceProperties2(gpu.physicalDevice, &query);
  require((limits.supportedIndirectCommandsShaderStagesPipelineBinding & kStages) == kStages,
          "generated commands that bind graphics pipelines");
}

void GeneratedCommands::expectTheRules(Way way, bool switchesPipelines) {
  const bool isPreprocessed = way == Way::Preprocessed;
  Rig rig(specFor(GetParam()));
  Scene scene(rig, GetParam());
  const Gpu& gpu = scene.gpu();
  gpu.need("VK_EXT_device_generated_commands");
  if (switchesPipelines) requireSwitching(gpu);
  VkPipeline indexed = switchesPipelines ? createBindable(scene, "index.vert", way)
                                         : rig.pipelines.create(scene.pipelineSpec({.slot = 1}));
  VkPipeline bound = switchesPipelines ? createBindable(scene, "plain.vert", way) : indexed;
  const VkGeneratedCommandsPipelineInfoEXT only{VK_STRUCTURE_TYPE_GENERATED_COMMANDS_PIPELINE_INFO_EXT, nullptr, bound};
  const std::array<Sequence, 2> sequences{{{0, {6, 1, 0, 0}}, {1, {6, 2, 0, 0}}}};
  const Buffer stream =
      gpu.createBuffer(scene.cleanup(), sizeof sequences,
                       VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT);
  std::memcpy(stream.data, sequences.data(), sizeof sequences);
  VkGeneratedCommandsInfoEXT info{
      .sType = VK_STRUCTURE_TYPE_GENERATED_COMMANDS_INFO_EXT,
      .pNext = switchesPipelines ? nullptr : &only,
      .shaderStages = kStages,
      .indirectExecutionSet = switchesPipelines ? createSet(scene, bound, indexed) : VK_NULL_HANDLE,
      .indirectCommandsLayout = createLayout(
          scene, isPreprocessed ? VK_INDIRECT_COMMANDS_LAYOUT_USAGE_EXPLICIT_PREPROCESS_BIT_EXT : 0, switchesPipelines),
      .indirectAddress = addressOf(gpu, stream.handle),
      .indirectAddressSize = sizeof sequences,
      .maxSequenceCount = countOf(sequences)};
  addPreprocessBuffer(scene, info);

  // The second sequence draws to slots 1 and 2, of which the last is no longer set.
  if (isPreprocessed) scene.endPass();
  scene.viewports({kLeft, kRight, kWhole}).scissors({kTopHalf, rect(0, 32, INT32_MAX, INT32_MAX), kAll});
  gpu.vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS, bound);
  scene.viewports({kLeft, kRight}).pushConstants('g', {.slot = 1});
  if (isPreprocessed) {
    gpu.vk.vkCmdPreprocessGeneratedCommandsEXT(scene.commands(), &info, scene.commands());
    recordFullBarrier(gpu, scene.commands());
    scene.beginPass();
  }
  gpu.vk.vkCmdExecuteGeneratedCommandsEXT(scene.commands(), isPreprocessed ? VK_TRUE : VK_FALSE, &info);
  scene.draw('a', {.shape = {-1, -1, 0, 1}});
  EXPECT_THAT(scene.render(), Shows(switchesPipelines ? "ag.." : "a...", "..gg"));
  expectHeard(gpu, {});
}

#else

void GeneratedCommands::expectTheRules(Way /*way*/, bool /*switchesPipelines*/) {
  GTEST_SKIP() << "needs a suite built with Vulkan headers 1.3.296 or later, for VK_EXT_device_generated_commands";
}

#endif

TEST_P(GeneratedCommands, SwitchPipelinesUnderTheRulesAndLeaveTheState) { expectTheRules(Way::Whole); }
TEST_P(GeneratedCommands, SwitchPipelinesThatBecameBindableWhenLinked) { expectTheRules(Way::BindableOnlyWhenLinked); }
TEST_P(GeneratedCommands, RunWithTheStateOfTheirPreprocessing) { expectTheRules(Way::Preprocessed); }

TEST_P(GeneratedCommands, DrawWithTheBoundPipeline) { expectTheRules(Way::Whole, false); }
TEST_P(GeneratedCommands, DrawWithTheBoundPipelineOncePreprocessed) { expectTheRules(Way::Preprocessed, false); }

}  // namespace
}  // namespace rectify::test
