// Pipelines that get fewer than 16 slots: by the bound of their shader's index, or by max_viewports.

#include "harness/testing.h"

namespace rectify::test {
namespace {

Viewports narrowColumns(uint32_t count = 16) {
  Viewports columns;
  for (uint32_t slot = 0; slot < count; ++slot) columns.push_back(viewport(4.0F * static_cast<float>(slot), 0, 4, 64));
  return columns;
}

Picture columnsUpTo(char ink, uint32_t end, uint32_t first = 0) {
  return Picture().fill(ink, rect(static_cast<int32_t>(4 * first), 0, 4 * (end - first), 64));
}

DrawSpec withLastStage(const ShaderRef& last, uint32_t data, uint32_t instances = 1) {
  return {.slot = data, .instances = instances, .pipeline = [last](PipelineSpec& p) {
            p.shaders = {last, fragmentShader("plain.frag")};
            if (last.stage == VK_SHADER_STAGE_GEOMETRY_BIT)
              p.shaders.insert(p.shaders.begin(), vertexShader("plain.vert"));
          }};
}

class BoundedIndex : public RouteTest {
 protected:
  static Picture drawn(const DrawSpec& spec) {
    Scene scene = sceneWith();
    return scene.viewports(narrowColumns()).scissors(Scissors(16, kAll)).draw('a', spec).render();
  }
};
RECTIFY_RUN_ON(BoundedIndex,
               routesNamed({"Classic", "StaticState", "Libraries", "Replay", "ShaderObjects", "ShaderBinaries"}));

TEST_P(BoundedIndex, EachFormReachesItsSlot) {
  for (size_t form = 0; form < kBoundedForms.size(); ++form) {
    const uint32_t slot = kBoundedForms[form].indexOfEleven;
    EXPECT_THAT(drawn(withLastStage(vertexShader("bounded" + std::to_string(form) + ".vert"), 11)),
                Is(columnsUpTo('a', slot + 1, slot)))
        << kBoundedForms[form].name;
  }
}

TEST_P(BoundedIndex, InstancesInvocationsAndLoopsReachAllOfTheirs) {
  EXPECT_THAT(drawn(withLastStage(vertexShader("stereo.vert"), 0, 5)), Is(columnsUpTo('a', 2)));
  for (const auto& [name, slots] : {std::pair{"invocations.geom", 4U},
                                    {"once.geom", 4U},
                                    {"faces.geom", 6U},
                                    {"optimised_faces.geom", 6U},
                                    {"hlsl_faces.geom", 6U}}) {
    EXPECT_THAT(drawn(withLastStage(geometryShader(name), 0)), Is(columnsUpTo('a', slots))) << name;
  }
}

TEST_P(BoundedIndex, PathWithoutAnIndexUsesSlotZero) {
  EXPECT_THAT(drawn(withLastStage(vertexShader("sometimes.vert"), 0)), Is(columnsUpTo('a', 1)));
  EXPECT_THAT(drawn(withLastStage(vertexShader("sometimes.vert"), 1)), Is(columnsUpTo('a', 2, 1)));
}

TEST_P(BoundedIndex, SlotsThatChangedBeyondTheBoundHoldForTheNextPipeline) {
  Scene scene = sceneWith();
  scene.viewports(Viewports(4, kLeft)).scissors(Scissors(4, kTopHalf)).draw('a', Slot{3});
  scene.draw('b', withLastStage(vertexShader("stereo.vert"), 0));
  scene.viewports(Viewports(4, kRight)).scissors(Scissors(4, kBottomHalf)).draw('c', Slot{3});
  EXPECT_THAT(scene.render(), Shows("b.", ".c"));
}

TEST(BoundedIndexOfPipeline, FollowsItsSpecialization) {
  Scene scene(sharedRig({}), {});
  const uint32_t value = 8;
  const VkSpecializationMapEntry entry{7, 0, sizeof value};
  const VkSpecializationInfo specialization{1, &entry, sizeof value, &value};
  const auto described =
      scene.pipelines().describe(scene.pipelineSpec(withLastStage(vertexShader("bounded5.vert"), 0)), &scene.cleanup());
  described->stages[0].pSpecializationInfo = &specialization;
  scene.gpu().vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS,
                                   scene.pipelines().create(described->info));
  scene.viewports(narrowColumns()).scissors(Scissors(16, kAll)).drawBound('a');
  EXPECT_THAT(scene.render(), Is(columnsUpTo('a', 10, 9)));
}

TEST(BoundedIndexOfPipeline, MeshInvocationsReachTheirSlots) {
  Scene scene(sharedRig({}), routeNamed("Mesh"));
  scene.viewports(narrowColumns()).scissors(Scissors(16, kAll));
  scene.draw('a', withLastStage({VK_SHADER_STAGE_MESH_BIT_EXT, "bounded.mesh"}, 0));
  EXPECT_THAT(scene.render(), Is(columnsUpTo('a', 3)));
}

class MaxViewports : public RouteTest {};
RECTIFY_RUN_ON(MaxViewports, routesWhere([](const Route& route) { return route.multiViewport; }));

TEST_P(MaxViewports, IndexFromThereToFifteenIsAnUnsetSlot) {
  for (const auto& [profile, picture] : {std::pair{"d3d12", "ab"}, {"metal", "yb"}}) {
    Scene scene = sceneWith({{"max_viewports", "2"}, {"profile", profile}});
    scene.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('a', Slot{16}).draw('b', Slot{1});
    EXPECT_THAT(scene.draw('x', Slot{2}).draw('y', Slot{15}).render(), Shows(picture)) << profile;
  }
}

TEST_P(MaxViewports, LongerCallIsCutWithAMessage) {
  Rig rig(specFor(GetParam(), {{"max_viewports", "3"}}));
  Scene scene(rig, GetParam());
  scene.viewports(narrowColumns(5)).scissors(Scissors(5, kAll));
  for (uint32_t slot = 0; slot < 5; ++slot) scene.draw('a', Slot{slot});
  EXPECT_THAT(scene.render(), Is(columnsUpTo('a', 3)));
  expectHeard(rig.gpu, {"over-max-viewports"});
}

TEST_P(MaxViewports, IsSuggestedWhenAnIndexComesFromData) {
  requireHooks(GetParam(), "which count the slots");
  require(thisRun().withLayer, "the layer's messages");
  std::shared_ptr<std::vector<HeardMessage>> heard;
  {
    Rig rig(specFor(GetParam(), kWithInfo));
    heard = rig.gpu.instance.heard();
    Scene(rig, GetParam()).viewports(narrowColumns(3)).scissors(Scissors(3, kAll)).draw('a', Slot{1}).render();
  }
  EXPECT_THAT(*heard,
              testing::Contains(testing::Field(&HeardMessage::text, testing::HasSubstr("so max_viewports = 3 "))));
}

TEST(MaxViewportsOfDevice, ReachesTheFragmentShaderAndTheApiUnchanged) {
  Scene scene(sharedRig({}, {{"max_viewports", "1"}, {"profile", "metal"}}), {});
  EXPECT_THAT(scene.viewports({kLeft}).draw('a', {.slot = 7, .readsIndex = true}).render(), Shows("h."));
  RectifyCapabilities capabilities{};
  scene.gpu().api().getCapabilities(scene.gpu().device, &capabilities);
  EXPECT_EQ(capabilities.slotCount, 1);
}

}  // namespace
}  // namespace rectify::test
