// Turning the layer on and off, and living beside other layers and instances.

#include <sys/mman.h>

#include "dispatch/draw_commands.h"
#include "guest/guest.h"

namespace rectify::test {
namespace {

using Names = std::vector<std::string>;

GpuSpec withLayers(Names layers, const SettingValues& settings = {}) {
  return {.instance = {.settings = settings, .layers = std::move(layers)}};
}

struct Switch {
  ScopedEnvironment::Values environment;
  Names layers;
};

const std::array<Switch, 4> kSwitches{{{{{"ENABLE_RECTIFY", "1"}}, {}},
                                       {{{"VK_INSTANCE_LAYERS", kRectifyLayer}}, {}},
                                       {{{"VK_LOADER_LAYERS_ENABLE", "*RECTIFY_viewport*"}}, {}},
                                       {{}, {kRectifyLayer}}}};

TEST(Switches, OffUntilAskedFor) {
  Rig rig(withLayers({}));
  RectifyApi api;
  EXPECT_FALSE(enforcesRules(rig));
  EXPECT_EQ(rectifyLoadApi(vkGetDeviceProcAddr, rig.gpu.device, &api), VK_ERROR_LAYER_NOT_PRESENT);
  EXPECT_EQ(api.getCapabilities, nullptr);
}

TEST(Switches, EachTurnsItOn) {
  for (const auto& [variables, layers] : kSwitches) {
    const ScopedEnvironment environment(variables);
    Rig rig(withLayers(layers));
    EXPECT_TRUE(enforcesRules(rig)) << testing::PrintToString(variables);
  }
}

TEST(Switches, AllAtOnceApplyItOnce) {
  const ScopedEnvironment environment({{"ENABLE_RECTIFY", "1"}, {"VK_INSTANCE_LAYERS", kRectifyLayer}});
  Rig rig(withLayers({kRectifyLayer}, {{"flip_y", "on"}}));
  EXPECT_THAT(Scene(rig, {}).viewports({kWhole}).scissors({kAll}).draw('a', {.shape = {-1, -1, 1, 0}}).render(),
              Shows(".", "a"));
}

TEST(Switches, DisableBeatsEach) {
  const ScopedEnvironment disabled(ScopedEnvironment::Values{{"DISABLE_RECTIFY", "1"}});
  for (const auto& [variables, layers] : kSwitches) {
    const ScopedEnvironment environment(variables);
    Rig rig(withLayers(layers));
    EXPECT_FALSE(enforcesRules(rig)) << testing::PrintToString(variables);
    EXPECT_EQ(rig.gpu.get<PFN_vkVoidFunction>("vkGetApiRECTIFY"), nullptr);
  }
}

bool isHooked(const char* command, const SettingValues& settings = {}) {
  const Gpu bare(withLayers({}));
  return Gpu(withLayers({kRectifyLayer}, settings)).get<PFN_vkVoidFunction>(command) !=
         bare.get<PFN_vkVoidFunction>(command);
}

TEST(Hooks, NoDrawIsHookedUnlessReporting) {
  for (const char* draw : kDrawCommands) EXPECT_FALSE(isHooked(draw)) << draw;
  EXPECT_TRUE(isHooked("vkCmdDrawIndexed", {{"mode", "report"}}));
}

TEST(Hooks, StatesThatOnlyFindingsNeedAreHookedOnlyWhenReporting) {
  EXPECT_FALSE(isHooked("vkCmdSetDepthBias"));
  EXPECT_TRUE(isHooked("vkCmdSetDepthBias", {{"mode", "report"}}));
}

TEST(Hooks, CommandsThatTheDriverLacksStayAbsent) {
  const Gpu gpu({.instance = {.apiVersion = VK_API_VERSION_1_0, .layers = Names{kRectifyLayer}}});
  for (const char* name :
       {"vkCmdBeginRenderingKHR", "vkCmdSetViewportWithCountEXT", "vkCmdBindShadersEXT", "vkNoSuchCommand"}) {
    EXPECT_EQ(gpu.get<PFN_vkVoidFunction>(name), nullptr) << name;
  }
}

TEST(Instances, HaveTheirOwnSettingsAndOutliveEachOther) {
  auto first = std::make_unique<Rig>(specFor({}, {{"profile", "d3d12"}}));
  Rig second(specFor({}, {{"profile", "metal"}}));
  EXPECT_THAT(Scene(*first, {}).draw('a').render(), Shows("."));
  first.reset();
  EXPECT_THAT(Scene(second, {}).draw('a').render(), Shows("a"));
}

TEST(OtherLayers, WorkAboveAndBelow) {
  const ScratchFolder captures;
  const ScopedEnvironment quiet({{"GFXRECON_LOG_LEVEL", "error"}, {"GFXRECON_MEMORY_TRACKING_MODE", "unassisted"}});
  for (const std::string other : {kValidationLayer, "VK_LAYER_MESA_overlay", "VK_LAYER_LUNARG_gfxreconstruct"}) {
    require(hasLayer(other), other);
    for (const Names& order : {Names{kRectifyLayer, other}, Names{other, kRectifyLayer}}) {
      GpuSpec spec = withLayers(order);
      // So that only structures which every one of these knows are used.
      spec.instance.apiVersion = VK_API_VERSION_1_1;
      Rig rig(spec);
      EXPECT_TRUE(enforcesRules(rig)) << testing::PrintToString(order);
    }
  }
}

Names toolsOf(const Names& layers, const char* command) {
  const Gpu gpu(withLayers(layers));
  const auto list = gpu.instance.get<PFN_vkGetPhysicalDeviceToolProperties>(command);
  uint32_t count = 0;
  check(list(gpu.physicalDevice, &count, nullptr), command);
  std::vector<VkPhysicalDeviceToolProperties> tools(count, {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TOOL_PROPERTIES});
  if (count != 0) check(list(gpu.physicalDevice, &count, tools.data()), command);
  Names names;
  for (const auto& tool : tools) names.emplace_back(tool.layer);
  return names;
}

TEST(Tools, ListTheLayerBeforeThoseBelow) {
  EXPECT_EQ(toolsOf({kRectifyLayer}, "vkGetPhysicalDeviceToolProperties"), Names{kRectifyLayer});
  EXPECT_EQ(toolsOf({kRectifyLayer, kValidationLayer}, "vkGetPhysicalDeviceToolPropertiesEXT"),
            (Names{kRectifyLayer, kValidationLayer}));
}

// One page, whose protection turns a forbidden read or write into a crash.
class Page {
 public:
  Page() = default;
  Page(const Page&) = delete;
  Page& operator=(const Page&) = delete;
  ~Page() { munmap(memory_, kSize); }

