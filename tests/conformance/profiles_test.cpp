// The table of differences in docs/rules.md: one test for each row, with that row's cells.

#include "harness/testing.h"

namespace rectify::test {
namespace {

constexpr std::array kProfileNames{"d3d12", "d3d11", "d3d11_fl9", "d3d9", "metal"};

// The picture that each profile must show, in the order above.
using Cells = std::array<std::vector<std::string>, kProfileNames.size()>;

class ProfileTable : public RouteTest {
 protected:
  static void expectRow(const Cells& cells, const std::function<void(Scene&)>& calls, SettingValues settings = {},
                        const TargetSpec& target = {}) {
    for (size_t i = 0; i < cells.size(); ++i) {
      settings["profile"] = kProfileNames[i];
      Scene scene = sceneWith(settings, target);
      calls(scene);
      EXPECT_THAT(scene.render(), ShowsArt(cells[i])) << "profile " << kProfileNames[i];
    }
  }
};
RECTIFY_RUN_ON(ProfileTable, withValueRoute(routesNamed({"Classic", "DynamicWithCount", "ShaderObjects"})));

TEST_P(ProfileTable, Slots) {
  expectRow({{{".a"}, {".a"}, {"a."}, {"a."}, {".a"}}}, [](Scene& scene) {
    scene.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('a', Slot{1});
  });
}

TEST_P(ProfileTable, ViewportNeverSetOrCountZero) {
  const Cells cells{{{"."}, {"."}, {"."}, {"a"}, {"a"}}};
  expectRow(cells, [](Scene& scene) { scene.scissors({kAll}).draw('a'); });
  expectRow(cells, [](Scene& scene) { scene.scissors({kAll}).viewports({kLeft}).bind().viewports({}).drawBound('a'); });
}

TEST_P(ProfileTable, ScissorNeverSetOrCountZeroWithTheTestOn) {
  const Cells cells{{{"."}, {"."}, {"."}, {"a"}, {"a"}}};
  const SettingValues on{{"scissor_test", "on"}};
  expectRow(
      cells, [](Scene& scene) { scene.viewports({kWhole}).draw('a'); }, on);
  expectRow(
      cells, [](Scene& scene) { scene.viewports({kWhole}).scissors({kCorner}).bind().scissors({}).drawBound('a'); },
      on);
}

TEST_P(ProfileTable, ScissorTestOff) {
  expectRow({{{"a", "."}, {"a"}, {"a"}, {"a"}, {"a", "."}}},
            [](Scene& scene) { scene.viewports({kWhole}).scissors({kTopHalf}).draw('a'); }, {{"scissor_test", "off"}});
}

TEST_P(ProfileTable, AutomaticScissorTestIsOnWhileAScissorIsSet) {
  expectRow({{{"b", "."}, {"b", "a"}, {"b", "a"}, {"b", "a"}, {"b", "a"}}}, [](Scene& scene) {
    scene.viewports({kWhole})
        .scissors({kCorner})
        .bind()
        .scissors({})
        .drawBound('a')
        .scissors({kTopHalf})
        .drawBound('b');
  });
}

TEST_P(ProfileTable, IndexBelowSixteenWithoutAViewport) {
  expectRow({{{"."}, {"."}, {"a.", ".."}, {"a.", ".."}, {"a.", ".."}}},
            [](Scene& scene) { scene.viewports({kLeft}).scissors({kTopHalf}).draw('a', Slot{3}); });
}

TEST_P(ProfileTable, IndexWithoutAViewportFollowsLaterChangesOfSlotZero) {
  expectRow({{{"."}, {"."}, {".a"}, {".a"}, {".a"}}}, [](Scene& scene) {
    scene.viewports({kLeft}).scissors({kTopHalf}).bind({.slot = 0}).bind();
    scene.viewports({kRight}).scissors({kAll}).draw('a', Slot{3});
  });
}

TEST_P(ProfileTable, OneScissorForTwoViewports) {
  expectRow({{{"a.", ".."}, {"a.", ".."}, {"b.", ".."}, {"b.", ".."}, {"ab", ".."}}}, [](Scene& scene) {
    scene.viewports({kLeft, kRight}).scissors({kTopHalf}).draw('a', Slot{0}).draw('b', Slot{1});
  });
}

TEST_P(ProfileTable, NewPass) {
  expectRow({{{"a.", ".."}, {"a.", ".."}, {"a.", ".."}, {"a"}, {"a"}}},
            [](Scene& scene) { scene.viewports({kLeft}).scissors({kTopHalf}).draw('x').beginPass().drawBound('a'); });
}

TEST_P(ProfileTable, CallsBetweenPassesAndBeforeABindHold) {
  const std::vector<std::string> cell{"a.", ".."};
  expectRow({cell, cell, cell, cell, cell},
            [](Scene& scene) { scene.beginPass().endPass().viewports({kLeft}).scissors({kTopHalf}).draw('a'); });
}

TEST_P(ProfileTable, Clears) {
  expectRow({{{"c"}, {"c"}, {"c"}, {"c.", ".."}, {"c"}}},
            [](Scene& scene) { scene.viewports({kLeft}).scissors({kTopHalf}).clear('c', {kAll}); });
}

TEST_P(ProfileTable, ReversedDepths) {
  const std::array<float, kProfileNames.size()> depths{0.25F, 1, 1, 0.751F, 0.25F};
  for (size_t i = 0; i < depths.size(); ++i) {
    Scene scene = sceneWith({{"profile", kProfileNames[i]}}, {.layout = {.depth = true}});
    scene.viewports({kLeft}).viewports({viewport(0, 0, 64, 64, 0.75F, 0.25F)}).scissors({kAll}).draw('a', {.depth = 1});
    EXPECT_THAT(scene.render(), Shows(depths[i] == 1 ? "a." : "a")) << kProfileNames[i];
    SCOPED_TRACE(kProfileNames[i]);
    EXPECT_DRAWN(scene.target().depth(8, 8), testing::FloatNear(depths[i], 1e-6F));
  }
}

TEST_P(ProfileTable, FractionalViewport) {
  // Cut to whole pixels, the viewport starts at 0 and ends at 16; otherwise its box ends at 17.
  for (const char* profile : kProfileNames) {
    Scene scene = sceneWith({{"profile", profile}});
    scene.viewports({viewport(0.75F, 0, 16.75F, 64)}).scissors({kAll}).draw('a');
    EXPECT_THAT(scene.render(), ShowsOnly('a', rect(std::string(profile) == "d3d11_fl9" ? 0 : 1, 0, 16, 64)))
        << profile;
  }
}

TEST_P(ProfileTable, NegativeCorner) {
  expectRow({{{"a."}, {"a."}, {".a"}, {"a."}, {"a."}}}, [](Scene& scene) {
    scene.viewports({kRight}).viewports({viewport(-32, 0, 64, 64)}).scissors({kAll}).draw('a');
  });
}

TEST_P(ProfileTable, ScissorPastTheViewportAndTheTarget) {
  expectRow({{{".a"}, {".a"}, {".a"}, {".a"}, {".a"}}},
            [](Scene& scene) { scene.viewports({kRight}).scissors({rect(0, 0, 500, 500)}).draw('a'); });
}

TEST(ProfileMessages, NameWhatEachProfileDoesNotTake) {
  struct Case {
    const char* profile;
    std::function<void(Scene&)> calls;
    std::vector<std::string> ids;
    std::vector<std::string> picture;
  };
  const std::vector<Case> cases{
      {"d3d9",
       [](Scene& s) {
         s.viewports({kLeft, kRight}).draw('a');
       },
       {"info one-slot-profile"},
       {"a."}},
      {"d3d11_fl9",
       [](Scene& s) {
         s.viewports({kWhole}).scissors({kTopHalf, kAll}).draw('a');
       },
       {"info one-slot-profile"},
       {"a", "."}},
      {"d3d11_fl9",
       [](Scene& s) { s.viewports({viewport(0, -1, 8, 8)}).draw('a'); },
       {"viewport-negative-corner"},
       {"."}},
      {"d3d11", [](Scene& s) { s.viewports({viewport(0, 0, 8, 8, 1, 0)}).draw('a'); }, {"depth-reversed"}, {"."}},
      {"d3d9", [](Scene& s) { s.scissors({rect(32, 0, 64, 64)}).draw('a'); }, {}, {".a"}},
      {"metal", [](Scene& s) { s.scissors({rect(32, 0, 64, 64)}).draw('a'); }, {"info scissor-past-target"}, {".a"}},
      {"metal",
       [](Scene& s) { s.scissors({kAll}).bind().scissors({rect(32, 0, 64, 64)}).drawBound('a'); },
       {"info scissor-past-target"},
       {".a"}},
      {"metal",
       [](Scene& s) {
         s.scissors({kAll, kTopHalf}).viewports({kLeft, kRight}).draw('a', Slot{1});
       },
       {},
       {".a", ".."}},
      {"metal",
       [](Scene& s) {
         s.viewports({kLeft, kLeft, kRight}).scissors({kCorner, kCorner}).draw('a', Slot{2});
       },
       {"info scissor-count-mismatch"},
       {".a"}},
  };
  for (const auto& [profile, calls, ids, picture] : cases) {
    Rig rig(specFor({}, {{"profile", profile}, {"log_level", "info"}}));
    Scene scene(rig, {});
    calls(scene);
    EXPECT_THAT(scene.render(), ShowsArt(picture)) << profile;
    expectHeard(rig.gpu, ids);
  }
}

class Direct3D9 : public RouteTest {
 protected:
  static Scene d3d9(const TargetSpec& target = {}) { return sceneWith({{"profile", "d3d9"}}, target); }
};
RECTIFY_RUN_ON(Direct3D9,
               withValueRoute(routesNamed({"Classic", "Vulkan10Geometry", "DynamicWithCount", "Secondaries"})));

TEST_P(Direct3D9, ViewportCutsAClearOfColourDepthAndStencil) {
  Scene scene = d3d9({.layout = {.depth = true}});
  EXPECT_THAT(scene.viewports({kMiddle}).clear('c', {kAll}).render(), ShowsOnly('c', kCentre));
  EXPECT_THAT(scene.target().stencil(), ShowsOnly('c', kCentre));
  Picture depth;
  for (uint32_t pixel = 0; pixel < 64 * 64; ++pixel) {
    if (scene.target().depth(pixel % 64, pixel / 64) == 0.5F) depth.at(pixel % 64, pixel / 64) = 'c';
  }
  EXPECT_THAT(depth, ShowsOnly('c', kCentre));
}

TEST_P(Direct3D9, ClearKeepsItsRectsAndLayers) {
  Scene scene = d3d9({.layers = 3});
  scene.viewports({kMiddle}).clear('c', {rect(0, 0, 32, 32), kCorner, rect(32, 32, 32, 32)}, 1, 2);
  EXPECT_THAT(scene.render(), Shows("."));
  for (const uint32_t layer : {1U, 2U}) EXPECT_THAT(scene.target().color(layer), Shows("....", ".c..", "..c.", "...."));
}

TEST_P(Direct3D9, ScissorOffTheTargetClearsNothing) {
  EXPECT_THAT(d3d9().scissors({rect(100, 100, 16, 16)}).clear('x', {kAll}).render(), Shows("."));
}

TEST_P(Direct3D9, ClearIgnoresTheScissorWhileItsTestIsOff) {
  Scene scene = sceneWith({{"profile", "d3d9"}, {"scissor_test", "off"}});
  EXPECT_THAT(scene.viewports({kLeft}).scissors({kCorner}).clear('c', {kAll}).render(), Shows("c."));
}

TEST_P(Direct3D9, DepthsAreCutAndNeverRejected) {
  Scene scene = d3d9({.layout = {.depth = true}});
  scene.viewports({viewport(0, 0, 32, 64, -1, 2)}).draw('a', {.depth = 0.25F});
  scene.viewports({viewport(32, 0, 32, 64, 0.5F, 0.5F)}).draw('b', {.depth = 1});
  EXPECT_THAT(scene.render(), Shows("ab"));
  EXPECT_DRAWN(scene.target().depth(8, 8), testing::FloatNear(0.25F, 1e-6F));
  EXPECT_DRAWN(scene.target().depth(40, 8), testing::FloatNear(0.501F, 1e-6F));
}

}  // namespace
}  // namespace rectify::test
