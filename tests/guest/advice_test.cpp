// For each finding of report mode: following its advice ends it, and gives the enforced pixels without the layer.

#include <cmath>

#include "guest/guest.h"
#include "messages/message_catalog.h"

namespace rectify::test {
namespace {

using Calls = std::function<void(Scene&)>;

struct Advice {
  std::string id;
  Calls habit;
  Calls fixed;
  SettingValues settings{};
  // Where the advice is to turn one off.
  SettingValues settingsAfter = settings;
  Route route{};
  TargetSpec target{};
  // Enforcing does not repair a plain mistake, so there the fixed calls give the pixels to expect.
  bool isRepaired = true;
};

std::ostream& operator<<(std::ostream& stream, const Advice& advice) { return stream << advice.id; }

Calls drawing(const VkViewport& view, const VkRect2D& scissor, const DrawSpec& spec = kQuarter) {
  return [=](Scene& s) { s.viewports({view}).scissors({scissor}).draw('a', spec); };
}
// A bad call is ignored, and the advice gives the one that was meant. Here that is the state before it.
Advice refused(const char* id, const VkViewport& bad, const SettingValues& settings = {}) {
  return {id, [=](Scene& s) { ready(s).viewports({bad}).draw('a', kQuarter); }, drawing(kWhole, kAll), settings};
}
Scene& halves(Scene& scene) { return scene.viewports({kLeft, kRight}).scissors({kAll, kAll}); }

constexpr VkRect2D kNothing{};
const DrawSpec kFixed = with([](PipelineSpec& p) { p.staticViewports = {{kLeft}}; });
const SettingValues kD3d9{{"profile", "d3d9"}};
const SettingValues kMetal{{"profile", "metal"}};

std::vector<Advice> adviceOnValues() {
  const DrawSpec edge{.shape = {-1, -1, 0.01F, 0.01F}};
  return {
      refused("viewport-not-finite", viewport(NAN, 0, 8, 8)),
      refused("viewport-negative-width", viewport(8, 0, -8, 8)),
      refused("viewport-out-of-range", viewport(40000, 0, 8, 8)),
      refused("viewport-negative-corner", viewport(-1, 0, 8, 8), {{"profile", "d3d11_fl9"}}),
      refused("depth-out-of-range", viewport(0, 0, 8, 8, 0, 2)),
      refused("depth-reversed", viewport(0, 0, 8, 8, 1, 0), {{"profile", "d3d11"}}),
      {"slot-out-of-range", [](Scene& s) { ready(s).scissors({kCorner}, 16).draw('a', kQuarter); },
       drawing(kWhole, kAll)},
      {"empty-call", [](Scene& s) { ready(s).scissors({}).clear('c', {kCorner}); },
       [](Scene& s) { ready(s).scissors({kNothing}).clear('c', {kCorner}); }},
      {"scissor-negative", drawing(kWhole, rect(-10, 0, 30, 64)), drawing(kWhole, rect(0, 0, 20, 64))},
      {"scissor-wrapped", drawing(kWhole, rect(8, 8, INT32_MAX, INT32_MAX)), drawing(kWhole, rect(8, 8, 56, 56))},
      {"scissor-past-target", drawing(kWhole, rect(8, 8, 99, 99)), drawing(kWhole, rect(8, 8, 56, 56)), kMetal},
      {"scissor-test-off",
       drawing(kWhole, kCorner),
       drawing(kWhole, kAll),
       {{"profile", "d3d11"}, {"scissor_test", "off"}}},
      {"viewport-empty", drawing(viewport(0, 0, 0, 0), kAll), drawing(viewport(0, 0, 1, 1), kNothing)},
      {"viewport-box", drawing(viewport(0, 0, 10.75F, 10.75F), kAll, {}),
       drawing(viewport(0, 0, 10.75F, 10.75F), rect(0, 0, 10, 10), {})},
      {"viewport-over-limit", drawing(viewport(-32768, 0, 65535, 64), kAll, {}),
       drawing(viewport(0, 0, 4096, 64), kAll, {})},
      {"viewport-adjusted",
       drawing(viewport(0, 8, 64, 32), kAll),
       drawing(viewport(0, 40, 64, -32), kAll),
       {{"flip_y", "on"}},
       {}},
      {"viewport-adjusted",
       drawing(kMiddle, kAll, edge),
       drawing(viewport(16.5F, 16.5F, 32, 32), kAll, edge),
       {{"half_pixel", "on"}},
       {}},
      {"viewport-adjusted",
       drawing(viewport(0.75F, 0, 32.75F, 64), kAll),
       drawing(kLeft, kAll),
       {{"profile", "d3d11_fl9"}}},
      {.id = "viewport-above-target",
       .habit = drawing(viewport(0, 0, 64, -64), kAll),
       .fixed = drawing(viewport(0, 64, 64, -64), kAll),
       .isRepaired = false},
      {.id = "negative-height-unsupported",
       .habit = drawing(viewport(0, 64, 64, -64), kAll),
       .fixed = drawing(kWhole, kAll, {.shape = {-1, 1, 0, 0}}),
       .route = {.apiVersion = VK_API_VERSION_1_0}},
      {"depth-not-clamped",
       drawing(viewport(0, 0, 64, 64, 0.3F, 0.6F), kAll, with([](PipelineSpec& p) { p.depthBias = 1; })),
       drawing(viewport(0, 0, 64, 64, 0.3F, 0.6F), kAll, with([](PipelineSpec& p) {
                 p.depthBias = 1;
                 p.clampsDepth = true;
               })),
       {},
       {},
       {},
       {.layout = {.depth = true}}},
  };
}

std::vector<Advice> adviceOnSlots() {
  return {
      {"stale-slot", [](Scene& s) { halves(s).scissors({kAll}).draw('a', Slot{1}); },
       [](Scene& s) {
         halves(s).scissors({kAll, kNothing}).draw('a', Slot{1});
       }},
      {"unset-slot", [](Scene& s) { s.viewports({kWhole}).draw('a'); }, drawing(kWhole, kAll, {}), kMetal},
      {"count-mismatch", [](Scene& s) { halves(s).draw('a', with([](PipelineSpec& p) { p.declaredCount = 1; }, 1)); },
       [](Scene& s) { halves(s).draw('a', Slot{1}); }},
      {"setter-form", drawing(kLeft, kAll, with([](PipelineSpec& p) { p.withCount = true; })),
       drawing(kLeft, kAll, {})},
      {"index-out-of-range", drawing(kLeft, kAll, shading("slot20.vert")), drawing(kLeft, kAll, {.slot = 0})},
      {"scissor-shared",
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kTopHalf}).draw('a', Slot{1});
       },
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kTopHalf, kTopHalf}).draw('a', Slot{1});
       },
       kMetal},
      {"scissor-count-mismatch",
       [](Scene& s) {
         s.viewports({kLeft}).scissors({kTopHalf, kAll}).draw('a');
       },
       drawing(kLeft, kTopHalf, {}), kMetal},
      {"one-slot-profile",
       [](Scene& s) {
         s.viewports({kLeft}).scissors({kTopHalf, kAll}).draw('a');
       },
       drawing(kLeft, kTopHalf, {}), kD3d9},
      {"over-max-viewports",
       [](Scene& s) { halves(s).draw('a', Slot{0}); },
       [](Scene& s) { halves(s).draw('a', Slot{0}); },
       {{"max_viewports", "1"}},
       {{"max_viewports", "2"}}},
      {"static-state-set",
       [](Scene& s) { s.scissors({kAll}).bind(kFixed).viewports({kRight}).drawBound('a').draw('b', kQuarter); },
       [](Scene& s) { s.scissors({kAll}).draw('a', kFixed).bind().viewports({kRight}).drawBound('b', kQuarter); }},
      {"state-lost", [](Scene& s) { ready(s).draw('a', kFixed).draw('b', kQuarter); },
       [](Scene& s) { ready(s).draw('a', kFixed).viewports({kWhole}).draw('b', kQuarter); }},
      {"state-set-aside",
       [](Scene& s) {
         s.gpu().api().cmdClearState(ready(s).scissors({kCorner}).commands());
         s.draw('a');
       },
       drawing(kWhole, kAll, {}), kD3d9},
  };
}