  template <typename T>
  const T* holdReadOnly(const T& value) {
    mprotect(memory_, kSize, PROT_READ | PROT_WRITE);
    const T* copy = new (memory_) T(value);
    mprotect(memory_, kSize, PROT_READ);
    return copy;
  }

  template <typename T>
  void poison(const T*& pointer) const {
    pointer = static_cast<const T*>(memory_);
  }

 private:
  static constexpr size_t kSize = 4096;
  void* memory_ = mmap(nullptr, kSize, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
};

TEST(ApplicationMemory, ChainsAreNeverWritten) {
  Rig rig;
  Scene scene(rig, {});
  const auto described = rig.pipelines.describe(scene.pipelineSpec({.slot = 0}), nullptr);
  std::array<Page, 2> pages;
  described->stages[0].pNext = pages[0].holdReadOnly(described->code[0]);
  described->info.pViewportState = pages[1].holdReadOnly(described->viewport);
  rig.gpu.vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS,
                               rig.pipelines.create(described->info));
  EXPECT_THAT(scene.viewports({kLeft, kRight}).scissors({kAll, kAll}).drawBound('a', {.slot = 1}).render(),
              Shows(".a"));
}

// Without validation, which reads some of these itself.
TEST(ApplicationMemory, IgnoredPointersAreNeverRead) {
  for (const char* mode : {"enforce", "report"}) {
    Rig rig(withLayers({kRectifyLayer}, {{"mode", mode}}));
    rig.gpu.need("VK_EXT_graphics_pipeline_library");
    const Page unreadable;
    Cleanup modules;

    const auto dynamic = rig.pipelines.describe({}, &modules);
    unreadable.poison(dynamic->viewport.pViewports);
    unreadable.poison(dynamic->viewport.pScissors);
    EXPECT_NE(rig.pipelines.create(dynamic->info), VK_NULL_HANDLE);

    const auto discarding =
        rig.pipelines.describe({.shaders = {vertexShader("plain.vert")}, .discards = true}, &modules);
    unreadable.poison(discarding->info.pViewportState);
    EXPECT_NE(rig.pipelines.create(discarding->info), VK_NULL_HANDLE);

    const VkGraphicsPipelineLibraryCreateInfoEXT part{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT,
                                                      nullptr,
                                                      VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT};
    const auto library = rig.pipelines.describe({.shaders = {}}, &modules);
    library->info.pNext = &part;
    library->info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    unreadable.poison(library->info.pViewportState);
    unreadable.poison(library->info.pInputAssemblyState);
    EXPECT_NE(rig.pipelines.create(library->info), VK_NULL_HANDLE);

    VkCommandBufferBeginInfo primary{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                     VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT};
    unreadable.poison(primary.pInheritanceInfo);
    EXPECT_EQ(rig.gpu.vk.vkBeginCommandBuffer(rig.gpu.allocateCommands(rig.gpu.createPool(modules)), &primary),
              VK_SUCCESS);
  }
}

}  // namespace
}  // namespace rectify::test
