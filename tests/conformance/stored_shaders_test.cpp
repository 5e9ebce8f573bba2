// What a program stores in place of SPIR-V: module identifiers, pipeline binaries and the binaries of shader objects.

#include "harness/testing.h"

namespace rectify::test {
namespace {

// Draws to slot 1, to an unset one and to one past them all.
void expectRulesWith(Scene& scene, VkPipeline indexWriter) {
  scene.gpu().vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS, indexWriter);
  scene.viewports({kLeft, kRight}).scissors({kTopHalf, kAll});
  scene.drawBound('a', {.slot = 17}).drawBound('b', {.slot = 1}).drawBound('x', {.slot = 9});
  EXPECT_THAT(scene.render(), Shows("ab", ".b"));
  expectHeard(scene.gpu(), {});
}

TEST(ModuleIdentifiers, ServeEveryShaderButOneWithAnIndex) {
  const VkPhysicalDeviceShaderModuleIdentifierFeaturesEXT feature{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_MODULE_IDENTIFIER_FEATURES_EXT, nullptr, VK_TRUE};
  Rig rig({.extensions = {"VK_EXT_shader_module_identifier"}, .chain = &feature});
  const Gpu& gpu = rig.gpu;
  Scene scene(rig, {});
  VkPipelineCache cache =
      scene.cleanup().create(gpu.device, gpu.vk.vkCreatePipelineCache, gpu.vk.vkDestroyPipelineCache,
                             {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO});
  VkPipeline compiled = VK_NULL_HANDLE;
  for (const std::string name : {"plain.vert", "stereo.vert", "index.vert"}) {
    const auto described =
        rig.pipelines.describe({.shaders = {vertexShader(name), fragmentShader("plain.frag")}}, &scene.cleanup());
    compiled = rig.pipelines.create(described->info, cache);
    VkShaderModuleIdentifierEXT identifier{VK_STRUCTURE_TYPE_SHADER_MODULE_IDENTIFIER_EXT};
    gpu.vk.vkGetShaderModuleIdentifierEXT(gpu.device, described->stages[0].module, &identifier);
    const VkPipelineShaderStageModuleIdentifierCreateInfoEXT named{
        VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_MODULE_IDENTIFIER_CREATE_INFO_EXT, nullptr, identifier.identifierSize,
        identifier.identifier};
    described->stages[0].module = VK_NULL_HANDLE;
    described->stages[0].pNext = &named;
    described->info.flags = VK_PIPELINE_CREATE_FAIL_ON_PIPELINE_COMPILE_REQUIRED_BIT;
    VkPipeline found = VK_NULL_HANDLE;
    const VkResult result = gpu.vk.vkCreateGraphicsPipelines(gpu.device, cache, 1, &described->info, nullptr, &found);
    gpu.vk.vkDestroyPipeline(gpu.device, found, nullptr);
    if (name == "plain.vert") require(result == VK_SUCCESS, "a driver that finds a pipeline by its identifier");
    EXPECT_EQ(result, name == "plain.vert" ? VK_SUCCESS : VK_PIPELINE_COMPILE_REQUIRED) << name;
  }
  expectRulesWith(scene, compiled);
}

#ifdef VK_KHR_pipeline_binary

class PipelineBinaries : public testing::Test {
 protected:
  // As from a file: the keys and the data, and no object of the first run.
  struct Saved {
    std::vector<VkPipelineBinaryKeyKHR> keys;
    std::vector<std::vector<char>> data;
  };

  static GpuSpec specWith(const SettingValues& settings) {
    static constexpr VkPhysicalDevicePipelineBinaryFeaturesKHR kFeature{
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_BINARY_FEATURES_KHR, nullptr, VK_TRUE};
    return {.instance = {.settings = settings}, .extensions = {"VK_KHR_pipeline_binary"}, .chain = &kFeature};
  }

