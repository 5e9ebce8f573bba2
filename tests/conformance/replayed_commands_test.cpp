// Each family of commands that a secondary can hold survives its replay.

#include <cstring>

#include "harness/testing.h"

namespace rectify::test {
namespace {

// Lends a value to one call, and then overwrites it: a copy must not point back here.
template <typename T, typename Call>
void lend(const T& value, Call call) {
  const auto lent = std::make_unique<T>(value);
  call(lent.get());
  std::fill_n(reinterpret_cast<volatile char*>(lent.get()), sizeof(T), '\xEE');
}

struct Outcome {
  Picture picture;
  std::vector<uint64_t> numbers;
};

// Records one secondary with every family that the device has. Replayed, it inherits its arrays; otherwise it sets
// them.
class EveryFamily {
 public:
  EveryFamily(Route route, bool replays) : route_(withReplay(std::move(route), replays)), rig_(specOf(route_)) {}

  Outcome run() {
    const uint32_t* counters = prepare();
    if (route_.replays) scene_.viewports({kWhole}).scissors({kAll});
    scene_.beginPass();
    if (!route_.replays) scene_.viewports({kWhole}).scissors({kAll});
    lend(std::to_array("a label"), [&](const auto* name) {
      const VkDebugUtilsLabelEXT label{VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, nullptr, name->data()};
      vkCmdBeginDebugUtilsLabelEXT(scene_.commands(), &label);
      vkCmdInsertDebugUtilsLabelEXT(scene_.commands(), &label);
    });
    const uint32_t* bound = scene_.counters();
    scene_.draw('a', counting(0));
    queryIndexedDraw();
    pushDescriptors();
    drawConditionally();
    const uint32_t* captured = capture();
    useVulkan14();
    if (route_.passes == Passes::Classic) waitInThePass();
    vkCmdEndDebugUtilsLabelEXT(scene_.commands());
    VkCommandBuffer secondary = scene_.endSecondary();
    // lavapipe 22.3 does not keep a template alive by itself.
    if (route_.replays) shortLived_.reset();

    Outcome outcome{
        scene_.execute({secondary}).render(),
        {bound[0], bound[1], counters[0], counters[1], counters[64], counters[65], captured[0], captured[5]}};
    expectHeard(gpu_, {});
    if (!thisRun().withPixels) return outcome;
    check(vk_.vkGetQueryPoolResults(gpu_.device, queries_, 0, 1, sizeof(uint64_t), &outcome.numbers.emplace_back(), 0,
                                    VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT),
          "vkGetQueryPoolResults");
    return outcome;
  }

 private:
  static Route withReplay(Route route, bool replays) {
    route.replays = replays;
    return route;
  }

  static GpuSpec specOf(const Route& route) {
    static constexpr VkPhysicalDeviceConditionalRenderingFeaturesEXT kConditions{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CONDITIONAL_RENDERING_FEATURES_EXT, nullptr, VK_TRUE};
    GpuSpec spec = specFor(route);
    spec.extensions = {"VK_KHR_push_descriptor", "VK_EXT_conditional_rendering"};
    spec.chain = &kConditions;
    return spec;
  }

  // One of eight columns.
  static DrawSpec column(int index) {
    const float left = static_cast<float>(index) / 4 - 1;
    return {.shape = {left, -1, left + 0.25F, 1}};
  }

  static DrawSpec counting(int index) {
    DrawSpec spec = column(index);
    spec.pipeline = [](PipelineSpec& p) { p.shaders = {vertexShader("count.vert"), fragmentShader("count.frag")}; };
    return spec;
  }