std::vector<Advice> adviceOnPasses() {
  const auto inCentre = [](const VkRect2D& scissor, bool inSecondary) {
    return [=](Scene& s) {
      ready(s.beginPass({.area = kCentre, .secondaries = inSecondary})).scissors({scissor}).draw('a');
    };
  };
  const SettingValues replay{{"secondaries", "replay"}};
  return {
      {"pass-reset", [](Scene& s) { ready(s).scissors({kCorner}).beginPass().draw('a'); },
       [](Scene& s) { ready(ready(s).scissors({kCorner}).beginPass()).draw('a'); }, kMetal},
      {"scissor-outside-area", inCentre(kAll, false), inCentre(kCentre, false)},
      {"secondary-render-area", inCentre(kAll, true), inCentre(kCentre, true), replay},
      {"secondary-state-unset",
       [](Scene& s) { s.viewports({kLeft}).scissors({kAll}).beginPass({.secondaries = true}).draw('a'); },
       [](Scene& s) { s.beginPass({.secondaries = true}).viewports({kLeft}).scissors({kAll}).draw('a'); }, replay},
      {"clear-outside-area", [](Scene& s) { s.clear('c', {rect(-8, 32, 99, 99)}); },
       [](Scene& s) { s.clear('c', {kBottomHalf}); }},
      {.id = "multiview-clear-layers",
       .habit = [](Scene& s) { s.clear('c', {kTopHalf}, 0, 2); },
       .fixed = [](Scene& s) { s.clear('c', {kTopHalf}); },
       .target = {.layout = {.viewMask = 3}, .layers = 2}},
      {.id = "area-empty",
       .habit = [](Scene& s) { s.beginPass({.area = kNothing}).beginPass().clear('c', {kCorner}); },
       .fixed = [](Scene& s) { s.clear('c', {kCorner}); },
       .isRepaired = false},
      {.id = "clear-loses-pixels",
       .habit = [](Scene& s) { s.beginPass({.area = kCentre}).clear('c', {kAll}); },
       .fixed = [](Scene& s) { s.beginPass({.area = kAll}).clear('c', {kAll}).beginPass({.area = kCentre}); },
       .isRepaired = false},
      {"clear-clipped", [](Scene& s) { s.viewports({kMiddle}).clear('c', {kAll}); },
       [](Scene& s) { s.viewports({kMiddle}).clear('c', {kCentre}); }, kD3d9},
      {.id = "area-past-attachment",
       .habit = [](Scene& s) { ready(s.beginPass({.area = rect(0, 0, 128, 128)})).draw('a'); },
       .fixed = [](Scene& s) { ready(s.beginPass({.area = kAll})).draw('a'); },
       .route = {.passes = Passes::Dynamic},
       .target = {.mipLevel = 1},
       .isRepaired = false},
  };
}