  static std::string keyOf(const Gpu& gpu, VkGraphicsPipelineCreateInfo* pipeline) {
    const VkPipelineCreateInfoKHR info{VK_STRUCTURE_TYPE_PIPELINE_CREATE_INFO_KHR, pipeline};
    VkPipelineBinaryKeyKHR key{VK_STRUCTURE_TYPE_PIPELINE_BINARY_KEY_KHR};
    check(gpu.vk.vkGetPipelineKeyKHR(gpu.device, pipeline != nullptr ? &info : nullptr, &key), "vkGetPipelineKeyKHR");
    return {key.key, key.key + key.keySize};
  }

  static std::vector<VkPipelineBinaryKHR> create(Scene& scene, const VkPipelineBinaryCreateInfoKHR& info) {
    const Gpu& gpu = scene.gpu();
    VkPipelineBinaryHandlesInfoKHR handles{VK_STRUCTURE_TYPE_PIPELINE_BINARY_HANDLES_INFO_KHR};
    check(gpu.vk.vkCreatePipelineBinariesKHR(gpu.device, &info, nullptr, &handles), "counting binaries");
    std::vector<VkPipelineBinaryKHR> binaries(handles.pipelineBinaryCount);
    handles.pPipelineBinaries = binaries.data();
    check(gpu.vk.vkCreatePipelineBinariesKHR(gpu.device, &info, nullptr, &handles), "vkCreatePipelineBinariesKHR");
    for (VkPipelineBinaryKHR binary : binaries) {
      scene.cleanup().add([&gpu, binary] { gpu.vk.vkDestroyPipelineBinaryKHR(gpu.device, binary, nullptr); });
    }
    return binaries;
  }

  static Saved save(Scene& scene, PipelineInfo& described) {
    const Gpu& gpu = scene.gpu();
    const VkPipelineCreateFlags2CreateInfoKHR flags{VK_STRUCTURE_TYPE_PIPELINE_CREATE_FLAGS_2_CREATE_INFO_KHR, nullptr,
                                                    VK_PIPELINE_CREATE_2_CAPTURE_DATA_BIT_KHR};
    VkGraphicsPipelineCreateInfo info = described.info;
    info.pNext = &flags;
    Saved saved;
    for (VkPipelineBinaryKHR binary : create(scene, {.sType = VK_STRUCTURE_TYPE_PIPELINE_BINARY_CREATE_INFO_KHR,
                                                    .pipeline = scene.pipelines().create(info)})) {
      const VkPipelineBinaryDataInfoKHR which{VK_STRUCTURE_TYPE_PIPELINE_BINARY_DATA_INFO_KHR, nullptr, binary};
      VkPipelineBinaryKeyKHR* key = &saved.keys.emplace_back(VK_STRUCTURE_TYPE_PIPELINE_BINARY_KEY_KHR);
      size_t size = 0;
      check(gpu.vk.vkGetPipelineBinaryDataKHR(gpu.device, &which, key, &size, nullptr), "sizing a binary");
      check(gpu.vk.vkGetPipelineBinaryDataKHR(gpu.device, &which, key, &size, saved.data.emplace_back(size).data()),
            "vkGetPipelineBinaryDataKHR");
    }
    return saved;
  }