  const uint32_t* prepare() {
    gpu_.need("VK_EXT_transform_feedback");
    queries_ =
        scene_.cleanup().create(gpu_.device, vk_.vkCreateQueryPool, vk_.vkDestroyQueryPool,
                                {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_OCCLUSION, 1});
    vk_.vkCmdResetQueryPool(scene_.endPass().commands(), queries_, 0, 1);
    pushed_ = gpu_.createBuffer(scene_.cleanup(), 512, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    return static_cast<const uint32_t*>(pushed_.data);
  }

  void queryIndexedDraw() {
    constexpr std::array<uint16_t, 6> kIndices{0, 1, 2, 3, 4, 5};
    const Buffer buffer =
        gpu_.createBuffer(scene_.cleanup(), 64, VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    std::memcpy(buffer.data, kIndices.data(), sizeof kIndices);
    scene_.bind().pushConstants('b', column(1));
    lend(std::pair(buffer.handle, VkDeviceSize{0}),
         [&](const auto* lent) { vk_.vkCmdBindVertexBuffers(scene_.commands(), 0, 1, &lent->first, &lent->second); });
    vk_.vkCmdBindIndexBuffer(scene_.commands(), buffer.handle, 0, VK_INDEX_TYPE_UINT16);
    vk_.vkCmdBeginQuery(scene_.commands(), queries_, 0,
                        gpu_.features.occlusionQueryPrecise != VK_FALSE ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
    vk_.vkCmdDrawIndexed(scene_.commands(), 6, 1, 0, 0, 0);
    vk_.vkCmdEndQuery(scene_.commands(), queries_, 0);
  }

  // With layouts and a template that are destroyed before the secondary runs.
  void pushDescriptors() {
    if (route_.build >= Build::ShaderObjects) return;
    const VkDescriptorSetLayoutBinding binding{0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_ALL};
    VkDescriptorSetLayout set =
        shortLived_->create(gpu_.device, vk_.vkCreateDescriptorSetLayout, vk_.vkDestroyDescriptorSetLayout,
                            {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr,
                             VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR, 1, &binding});
    const VkPipelineLayoutCreateInfo layoutInfo{
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &set, 1, &Pipelines::kConstants};
    const auto createLayout = [&](Cleanup& cleanup) {
      return cleanup.create(gpu_.device, vk_.vkCreatePipelineLayout, vk_.vkDestroyPipelineLayout, layoutInfo);
    };
    const auto described = rig_.pipelines.describe(scene_.pipelineSpec(counting(0)), &scene_.cleanup());
    described->info.layout = createLayout(scene_.cleanup());
    vk_.vkCmdBindPipeline(scene_.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS, rig_.pipelines.create(described->info));

    VkPipelineLayout layout = createLayout(*shortLived_);
    lend(VkDescriptorBufferInfo{pushed_.handle, 0, 8}, [&](const auto* range) {
      // The pointer that this type does not use holds garbage.
      const VkWriteDescriptorSet write{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                       nullptr,
                                       VK_NULL_HANDLE,
                                       0,
                                       0,
                                       1,
                                       binding.descriptorType,
                                       std::bit_cast<const VkDescriptorImageInfo*>(uintptr_t{8}),
                                       range};
      vk_.vkCmdPushDescriptorSetKHR(scene_.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &write);
    });
    scene_.drawBound('c', column(2));

    const VkDescriptorUpdateTemplateEntry entry{
        0, 0, 1, binding.descriptorType, sizeof(VkDescriptorBufferInfo), sizeof(VkDescriptorBufferInfo)};
    VkDescriptorUpdateTemplate pattern = shortLived_->create(
        gpu_.device, vk_.vkCreateDescriptorUpdateTemplate, vk_.vkDestroyDescriptorUpdateTemplate,
        {VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO, nullptr, 0, 1, &entry,
         VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR, set, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0});
    lend(std::array<VkDescriptorBufferInfo, 2>{{{}, {pushed_.handle, 256, 8}}}, [&](const auto* data) {
      vk_.vkCmdPushDescriptorSetWithTemplateKHR(scene_.commands(), pattern, layout, 0, data);
    });
    scene_.drawBound('d', column(3));
  }

  void drawConditionally() {
    const Buffer zero = gpu_.createBuffer(scene_.cleanup(), 4, VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT);
    for (const VkFlags flags : {VkFlags{VK_CONDITIONAL_RENDERING_INVERTED_BIT_EXT}, VkFlags{0}}) {
      lend(VkConditionalRenderingBeginInfoEXT{VK_STRUCTURE_TYPE_CONDITIONAL_RENDERING_BEGIN_INFO_EXT, nullptr,
                                              zero.handle, 0, flags},
           [&](const auto* info) { vk_.vkCmdBeginConditionalRenderingEXT(scene_.commands(), info); });
      scene_.draw(flags != 0 ? 'e' : 'x', column(4));
      vk_.vkCmdEndConditionalRenderingEXT(scene_.commands());
    }
  }

  const uint32_t* capture() {
    const Buffer buffer = gpu_.createBuffer(scene_.cleanup(), 64, VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT);
    scene_.bind({.pipeline = [](PipelineSpec& p) { p.shaders[0].name = "feedback.vert"; }});
    lend(std::tuple(buffer.handle, VkDeviceSize{0}, VkDeviceSize{64}), [&](const auto* lent) {
      vk_.vkCmdBindTransformFeedbackBuffersEXT(scene_.commands(), 0, 1, &std::get<0>(*lent), &std::get<1>(*lent),
                                               &std::get<2>(*lent));
    });
    vk_.vkCmdBeginTransformFeedbackEXT(scene_.commands(), 0, 0, nullptr, nullptr);
    scene_.drawBound('f', column(5));
    vk_.vkCmdEndTransformFeedbackEXT(scene_.commands(), 0, 0, nullptr, nullptr);
    return static_cast<const uint32_t*>(buffer.data);
  }

  // Declared here, since the suite and the layer may both be built with older headers.
  void useVulkan14() {
    struct PushConstantsInfo {
      VkStructureType sType;
      const void* pNext;
      VkPipelineLayout layout;
      VkShaderStageFlags stageFlags;
      uint32_t offset;
      uint32_t size;
      const void* pValues;
    };
    scene_.bind().pushConstants('g', column(6));
    if (gpu_.apiVersion >= kVulkan14) {
      lend(Constants{column(6).shape, 'h'}, [&](const auto* constants) {
        const PushConstantsInfo info{newer::structureType(1000545004),
                                     nullptr,
                                     rig_.pipelines.layout(),
                                     VK_SHADER_STAGE_ALL,
                                     0,
                                     sizeof *constants,
                                     constants};
        gpu_.get<void(VKAPI_PTR*)(VkCommandBuffer, const PushConstantsInfo*)>("vkCmdPushConstants2")(scene_.commands(),
                                                                                                     &info);
      });
    }
    vk_.vkCmdDraw(scene_.commands(), 6, 1, 0, 0);
  }

  void waitInThePass() {
    constexpr VkPipelineStageFlags kStage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    lend(VkMemoryBarrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                         VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
         [&](const auto* barrier) {
           vk_.vkCmdPipelineBarrier(scene_.commands(), kStage, kStage, VK_DEPENDENCY_BY_REGION_BIT, 1, barrier, 0,
                                    nullptr, 0, nullptr);
         });
  }

  Route route_;
  Rig rig_;
  const Gpu& gpu_ = rig_.gpu;
  const VolkDeviceTable& vk_ = gpu_.vk;
  Scene scene_{rig_, route_, {.layout = {.waitsForItself = route_.passes == Passes::Classic}}};
  std::unique_ptr<Cleanup> shortLived_ = std::make_unique<Cleanup>();
  VkQueryPool queries_ = VK_NULL_HANDLE;
  Buffer pushed_{};
};

class ReplayedCommands : public RouteTest {};
RECTIFY_RUN_ON(ReplayedCommands, routesWhere([](const Route& route) { return route.replays; }));

TEST_P(ReplayedCommands, GiveWhatTheOriginalGives) {
  require(thisRun().withLayer, "the layer's replay");
  Route route = GetParam();
  route.apiVersion = sharedRig({}).gpu.properties.apiVersion >= kVulkan14 ? kVulkan14 : route.apiVersion;
  const Outcome direct = EveryFamily(route, false).run();
  const Outcome replayed = EveryFamily(route, true).run();
  EXPECT_THAT(replayed.picture, Is(direct.picture));
  EXPECT_DRAWN(replayed.numbers, direct.numbers);

  const bool pushes = route.build < Build::ShaderObjects;
  EXPECT_THAT(replayed.picture,
              Shows(std::string(pushes ? "abcdef" : "ab..ef") + (route.apiVersion == kVulkan14 ? "h." : "g.")));
  const uint64_t column = pushes ? 512 : 0;
  EXPECT_DRAWN(replayed.numbers, testing::ElementsAre('a', 512, pushes ? 'c' : 0, column, pushes ? 'd' : 0, column, 'f',
                                                      'f', testing::Gt(0)));
}

}  // namespace
}  // namespace rectify::test
