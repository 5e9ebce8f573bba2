// The library beside hosts and middleware, whose calls go past it.

#include <random>

#include "harness/testing.h"
// After volk, which the harness brings.
#include <rectify/embed.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace rectify::test {
namespace {

using Choice = std::function<bool(const std::string& command)>;

Choice anyOf(std::set<std::string> commands) {
  return [commands = std::move(commands)](const std::string& command) { return commands.contains(command); };
}

void beAloneWithTheLibrary() {
  require(thisRun().isEmbedded, "--embedded");
  // Under Wine, the library adopts a host's command buffer only while there is one device.
  destroySharedRigs();
}

// Fills a device's table with the loader's own commands where `goesPast` says so, and else with the library's.
class Router {
 public:
  explicit Router(Gpu& gpu, bool asksTheInstance = thisRun().usesSharedCommands)
      : gpu_(gpu), asksTheInstance_(asksTheInstance) {}

  void route(const Choice& goesPast) {
    // volk fills a table only through this pointer.
    static std::function<PFN_vkVoidFunction(const char*)> lookUp;
    const PFN_vkGetDeviceProcAddr ofLibrary = vkGetDeviceProcAddr;
    const auto ofLoader =
        reinterpret_cast<PFN_vkGetDeviceProcAddr>(loaderEntry()(gpu_.instance.handle(), "vkGetDeviceProcAddr"));
    lookUp = [&](const char* name) {
      const auto [entry, isNew] = known_.try_emplace(name);
      if (isNew) {
        entry->second = {
            asksTheInstance_ ? vkGetInstanceProcAddr(gpu_.instance.handle(), name) : ofLibrary(gpu_.device, name),
            ofLoader(gpu_.device, name)};
      }
      return goesPast(entry->first) ? entry->second.second : entry->second.first;
    };
    vkGetDeviceProcAddr = [](VkDevice /*device*/, const char* name) { return lookUp(name); };
    volkLoadDeviceTable(&gpu_.vk, gpu_.device);
    vkGetDeviceProcAddr = ofLibrary;
    lookUp = nullptr;
  }

 private:
  Gpu& gpu_;
  bool asksTheInstance_;
  std::map<std::string, std::pair<PFN_vkVoidFunction, PFN_vkVoidFunction>> known_;
};

class PassedBy : public testing::Test {
 protected:
  void SetUp() override { beAloneWithTheLibrary(); }

  static DrawSpec withStaticViewport(const VkViewport& fixed) {
    return {.pipeline = [fixed](PipelineSpec& p) { p.staticViewports = {{fixed}}; }};
  }

  // It needs the rules: a flip, a static array that the library has made dynamic, and a scissor that Vulkan forbids.
  static void expectRules(Scene& scene) {
    scene.scissors({rect(-8, 0, 72, 64)}).viewports({kRight}).draw('b', kQuarter).draw('a', withStaticViewport(kLeft));
    EXPECT_THAT(scene.render(), Shows("aa..", "aab."));
  }