std::vector<Advice> allAdvice() {
  std::vector<Advice> all = adviceOnValues();
  for (const auto& more : {adviceOnSlots(), adviceOnPasses()}) all.insert(all.end(), more.begin(), more.end());
  return all;
}

class FollowingAdvice : public testing::TestWithParam<Advice> {
 protected:
  static std::vector<std::string> reportOn(const Calls& calls, const SettingValues& settings) {
    GpuSpec spec = specFor(GetParam().route, settings);
    spec.instance.settings["mode"] = "report";
    spec.instance.layers = {kRectifyLayer};
    Rig rig(spec);
    Scene scene(rig, GetParam().route, GetParam().target);
    calls(scene);
    scene.endPass();
    std::vector<std::string> ids;
    for (const HeardMessage& message : *rig.gpu.instance.heard()) ids.push_back(message.id);
    return ids;
  }

  static Picture pixelsOf(const Calls& calls, const std::vector<std::string>& layers) {
    GpuSpec spec = specFor(GetParam().route, GetParam().settings);
    spec.instance.layers = layers;
    Rig rig(spec);
    Scene scene(rig, GetParam().route, GetParam().target);
    calls(scene);
    return scene.render();
  }
};
INSTANTIATE_TEST_SUITE_P(, FollowingAdvice, testing::ValuesIn(allAdvice()));

