// The ways to make a pipeline, and the forms in which compilers write the index.

#include "harness/testing.h"

namespace rectify::test {
namespace {

struct Form {
  std::string name;
  Shaders stages;
  ShaderRef reader = fragmentShader("index.frag");
};

std::ostream& operator<<(std::ostream& stream, const Form& form) { return stream << form.name; }

std::vector<Form> forms() {
  const ShaderRef plain = vertexShader("plain.vert");
  std::vector<Form> all{{"hlsl_vertex", {vertexShader("hlsl.vert")}, fragmentShader("hlsl.frag")},
                        {"hlsl_geometry", {plain, geometryShader("hlsl.geom")}},
                        {"hlsl_unoptimised", {plain, geometryShader("hlsl_unoptimised.geom")}},
                        {"written_by_two_stages", {vertexShader("slot1.vert"), geometryShader("index.geom")}},
                        {"linked_vertex", {vertexShader("linked")}, fragmentShader("linked")},
                        {"linked_geometry", {{plain.stage, "linked", "plain"}, geometryShader("linked")}}};
  for (const std::string name : {"called", "parameter", "read_back", "returns", "optimised", "debug", "block"}) {
    all.push_back({name, {vertexShader(name + ".vert")}});
  }
  for (const std::string name : {"spirv11", "spirv12", "spirv13", "spirv14", "spirv15", "spirv16"}) {
    all.push_back({name, {plain, geometryShader(name + ".geom")}});
  }
  return all;
}

class ShaderForms : public testing::TestWithParam<Form> {};
INSTANTIATE_TEST_SUITE_P(, ShaderForms, testing::ValuesIn(forms()), testing::PrintToStringParamName());

// With the stages compiled apart, the fragment shader reads what the rasterizer got, which shows the guard itself even
// on a driver that would fall back to slot 0 by itself.
TEST_P(ShaderForms, GuardTheIndexAndRelayItAsWritten) {
  for (const Build build : {Build::Whole, Build::Libraries}) {
    Scene scene(sharedRig({}), {.build = build});
    require(scene.gpu().apiVersion >= VK_API_VERSION_1_3, "Vulkan 1.3");
    const auto drawTo = [&](uint32_t slot) {
      scene.draw('a', {.slot = slot, .pipeline = [](PipelineSpec& p) {
                         p.shaders = GetParam().stages;
                         p.shaders.push_back(GetParam().reader);
                       }});
    };
    scene.viewports({kLeft, kRight}).scissors({kTopHalf, kAll});
    drawTo(1);
    drawTo(0);
    scene.scissors({kBottomHalf, kAll});
    drawTo(17);
    EXPECT_THAT(scene.render(), Shows("ab", build == Build::Whole ? "rb" : "ab"));
  }
}

TEST(Shaders, OnlyTheLastStageChoosesTheSlot) {
  Scene scene(sharedRig({}), {});
  scene.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('a', {.slot = 1, .pipeline = [](PipelineSpec& p) {
                                                                       p.shaders.insert(p.shaders.begin() + 1,
                                                                                        geometryShader("plain.geom"));
                                                                     }});
  EXPECT_THAT(scene.render(), Shows("a."));
}

TEST(Shaders, EntryPointIsChosenByName) {
  Scene scene(sharedRig({}), {});
  scene.viewports({kLeft, kRight}).scissors({kAll, kAll});
  require(scene.gpu().features.geometryShader != VK_FALSE, "geometryShader");
  for (const char* entry : {"main", "plain"}) {
    scene.draw(entry[0], {.slot = 1, .pipeline = [&](PipelineSpec& p) {
                            p.shaders[0] = {p.shaders[0].stage, "linked", entry};
                          }});
  }
  EXPECT_THAT(scene.render(), Shows("pm"));
}

TEST(Shaders, WithoutAFreeLocationTheIndexIsStillGuarded) {
  Rig rig(specFor({}, kWithInfo));
  require(rig.gpu.properties.limits.maxVertexOutputComponents == 128, "a maxVertexOutputComponents of 128");
  Scene scene(rig, {});
  scene.viewports({kLeft, kRight}).scissors({kAll, kAll});
  scene.draw('a',
             {.slot = 17, .readsIndex = true, .pipeline = [](PipelineSpec& p) { p.shaders[0].name = "crowded.vert"; }});
  EXPECT_THAT(scene.render(), Shows("a."));
  expectHeard(rig.gpu, {"info fragment-index-guarded"});
}

TEST(Shaders, SecondStreamLeavesTheRasterizedOneItsIndex) {
  Rig rig;
  rig.gpu.need("VK_EXT_transform_feedback");
  require(rig.gpu.features.shaderTessellationAndGeometryPointSize != VK_FALSE,
          "shaderTessellationAndGeometryPointSize");
  Scene scene(rig, {});
  scene.viewports({kLeft, kRight}).scissors({kAll, kAll});
  for (const uint32_t slot : {1U, 17U}) {
    scene.draw('a', {.slot = slot,
                     .readsIndex = true,
                     .shape = {0, 0, 1, 1},
                     .pointSize = 8,
                     .vertices = 3,
                     .pipeline = [](PipelineSpec& p) {
                       p.shaders = {vertexShader("plain.vert"), geometryShader("streams.geom"), p.shaders.back()};
                     }});
  }
  EXPECT_THAT(scene.render(), Is(Picture().fill('r', rect(12, 28, 8, 8)).fill('b', rect(44, 28, 8, 8))));
  expectHeard(rig.gpu, {});
}

class PipelineCreation : public testing::Test {
 protected:
  // A pipeline with a static viewport, which only the layer's memory of that pipeline can bring to the driver.
  std::unique_ptr<PipelineInfo> describe(const VkViewport& fixed) {
    return scene_.pipelines().describe({.staticViewports = {{fixed}}}, &scene_.cleanup());
  }