  const SettingValues flipping_{{"flip_y", "on"}};
};

TEST_F(PassedBy, AHostsDeviceGetsItsCallsUnchangedAndOneMessage) {
  for (const SettingValues& more : std::vector<SettingValues>{{}, {{"secondaries", "replay"}}, {{"mode", "report"}}}) {
    GpuSpec spec = specFor({}, more);
    spec.instance.settings["flip_y"] = "on";
    spec.isMadePastTheLibrary = true;
    Rig rig(spec);
    Router(rig.gpu, true).route(anyOf({}));
    Scene scene(rig, {});
    EXPECT_THAT(scene.viewports({kWhole}).scissors({kAll}).draw('a', kQuarter).render(), Shows("a.", ".."));
    expectHeard(rig.gpu, {"foreign-device"});
  }
}

TEST_F(PassedBy, AHostsInstanceHasTheRules) {
  for (const uint32_t version : {VK_API_VERSION_1_0, VK_API_VERSION_1_3}) {
    Rig rig({.instance = {.settings = flipping_, .apiVersion = version, .isMadePastTheLibrary = true}});
    Scene scene(rig, {.apiVersion = version});
    expectRules(scene);
    expectHeard(rig.gpu, {});
  }
}

TEST_F(PassedBy, OnAHostsInstanceTheRulesApplyOnceWithTheLayerOnToo) {
  require(hasLayer(kRectifyLayer), "a loader that lists the layer");
  std::vector<std::string> layers{kRectifyLayer};
  if (thisRun().withValidation) layers.emplace_back(kValidationLayer);
  Rig rig({.instance = {.settings = flipping_, .layers = layers, .isMadePastTheLibrary = true}});
  Scene scene(rig, {});
  expectRules(scene);
}

TEST_F(PassedBy, AHostsCommandBuffersHaveTheRules) {
  for (const char* name : {"Classic", "Secondaries", "DynamicReplay"}) {
    Rig rig(specFor(routeNamed(name), flipping_));
    Router(rig.gpu).route(anyOf({"vkCreateCommandPool", "vkAllocateCommandBuffers", "vkDestroyCommandPool"}));
    // The second is likely to get the addresses of the first.
    for (int round = 0; round < 2; ++round) {
      Scene scene(rig, routeNamed(name));
      expectRules(scene);
    }
    expectHeard(rig.gpu, {});
  }
}

// As Qt Quick does it.
TEST_F(PassedBy, WhereAHostBeginsTheBufferAndThePassEachFrameIsValidAndRight) {
  Rig rig(specFor({}, flipping_));
  Router(rig.gpu).route(anyOf({"vkAllocateCommandBuffers", "vkBeginCommandBuffer", "vkEndCommandBuffer",
                               "vkCmdBeginRenderPass", "vkCmdEndRenderPass"}));
  Scene scene(rig, {});
  scene.scissors({kAll})
      .draw('x', withStaticViewport(kLeft))
      .recordAgain()
      .draw('y', withStaticViewport(kLeft))
      .recordAgain();
  expectRules(scene);
  expectHeard(rig.gpu, {"foreign-commands"});
}

TEST_F(PassedBy, APassThatAHostBeginsIsValidAndRight) {
  Rig rig(specFor({}, flipping_));
  Router(rig.gpu).route(anyOf({"vkCmdBeginRenderPass"}));
  Scene scene(rig, {});
  expectRules(scene);
  expectHeard(rig.gpu, {"foreign-commands"});
}

TEST_F(PassedBy, AnAllocatorsImageGetsAMessageThatNamesTheMend) {
  const Route route = routeNamed("DynamicWithCount");
  for (const char* profile : {"metal", "d3d12"}) {
    Rig rig(specFor(route, {{"profile", profile}}));
    Router(rig.gpu).route(anyOf({"vkCreateImage", "vkDestroyImage"}));
    Scene scene(rig, route, {.size = {8, 4}});
    scene.beginPass({.area = rect(2, 0, 4, 4)}).draw('a').render();
    // Direct3D 12 has no default that needs the size.
    if (profile == std::string("d3d12")) return expectHeard(rig.gpu, {});
    expectHeard(rig.gpu, {"foreign-target"});
    EXPECT_THAT(rig.gpu.instance.heard()->back().text,
                testing::AllOf(testing::HasSubstr("(0, 0, 6, 4)"), testing::HasSubstr("VMA_STATIC_VULKAN_FUNCTIONS")));
  }
}

TEST_F(PassedBy, AForeignFramebufferStillHasADefaultViewport) {
  Rig rig(specFor({}, {{"profile", "d3d9"}}));
  Router(rig.gpu).route(anyOf({"vkCreateFramebuffer"}));
  EXPECT_THAT(Scene(rig, {}).draw('a', kQuarter).render(), Shows("a.", ".."));
  expectHeard(rig.gpu, {"foreign-target"});
}

TEST_F(PassedBy, ForeignImagesAreStillNewTargets) {
  Rig rig(specFor({}, {{"profile", "d3d9"}, {"target_reset", "new_target"}}));
  Router(rig.gpu).route(anyOf({"vkCreateImage", "vkDestroyImage"}));
  Scene scene(rig, {});
  Target& other = scene.addTarget({});
  scene.viewports({kLeft}).beginPass().draw('a').beginPass({.target = &other}).draw('b');
  EXPECT_THAT(scene.render(), Shows("a."));
  EXPECT_THAT(other.color(), Shows("b"));
  expectHeard(rig.gpu, {});
}

TEST_F(PassedBy, ForeignPipelinesOfEachKindGetValidState) {
  for (const char* name : {"Classic", "DynamicWithCount"}) {
    Rig rig(specFor(routeNamed(name)));
    Router router(rig.gpu);
    Scene scene(rig, routeNamed(name));
    scene.viewports({kLeft}).scissors({kCorner}).draw('a');
    router.route(anyOf({"vkCreateGraphicsPipelines"}));
    scene.viewports({kLeft, kRight}).scissors({kAll, rect(-8, 0, 72, 16)}).draw('b', Slot{1});
    scene.scissors({kAll, rect(48, 48, 16, 16)}).drawBound('c', {.slot = 1});
    const DrawSpec fixed{.pipeline = [](PipelineSpec& p) {
      p.staticViewports = {{viewport(0, 48, 16, 16)}};
      p.staticScissors = {{kAll}};
    }};
    scene.viewports({kLeft}).scissors({kAll}).bind(fixed).draw('s', fixed);
    // The first one again, for which the static one has left nothing.
    scene.scissors({rect(16, 16, 16, 16)}).draw('d');
    EXPECT_THAT(scene.render(), Shows("a.bb", ".d..", "....", "s..c")) << name;
    expectHeard(rig.gpu, {"foreign-pipeline"});
  }
}

TEST_F(PassedBy, AForeignModuleMayWriteAnyIndex) {
  Rig rig;
  Router(rig.gpu).route(anyOf({"vkCreateShaderModule"}));
  Scene scene(rig, {});
  EXPECT_THAT(scene.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('a', Slot{1}).render(), Shows(".a"));
  expectHeard(rig.gpu, {"foreign-pipeline"});
}

TEST_F(PassedBy, MiddlewareInAStretchOfPlainVulkanLeavesNoTrace) {
  Rig rig;
  Router router(rig.gpu);
  Scene scene(rig, {});
  const RectifyApi api = rig.gpu.api();
  api.cmdBeginPlainVulkan(scene.viewports({kLeft}).scissors({kAll}).bind().commands());
  router.route([](const std::string& command) {
    return command.starts_with("vkCmd") || command == "vkCreateGraphicsPipelines";
  });
  scene.viewports({kRight}).scissors({kTopHalf}).draw('m', {.pipeline = [](PipelineSpec& p) { p.depthBias = 1; }});
  router.route(anyOf({}));
  api.cmdEndPlainVulkan(scene.commands());
  EXPECT_THAT(scene.draw('a').render(), Shows("am", "a."));
  expectHeard(rig.gpu, {});
}

TEST_F(PassedBy, CreatingAnInstanceIsOfferedAsTheLoaderOffersIt) {
  for (const uint32_t version : {VK_API_VERSION_1_0, VK_API_VERSION_1_3}) {
    const Instance instance({.apiVersion = version});
    EXPECT_EQ(instance.get<PFN_vkVoidFunction>("vkCreateInstance") != nullptr,
              loaderEntry()(instance.handle(), "vkCreateInstance") != nullptr);
  }
}

TEST_F(PassedBy, AQueryEnumeratesNoInstanceAgain) {
  static int enumerations = 0;
  static PFN_vkEnumeratePhysicalDevices enumerate = nullptr;
  const PFN_vkEnumeratePhysicalDevices counting = [](VkInstance instance, uint32_t* count, VkPhysicalDevice* items) {
    ++enumerations;
    return enumerate(instance, count, items);
  };
  static const auto kCounting = reinterpret_cast<PFN_vkVoidFunction>(counting);
  rectifyEmbed([](VkInstance instance, const char* name) {
    const PFN_vkVoidFunction real = loaderEntry()(instance, name);
    if (std::string_view(name) != "vkEnumeratePhysicalDevices") return real;
    enumerate = reinterpret_cast<PFN_vkEnumeratePhysicalDevices>(real);
    return kCounting;
  });
  const Instance first({});
  const Instance second({});
  rectifyEmbed(loaderEntry());
  const std::array devices{first.physicalDevice(), second.physicalDevice()};
  const auto queryBoth = [&] {
    uint32_t count = 0;
    for (VkPhysicalDevice device : devices) vkGetPhysicalDeviceQueueFamilyProperties(device, &count, nullptr);
    EXPECT_NE(count, 0);
  };
  queryBoth();
  enumerations = 0;
  queryBoth();
  EXPECT_EQ(enumerations, 0);
}

// What goes past the library at random: for the first two, so little that the picture must stay right.
enum class Chance : uint8_t { Creation, Destruction, Anything };

class RandomWays : public testing::TestWithParam<std::tuple<Chance, Route>> {
 protected:
  void SetUp() override { beAloneWithTheLibrary(); }