  static VkPipeline load(Scene& scene, PipelineInfo& described, Saved& saved) {
    std::vector<VkPipelineBinaryDataKHR> data;
    for (std::vector<char>& bytes : saved.data) data.push_back({bytes.size(), bytes.data()});
    const VkPipelineBinaryKeysAndDataKHR stored{countOf(data), saved.keys.data(), data.data()};
    const auto binaries = create(scene, {VK_STRUCTURE_TYPE_PIPELINE_BINARY_CREATE_INFO_KHR, nullptr, &stored});
    const VkPipelineBinaryInfoKHR list{VK_STRUCTURE_TYPE_PIPELINE_BINARY_INFO_KHR, nullptr, countOf(binaries),
                                       binaries.data()};
    VkGraphicsPipelineCreateInfo info = described.info;
    info.pNext = &list;
    return scene.pipelines().create(info);
  }
};

TEST_F(PipelineBinaries, KeepTheRulesInALaterRun) {
  const PipelineSpec spec{.shaders = Route().shaders(true, false), .declaredCount = 2};
  for (const char* most : {"16", "2"}) {
    Saved saved;
    std::string key;
    for (const bool isFirstRun : {true, false}) {
      Rig rig(specWith({{"max_viewports", most}}));
      Scene scene(rig, {});
      const auto described = rig.pipelines.describe(spec, &scene.cleanup());
      if (isFirstRun) {
        key = keyOf(rig.gpu, &described->info);
        saved = save(scene, *described);
      } else {
        EXPECT_EQ(keyOf(rig.gpu, &described->info), key);
        expectRulesWith(scene, load(scene, *described, saved));
      }
    }
  }
}

TEST_F(PipelineBinaries, HaveAGlobalKeyForEachSettingThatChangesThem) {
  require(thisRun().withLayer, "the layer's settings");
  std::set<std::string> keys;
  for (const SettingValues& settings : {SettingValues{},
                                        {{"max_viewports", "4"}},
                                        {{"max_viewports", "5"}},
                                        {{"depth_clamp", "on"}},
                                        {{"mode", "report"}}}) {
    EXPECT_TRUE(keys.insert(keyOf(Gpu(specWith(settings)), nullptr)).second) << testing::PrintToString(settings);
  }
  EXPECT_TRUE(keys.contains(keyOf(Gpu(specWith({{"profile", "metal"}})), nullptr)));
}

#else

TEST(PipelineBinaries, KeepTheRulesInALaterRun) {
  GTEST_SKIP() << "needs a suite built with Vulkan headers 1.3.294 or later, for VK_KHR_pipeline_binary";
}

#endif

// Makes a vertex shader object, and replaces `code` by its binary.
VkResult createAndSave(const char* maxViewports, newer::ShaderCodeType type, Spirv& code, size_t& bytes) {
  Rig& rig = sharedRig({}, {{"max_viewports", maxViewports}});
  const Gpu& gpu = rig.gpu;
  gpu.need("VK_EXT_shader_object");
  gpu.need("VK_EXT_shader_viewport_index_layer");
  const newer::ShaderCreateInfo info{.sType = newer::kShaderCreateInfo,
                                     .stage = VK_SHADER_STAGE_VERTEX_BIT,
                                     .nextStage = VK_SHADER_STAGE_FRAGMENT_BIT,
                                     .codeType = type,
                                     .codeSize = bytes,
                                     .pCode = code.data(),
                                     .pName = "main",
                                     .pushConstantRangeCount = 1,
                                     .pPushConstantRanges = &Pipelines::kConstants};
  newer::Shader made = VK_NULL_HANDLE;
  const VkResult result =
      gpu.get<newer::PFN_vkCreateShadersEXT>("vkCreateShadersEXT")(gpu.device, 1, &info, nullptr, &made);
  if (made == VK_NULL_HANDLE) return result;
  const auto save = gpu.get<newer::PFN_vkGetShaderBinaryDataEXT>("vkGetShaderBinaryDataEXT");
  check(save(gpu.device, made, &bytes, nullptr), "sizing a binary");
  code.resize(bytes / 4 + 1);
  check(save(gpu.device, made, &bytes, code.data()), "vkGetShaderBinaryDataEXT");
  gpu.get<newer::PFN_vkDestroyShaderEXT>("vkDestroyShaderEXT")(gpu.device, made, nullptr);
  return result;
}

TEST(ShaderBinaries, WithAnIndexSuitOnlyTheirOwnMaxViewports) {
  require(thisRun().withLayer, "the layer's settings");
  for (const std::string name : {"plain.vert", "index.vert"}) {
    Spirv code = shader(name);
    size_t bytes = code.size() * 4;
    ASSERT_EQ(createAndSave("4", newer::ShaderCodeType::Spirv, code, bytes), VK_SUCCESS);
    EXPECT_EQ(createAndSave("4", newer::ShaderCodeType::Binary, code, bytes), VK_SUCCESS);
    EXPECT_EQ(createAndSave("16", newer::ShaderCodeType::Binary, code, bytes),
              name == "plain.vert" ? VK_SUCCESS : newer::kIncompatibleShaderBinary);
  }
}

}  // namespace
}  // namespace rectify::test