  void drawWith(VkPipeline pipeline, char ink) {
    gpu_.vk.vkCmdBindPipeline(scene_.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    scene_.scissors({kAll}).drawBound(ink);
  }

  std::vector<VkPipeline> createBatch(const std::vector<VkGraphicsPipelineCreateInfo>& infos, VkResult& result) {
    std::vector<VkPipeline> made(infos.size());
    result = gpu_.vk.vkCreateGraphicsPipelines(gpu_.device, VK_NULL_HANDLE, countOf(infos), infos.data(), nullptr,
                                               made.data());
    for (VkPipeline pipeline : made) {
      scene_.cleanup().add([&gpu = gpu_, pipeline] { gpu.vk.vkDestroyPipeline(gpu.device, pipeline, nullptr); });
    }
    return made;
  }

  Scene scene_{sharedRig({}), {}};
  const Gpu& gpu_ = scene_.gpu();
};

TEST_F(PipelineCreation, CachedPipelinesKeepTheirOwnStaticState) {
  VkPipelineCache cache =
      scene_.cleanup().create(gpu_.device, gpu_.vk.vkCreatePipelineCache, gpu_.vk.vkDestroyPipelineCache,
                              {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO});
  drawWith(scene_.pipelines().create(describe(kLeft)->info, cache), 'a');
  drawWith(scene_.pipelines().create(describe(kRight)->info, cache), 'b');
  EXPECT_THAT(scene_.render(), Shows("ab"));
}

TEST_F(PipelineCreation, DerivativeHasItsOwnState) {
  const auto base = describe(kLeft);
  const auto derived = describe(kRight);
  base->info.flags = VK_PIPELINE_CREATE_ALLOW_DERIVATIVES_BIT;
  derived->info.flags = VK_PIPELINE_CREATE_DERIVATIVE_BIT;
  derived->info.basePipelineIndex = 0;
  VkResult result = VK_SUCCESS;
  const std::vector<VkPipeline> made = createBatch({base->info, derived->info}, result);
  ASSERT_EQ(result, VK_SUCCESS);
  drawWith(made[0], 'a');
  drawWith(made[1], 'b');
  EXPECT_THAT(scene_.render(), Shows("ab"));
}

TEST_F(PipelineCreation, BatchInWhichOneFails) {
  gpu_.need("VK_EXT_pipeline_creation_cache_control");
  const std::array described{describe(kLeft), describe(kMiddle), describe(kRight)};
  described[1]->info.flags = VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT;
  VkResult result = VK_SUCCESS;
  const std::vector<VkPipeline> made =
      createBatch({described[0]->info, described[1]->info, described[2]->info}, result);
  require(result == VK_PIPELINE_COMPILE_REQUIRED, "a driver that does not have this pipeline cached");
  drawWith(made[0], 'a');
  drawWith(made[2], 'b');
  EXPECT_THAT(scene_.render(), Shows("ab"));
}

TEST_F(PipelineCreation, Flags2ReplaceTheFlags) {
  gpu_.need("VK_KHR_maintenance5");
  // Only a layer that reads this viewport can make it valid.
  const auto described = describe(viewport(0, 0, 0, 64));
  // By the ignored field, this would be a library that defines no part, and so has no viewport state.
  const newer::PipelineCreateFlags2CreateInfo flags{newer::kPipelineCreateFlags2CreateInfo, nullptr,
                                                    VK_PIPELINE_CREATE_DISABLE_OPTIMIZATION_BIT};
  described->info.pNext = &flags;
  described->info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
  drawWith(scene_.pipelines().create(described->info), 'a');
  EXPECT_THAT(scene_.render(), Shows("."));
}

TEST_F(PipelineCreation, NewPipelineAtAnOldAddressIsItsOwn) {
  const auto described = describe(kLeft);
  VkPipeline shortLived = VK_NULL_HANDLE;
  check(gpu_.vk.vkCreateGraphicsPipelines(gpu_.device, VK_NULL_HANDLE, 1, &described->info, nullptr, &shortLived),
        "create");
  gpu_.vk.vkDestroyPipeline(gpu_.device, shortLived, nullptr);
  scene_.viewports({kRight});
  drawWith(scene_.pipelines().create(PipelineSpec{}), 'a');
  EXPECT_THAT(scene_.render(), Shows(".a"));
}

}  // namespace
}  // namespace rectify::test