  static bool mayGoPast(const std::string& command) {
    const auto& [chance, route] = GetParam();
    // Nothing can show that such a secondary is gone, and its tape stale.
    if (route.replays && command == "vkDestroyCommandPool" && chance == Chance::Anything) return false;
    // Nor can the library then destroy the layouts that it has kept alive, which validation takes for a leak.
    if (route.replays && command == "vkDestroyDevice" && chance == Chance::Destruction) return false;
    if (chance == Chance::Creation) return command.starts_with("vkCreate") || command.starts_with("vkAllocate");
    return chance == Chance::Anything || command.starts_with("vkDestroy");
  }

  // Valid Vulkan as it is, so that either way is.
  static Picture play(Rig& rig, const std::function<void()>& shuffle, int32_t round) {
    const Route& route = std::get<Route>(GetParam());
    const auto size = static_cast<uint32_t>(64 + 8 * round);
    const auto fixed = [&](PipelineSpec& p) {
      if (route.setters == Setters::Plain)
        p.staticViewports = {{viewport(0, 32, 8 * static_cast<float>(round + 1), 32)}};
    };
    shuffle();
    Scene scene(rig, route, {.size = {size, size}});
    Pipelines own(rig.gpu);
    const std::vector<std::function<void()>> steps{
        [&] { scene.beginPass(); },
        [&] {
          scene.viewports({kLeft, kRight});
        },
        [&] {
          scene.scissors({kTopHalf, kAll});
        },
        [&] { own.bind(scene.commands(), scene.pipelineSpec({.slot = 1}), route.build); },
        [&] { scene.drawBound('b', {.slot = 1}); },
        [&] { scene.viewports({kLeft}).scissors({kAll}); },
        [&] { own.bind(scene.commands(), scene.pipelineSpec(), route.build); },
        [&] { scene.drawBound('a').clear('c', {kCorner}); },
        [&] { own.bind(scene.commands(), scene.pipelineSpec({.pipeline = fixed}), route.build); },
        [&] { scene.drawBound('s'); },
        [&] { scene.endPass(); }};
    for (const auto& step : steps) {
      shuffle();
      step();
    }
    shuffle();
    return scene.render();
  }
};

std::string nameOfWays(const testing::TestParamInfo<RandomWays::ParamType>& test) {
  constexpr std::array kNames{"Creation", "Destruction", "Anything"};
  return kNames.at(static_cast<size_t>(std::get<0>(test.param))) + std::get<1>(test.param).name;
}

INSTANTIATE_TEST_SUITE_P(PassedBy, RandomWays,
                         testing::Combine(testing::Values(Chance::Creation, Chance::Destruction, Chance::Anything),
                                          testing::ValuesIn(routesNamed({"Classic", "DynamicWithCount", "Replay"}))),
                         nameOfWays);

TEST_P(RandomWays, NeverCrash) {
  const auto& [chance, route] = GetParam();
  const bool isValid = chance != Chance::Anything;
  require(isValid || !thisRun().validationIsBelowLoader, "a way to leave validation out");
  require(isValid || Gpu().properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU,
          "a CPU driver, since invalid Vulkan can hang a GPU");
  const auto firstSeed = static_cast<uint32_t>(std::max(GTEST_FLAG_GET(random_seed), 1));
#ifdef __SANITIZE_ADDRESS__
  // The driver's layouts that a tape keeps alive are lost with a device that is destroyed past the library.
  const auto leaks = !isValid && route.replays ? std::make_unique<__lsan::ScopedDisabler>() : nullptr;
#endif
  size_t messages = 0;
  for (uint32_t seed = firstSeed; seed < firstSeed + (isValid ? 3 : 12); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    std::mt19937 random(seed);
    GpuSpec spec = specFor(route, {{"profile", seed % 2 == 0 ? "metal" : "d3d12"}, {"target_reset", "new_target"}});
    if (!isValid) {
      spec.instance.layers.emplace();
      spec.instance.settings["mode"] = seed % 4 == 3 ? "report" : "enforce";
      spec.instance.isMadePastTheLibrary = random() % 3 == 0;
      spec.isMadePastTheLibrary = random() % 6 == 0;
    }
    Rig rig(spec);
    Router router(rig.gpu, seed % 3 == 0);
    for (int32_t round = 0; round < 3; ++round) {
      const Picture drawn = play(
          rig, [&] { router.route([&](const std::string& name) { return mayGoPast(name) && random() % 2 == 0; }); },
          round);
      if (!isValid) continue;
      const VkRect2D last =
          route.setters == Setters::Plain ? rect(0, 32, 8 * static_cast<uint32_t>(round + 1), 32) : rect(0, 0, 32, 64);
      EXPECT_THAT(drawn, Is(Picture(drawn.size())
                                .fill('b', rect(32, 0, 32, 64))
                                .fill('a', rect(0, 0, 32, 64))
                                .fill('c', kCorner)
                                .fill('s', last)));
    }
    messages += rig.gpu.instance.heard()->size();
  }
  EXPECT_EQ(messages == 0, chance == Chance::Destruction);
}

}  // namespace
}  // namespace rectify::test
