// What reaches the driver, as a layer just below Rectify sees it.

#include <spirv-tools/libspirv.hpp>

#include "guest/guest.h"
#include "guest/spy.h"
#include "spirv/instruction.h"

namespace rectify::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Downstream : public testing::Test {
 protected:
  explicit Downstream(const char* mode = "enforce")
      : rig_({.instance = {.settings = {{"mode", mode}}, .layers = {{kRectifyLayer, kSpyLayer, kValidationLayer}}}}) {}

  std::vector<std::string> settersSinceLastTime() { return std::exchange(spy_.setters, {}); }

  SpyLog& spy_ = *static_cast<SpyLog*>(callExport(RECTIFY_SPY_PATH, "rectifySpyLog"));
  Rig rig_;
  Scene scene_{rig_, {}};
};

TEST_F(Downstream, OtherShadersPassThroughByteForByte) {
  scene_.bind(
      {.pipeline = [](PipelineSpec& p) { p.shaders.insert(p.shaders.begin() + 1, geometryShader("point.geom")); }});
  EXPECT_THAT(spy_.modules, ElementsAre(shader("plain.vert"), shader("point.geom"), shader("plain.frag")));
}

// Turns ViewportIndex into the output at location 0, so that a fragment shader can show its value.
Spirv withIndexAsVarying(Spirv code) {
  spirv::forEachInstruction(spirv::Words(code).subspan(spirv::kHeaderWords), [&](spirv::Instruction i) {
    if (i.op() != spv::OpDecorate || i[2] != spv::DecorationBuiltIn || i[3] != spv::BuiltInViewportIndex) return true;
    const auto at = static_cast<size_t>(i.words.data() - code.data());
    code[at + 2] = spv::DecorationLocation;
    code[at + 3] = 0;
    return false;
  });
  return code;
}

TEST_F(Downstream, GuardedShaderIsValidAndWritesZeroFromSixteenOn) {
  scene_.bind({.slot = 0});
  const Spirv caught = spy_.modules.back();
  ASSERT_TRUE(spvtools::SpirvTools(SPV_ENV_VULKAN_1_0).Validate(caught));

  Rig bare({.instance = {.layers = {{kValidationLayer}}}});
  const std::map<uint32_t, const char*> inks{{0, "a"}, {3, "d"}, {15, "p"}, {16, "a"}, {17, "a"}, {UINT32_MAX, "a"}};
  for (const auto& [index, ink] : inks) {
    Scene scene(bare, {});
    scene.viewports({kWhole}).scissors({kAll}).draw(
        'a', {.slot = index, .pipeline = [&](PipelineSpec& p) {
                p.shaders = {{VK_SHADER_STAGE_VERTEX_BIT, "caught", "main", withIndexAsVarying(caught)},
                             fragmentShader("varying.frag")};
              }});
    EXPECT_THAT(scene.render(), Shows(ink)) << "index " << index;
  }
}

TEST_F(Downstream, ShaderThatStaysBelowSixteenIsNotRewrittenAndGetsItsOwnSlots) {
  scene_.viewports(Viewports(4, kWhole)).scissors(Scissors(4, kAll));
  scene_.bind({.slot = 0, .pipeline = [](PipelineSpec& p) { p.shaders[0].name = "stereo.vert"; }});
  EXPECT_THAT(spy_.modules, ElementsAre(shader("stereo.vert"), shader("plain.frag")));
  EXPECT_THAT(settersSinceLastTime(), ElementsAre("viewports 0+2", "scissors 0+2"));
}

TEST_F(Downstream, RepeatsDoNotReachTheDriver) {
  scene_.viewports({kWhole}).scissors({kAll}).draw('a');
  EXPECT_THAT(settersSinceLastTime(), ElementsAre("viewports 0+1", "scissors 0+1"));
  scene_.viewports({kWhole})
      .scissors({kAll})
      .scissors({rect(0, 0, 500, 500)})
      .draw('a', {.readsIndex = true})
      .beginPass();
  EXPECT_THAT(settersSinceLastTime(), IsEmpty());
  scene_.viewports({kLeft});
  EXPECT_THAT(settersSinceLastTime(), ElementsAre("viewports 0+1"));
}

TEST_F(Downstream, OnlyChangedSlotsAreSent) {
  scene_.viewports({kLeft, kLeft, kLeft}).scissors({kAll, kAll, kAll}).bind();
  settersSinceLastTime();
  scene_.bind({.slot = 0});
  EXPECT_THAT(settersSinceLastTime(), ElementsAre("viewports 1+15", "scissors 1+15"));
  scene_.bind().bind({.slot = 0}).viewports({kLeft, kRight, kLeft}).scissors({kAll, kAll});
  EXPECT_THAT(settersSinceLastTime(), ElementsAre("viewports 1+1", "scissors 2+1"));
}

TEST_F(Downstream, StructuresOfThePipelinesChainAreKept) {
  const auto described = rig_.pipelines.describe({.dynamicRendering = true}, &scene_.cleanup());
  rig_.pipelines.create(described->info);
  EXPECT_EQ(spy_.pipelineChain, described->info.pNext);
}

class ReportingDownstream : public Downstream {
 protected:
  ReportingDownstream() : Downstream("report") {}
};

TEST_F(ReportingDownstream, EveryCallIsForwardedUnchanged) {
  scene_.viewports({kLeft, kRight}).scissors({kAll, kAll}).viewports({kLeft}).viewports({kLeft}).draw('a', Slot{1});
  EXPECT_THAT(scene_.render(), Shows(".a"));
  EXPECT_THAT(spy_.setters, ElementsAre("viewports 0+2", "scissors 0+2", "viewports 0+1", "viewports 0+1"));
  EXPECT_THAT(spy_.modules, ElementsAre(shader("index.vert"), shader("plain.frag")));
}

TEST_F(ReportingDownstream, ScissorsOfTheCApiBecomePlainCalls) {
  const RectifyRect edges{-8, 0, 32, 64};
  rig_.gpu.api().cmdSetScissorRects(scene_.commands(), 1, &edges);
  EXPECT_THAT(scene_.viewports({kWhole}).draw('a').render(), Shows("a."));
  expectHeard(rig_.gpu, {});
}

}  // namespace
}  // namespace rectify::test