TEST_P(FollowingAdvice, EndsTheFindingAndKeepsThePixels) {
  const Advice& advice = GetParam();
  EXPECT_THAT(reportOn(advice.habit, advice.settings), testing::Contains("rectify-" + advice.id));
  EXPECT_THAT(reportOn(advice.fixed, advice.settingsAfter), testing::IsEmpty());
  const Picture enforced = pixelsOf(advice.isRepaired ? advice.habit : advice.fixed, {kRectifyLayer, kValidationLayer});
  EXPECT_THAT(pixelsOf(advice.fixed, {kValidationLayer}), Is(enforced));
}

// Rectify cuts these as Vulkan must, so here the pixels are held to Direct3D's own, and not to the enforced ones.
class AdviceBeyondTheArea : public testing::TestWithParam<Route> {
 protected:
  static GpuSpec reporting() {
    GpuSpec spec = specFor(GetParam(), {{"mode", "report"}, {"profile", "d3d11"}});
    spec.instance.layers = {kRectifyLayer};
    return spec;
  }

  static auto hasOnly(const std::string& id, const std::string& advice) {
    return testing::ElementsAre(testing::AllOf(testing::Field(&HeardMessage::id, "rectify-" + id),
                                               testing::Field(&HeardMessage::text, testing::HasSubstr(advice))));
  }
};
RECTIFY_RUN_ON(AdviceBeyondTheArea, routesNamed({"Classic", "DynamicWithCount"}));

TEST_P(AdviceBeyondTheArea, ClearOfTheLargerAttachmentGetsAPassOfItsOwn) {
  const VkRect2D whole = rect(0, 0, 128, 128);
  Rig habit(reporting());
  Scene(habit, GetParam(), {.layout = {.depth = true}, .colorExcess = 64}).clear('c', {whole}).endPass();
  EXPECT_THAT(*habit.gpu.instance.heard(), hasOnly("clear-loses-pixels", "a pass of its own"));

  Rig fixed(reporting());
  Scene scene(fixed, GetParam(), {.size = whole.extent});
  EXPECT_THAT(scene.clear('c', {whole}).render(), Shows("c"));
  EXPECT_THAT(*fixed.gpu.instance.heard(), testing::IsEmpty());
}

TEST_P(AdviceBeyondTheArea, PassWithoutAttachmentsGetsALargerArea) {
  const auto drawIn = [](Scene& scene, const VkRect2D& area) {
    scene.beginPass({.area = area}).viewports({viewport(0, 0, 8, 4)}).scissors({rect(0, 0, 8, 4)});
    const uint32_t* counters = scene.counters();
    scene.draw('a', with([](PipelineSpec& p) { p.shaders[1].name = "count.frag"; })).endPass();
    return counters;
  };
  Rig habit(reporting());
  Scene cut(habit, GetParam(), {.layout = {.color = false}});
  drawIn(cut, rect(0, 0, 1, 1));
  EXPECT_THAT(*habit.gpu.instance.heard(), hasOnly("scissor-outside-area", "enlarge the render area, and any"));

  Rig fixed(reporting());
  Scene scene(fixed, GetParam(), {.layout = {.color = false}});
  const uint32_t* counters = drawIn(scene, rect(0, 0, 8, 4));
  scene.render();
  EXPECT_EQ(counters[1], 8 * 4);
  EXPECT_THAT(*fixed.gpu.instance.heard(), testing::IsEmpty());
}

TEST(Advice, IsTestedForEachFindingOfReportMode) {
  const std::vector<Advice> all = allAdvice();
  for (auto id = static_cast<size_t>(MessageId::EmptyCall); id < static_cast<size_t>(MessageId::SettingUnknown); ++id) {
    const std::string name = kindOf(static_cast<MessageId>(id)).name;
    EXPECT_TRUE(std::ranges::any_of(all, [&](const Advice& advice) { return "rectify-" + advice.id == name; })) << name;
  }
}

}  // namespace
}  // namespace rectify::test
