// What mode=report finds, and that it finds nothing in correct Vulkan.

#include "guest/guest.h"

namespace rectify::test {
namespace {

struct Habit {
  std::string name;
  std::vector<std::string> ids;
  std::function<void(Scene&)> calls;
  SettingValues settings{};
  Route route{};
  TargetSpec target{};
};

std::ostream& operator<<(std::ostream& stream, const Habit& habit) { return stream << habit.name; }

const DrawSpec kStaticViewport = with([](PipelineSpec& p) { p.staticViewports = {{kLeft}}; });
Scene& shallow(Scene& scene, bool hasDepth = true) {
  scene.beginPass({.target = &scene.addTarget({.layout = {.depth = hasDepth}})});
  return ready(scene).viewports({viewport(0, 0, 64, 64, 0.3F, 0.6F)});
}
const DrawSpec kWritingDepth = with([](PipelineSpec& p) { p.shaders.back().name = "depth.frag"; });
const DrawSpec kPoints = with([](PipelineSpec& p) { p.topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST; });

void drawSampled(Scene& scene, float width, VkSampleCountFlagBits samples) {
  ready(scene.beginPass({.target = &scene.addTarget({.layout = {.color = false}})}));
  scene.viewports({viewport(1, 0, width, 2)}).draw('a', with([=](PipelineSpec& p) { p.samples = samples; }));
}

Scene& withValue(Scene& scene, const RectifyStateInfo& info, RectifyStateFlags flags = 0) {
  RectifyState value;
  rectifyStateInit2(&value, &info, flags);
  rectifyStateResetToTarget(&value, {64, 64});
  check(scene.gpu().api().cmdSetState(scene.commands(), &value, 0), "cmdSetState");
  return scene;
}

std::vector<Habit> habitsOfEveryProfile() {
  return {
      {"StaleViewport",
       {"stale-slot"},
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kAll, kAll}).viewports({kLeft}).draw('a', Slot{1});
       }},
      {"StaleScissor",
       {"stale-slot"},
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kAll, kAll}).scissors({kAll}).draw('a', Slot{1});
       }},
      {"StaleButUnreachable",
       {},
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kAll, kAll}).viewports({kLeft}).draw('a');
       }},
      {"BadButNeverDrawnWith", {}, [](Scene& s) { ready(s.scissors({rect(-1, 0, 1, 1)})).draw('a'); }},
      {"StaleBeyondTheBoundOfTheIndex",
       {},
       [](Scene& s) {
         s.viewports({kLeft, kRight, kWhole}).scissors({kAll, kAll, kAll}).viewports({kLeft, kRight});
         s.draw('a', with([](PipelineSpec& p) { p.shaders[0].name = "stereo.vert"; }, 0));
       }},
      {"SpecializedIndexPastTheCount", {"unset-slot"}, [](Scene& s) { ready(s).draw('a', shading("bounded5.vert")); }},
      {"NeverSet", {"unset-slot"}, [](Scene& s) { s.viewports({kWhole}).draw('a'); }},
      {"ConstantIndexPastTheCount", {"unset-slot"}, [](Scene& s) { ready(s).draw('a', shading("slot1.vert")); }},
      {"ConstantIndexOfTwenty", {"index-out-of-range"}, [](Scene& s) { ready(s).draw('a', shading("slot20.vert")); }},
      {"CountZero", {"empty-call"}, [](Scene& s) { s.viewports({}); }},
      {"MoreThanDeclared",
       {"count-mismatch"},
       [](Scene& s) {
         s.viewports({kLeft, kRight})
             .scissors({kAll, kAll})
             .draw('a', with([](PipelineSpec& p) { p.declaredCount = 1; }, 1));
       }},
      {"CountsDiffer",
       {"count-mismatch"},
       [](Scene& s) {
         s.viewports({kWhole}).scissors({kAll, kAll}).draw('a');
       },
       {},
       routeNamed("DynamicWithCount")},
      {"WrongSetter",
       {"setter-form", "setter-form"},
       [](Scene& s) { ready(s).draw('a', with([](PipelineSpec& p) { p.withCount = true; })); }},
      {"LostAtAStaticPipeline", {"state-lost"}, [](Scene& s) { ready(s).draw('a', kStaticViewport).draw('b'); }},
      {"SetAgainAfterAStaticPipeline",
       {},
       [](Scene& s) { ready(s).draw('a', kStaticViewport).viewports({kWhole}).draw('b'); }},
      {"LostAtSecondaries",
       {"state-lost"},
       [](Scene& s) { ready(s).beginPass({.secondaries = true}).beginPass().draw('a'); }},
      {"LostAtAMultiviewSubpass",
       {"state-lost"},
       [](Scene& s) { ready(s).nextSubpass().draw('a'); },
       {},
       {},
       {.layout = {.viewMask = 1, .subpasses = 2}}},
      {"SetUnderAStaticPipeline",
       {"static-state-set"},
       [](Scene& s) { ready(s.bind(kStaticViewport)).drawBound('a'); }},
      {"NegativeScissor", {"scissor-negative"}, [](Scene& s) { ready(s).scissors({rect(-10, 0, 30, 64)}).draw('a'); }},
      {"WrappedScissor",
       {"scissor-wrapped"},
       [](Scene& s) { ready(s).scissors({rect(0, 19, 64, 4294967277U)}).draw('a'); }},
      {"OutsideTheArea", {"scissor-outside-area"}, [](Scene& s) { ready(s.beginPass({.area = kCentre})).draw('a'); }},
      {"SecondaryOutsideTheArea",
       {"secondary-render-area"},
       [](Scene& s) { ready(s.beginPass({.area = kCentre, .secondaries = true})).draw('a').endPass(); }},
      {"EmptyViewport", {"viewport-empty"}, [](Scene& s) { ready(s).viewports({viewport(0, 0, 0, 0)}).draw('a'); }},
      {"FractionalViewport",
       {"viewport-box"},
       [](Scene& s) { ready(s).viewports({viewport(0, 0, 10.75F, 10)}).draw('a'); }},
      {"FractionThatCoversNoMore", {}, [](Scene& s) { ready(s).viewports({viewport(0, 0, 10.25F, 10)}).draw('a'); }},
      {"PointsPastTheViewport", {"viewport-box"}, [](Scene& s) { ready(s).viewports({kMiddle}).draw('a', kPoints); }},
      {"PointsInsideTheScissor", {}, [](Scene& s) { s.viewports({kMiddle}).scissors({kCentre}).draw('a', kPoints); }},
      {"OversizedViewport",
       {"viewport-over-limit"},
       [](Scene& s) { ready(s).viewports({viewport(-32768, 0, 65535, 64)}).draw('a'); }},
      {"BadViewport",
       {"viewport-negative-width"},
       [](Scene& s) { ready(s).viewports({viewport(0, 0, -1, 1)}).draw('a'); }},
      {"ClearOutsideTheArea",
       {"clear-loses-pixels"},
       [](Scene& s) { s.beginPass({.area = kCentre}).clear('c', {kAll}); }},
      {"ClearOutsideTheAttachment", {"clear-outside-area"}, [](Scene& s) { s.clear('c', {rect(0, 0, 99, 99)}); }},
      {"OversizedViewportAndNoScissor",
       {"unset-slot", "viewport-over-limit"},
       [](Scene& s) { s.viewports({viewport(-32768, 0, 65535, 64)}).draw('a'); }},
      {"FractionAndNoScissor",
       {"unset-slot", "viewport-box"},
       [](Scene& s) { s.viewports({viewport(0, 0, 10.75F, 10.75F)}).draw('a'); }},
      {"PointsAndNoScissor", {"unset-slot", "viewport-box"}, [](Scene& s) { s.viewports({kLeft}).draw('a', kPoints); }},
      {"FlipAndNoScissor",
       {"unset-slot", "viewport-adjusted"},
       [](Scene& s) { s.viewports({kWhole}).draw('a'); },
       {{"flip_y", "on"}}},
      {"TruncationAndNoScissor",
       {"unset-slot", "viewport-adjusted"},
       [](Scene& s) { s.viewports({viewport(0.75F, 0, 32.75F, 64)}).draw('a'); },
       {{"profile", "d3d11_fl9"}}},
      {"TruncationAndPoints",
       {"viewport-adjusted", "viewport-box"},
       [](Scene& s) { ready(s).viewports({viewport(0.75F, 0, 32.75F, 64)}).draw('a', kPoints); },
       {{"profile", "d3d11_fl9"}}},
      {"WrittenDepthAndNoScissor",
       {"unset-slot", "depth-not-clamped"},
       [](Scene& s) { s.viewports({viewport(0, 0, 64, 64, 0.3F, 0.6F)}).draw('a', kWritingDepth); },
       {},
       {},
       {.layout = {.depth = true}}},
      {"ScissorPastTheAreaAndNoViewport",
       {"unset-slot", "scissor-outside-area"},
       [](Scene& s) { s.beginPass({.area = kCentre}).scissors({kAll}).draw('a'); },
       {{"profile", "metal"}}},
      {"FractionInASlotPastTheCount",
       {"count-mismatch", "viewport-box"},
       [](Scene& s) {
         s.viewports({kLeft, viewport(0, 0, 10.75F, 10.75F)}).scissors({kAll, kAll});
         s.draw('a', with([](PipelineSpec& p) {
                  p.shaders[0].name = "slot1.vert";
                  p.declaredCount = 1;
                }));
       }},
      {"FlippedAtHalfAPixel",
       {"viewport-above-target"},
       [](Scene& s) { ready(s).viewports({viewport(0, 0.5F, 64, -64)}).draw('a'); }},
      {"FlippedAtANegativeY",
       {"viewport-above-target"},
       [](Scene& s) { ready(s).viewports({viewport(0, -8, 64, -64)}).draw('a'); }},
      {"FlippedTileScrolledAway", {}, [](Scene& s) { ready(s).viewports({viewport(0, -64, 64, -64)}).draw('a'); }},
      {"FlippedAndBesideTheTarget", {}, [](Scene& s) { ready(s).viewports({viewport(100, -1, 8, -4)}).draw('a'); }},
      {"FlippedFarAbove", {}, [](Scene& s) { ready(s).viewports({viewport(7, -170, 22, -205)}).draw('a'); }},
      {"HalfAPixelOfOneSample", {}, [](Scene& s) { drawSampled(s, 4.5F, VK_SAMPLE_COUNT_1_BIT); }},
      {"HalfAPixelOfFourSamples", {"viewport-box"}, [](Scene& s) { drawSampled(s, 4.5F, VK_SAMPLE_COUNT_4_BIT); }},
      {"FractionShortOfFourSamples", {}, [](Scene& s) { drawSampled(s, 4.0625F, VK_SAMPLE_COUNT_4_BIT); }},
      {"FourSamplesInLibraries",
       {"viewport-box"},
       [](Scene& s) { drawSampled(s, 4.5F, VK_SAMPLE_COUNT_4_BIT); },
       {},
       routeNamed("Libraries")},
      {"FourSamplesInShaderObjects",
       {"viewport-box"},
       [](Scene& s) { drawSampled(s, 4.5F, VK_SAMPLE_COUNT_4_BIT); },
       {},
       routeNamed("ShaderObjects")},
      {"BadCallOverAGoodOne",
       {"depth-out-of-range"},
       [](Scene& s) {
         ready(s).viewports({kLeft, viewport(0, 0, 1, 1, 0, 2)}).draw('a');
       }},
      {"AreaPastTheFramebuffer",
       {"area-past-attachment"},
       [](Scene& s) { s.beginPass({.area = rect(0, 0, 128, 128)}); }},
      {"AreaOfAMipLevel", {}, [](Scene& s) { ready(s).draw('a'); }, {}, {}, {.mipLevel = 2}},
      {"DiscardingPipeline", {}, [](Scene& s) { s.draw('a', with([](PipelineSpec& p) { p.discards = true; })); }},
  };
}

std::vector<Habit> habitsOfOneProfile() {
  const SettingValues d3d9{{"profile", "d3d9"}};
  const SettingValues metal{{"profile", "metal"}};
  return {
      {"ShorterCountWithKeep",
       {},
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('a', Slot{1});
         s.viewports({kLeft}).scissors({kAll}).draw('b', Slot{0});
       },
       {{"partial_updates", "keep"}},
       routeNamed("DynamicWithCount")},
      {"ShorterPipelineWithKeep",
       {},
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kAll, kAll}).draw('a', Slot{1});
         s.viewports({kLeft}).scissors({kAll}).draw('b', with([](PipelineSpec& p) { p.declaredCount = 1; }, 0));
       },
       {{"partial_updates", "keep"}}},
      {"ClippedClear", {"clear-clipped"}, [](Scene& s) { s.viewports({kMiddle}).clear('c', {kAll}); }, d3d9},
      {"StateOfAnEarlierPass",
       {"pass-reset"},
       [](Scene& s) { ready(s).scissors({kCorner}).beginPass().draw('a'); },
       metal},
      {"SixteenScissorsForOneSlot",
       {"one-slot-profile", "one-slot-profile"},
       [](Scene& s) {
         Scissors rects(16, kCorner);
         rects[0] = kAll;
         s.viewports(Viewports(16, kWhole)).scissors(rects).draw('a', Slot{1});
       },
       d3d9},
      {"SlotOfAnEarlierPassBesideANewOne",
       {"scissor-count-mismatch", "pass-reset"},
       [](Scene& s) {
         s.viewports({kLeft, kRight})
             .scissors({kAll, kAll})
             .beginPass()
             .scissors({kAll, kCorner})
             .viewports({kLeft}, 0);
         s.draw('a', Slot{1});
       },
       metal},
      {"WholeTargetOfAnEarlierPass", {}, [](Scene& s) { ready(s).beginPass().draw('a'); }, metal},
      {"SharedScissor",
       {"scissor-shared"},
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kAll}).draw('a', Slot{1});
       },
       metal},
      {"ScissorPastTheTarget",
       {"scissor-past-target"},
       [](Scene& s) { ready(s).scissors({rect(0, 0, 99, 99)}).draw('a'); },
       metal},
      {"SwitchOff",
       {"scissor-test-off"},
       [](Scene& s) { ready(s).scissors({kCorner}).draw('a'); },
       {{"profile", "d3d11"}, {"scissor_test", "off"}}},
      {"FlippedOnVulkan10",
       {"viewport-adjusted"},
       [](Scene& s) { ready(s).draw('a'); },
       {{"flip_y", "on"}},
       {.apiVersion = VK_API_VERSION_1_0}},
      {"NegativeHeightOnVulkan10",
       {"negative-height-unsupported"},
       [](Scene& s) { ready(s).viewports({viewport(0, 64, 64, -64)}).draw('a'); },
       {},
       {.apiVersion = VK_API_VERSION_1_0}},
      {"Flipped", {"viewport-adjusted"}, [](Scene& s) { ready(s).draw('a'); }, {{"flip_y", "on"}}},
      {"StateOfTheSameTarget",
       {},
       [](Scene& s) { ready(s).scissors({kCorner}).beginPass().draw('a'); },
       {{"profile", "d3d9"}, {"target_reset", "new_target"}}},
      {"StateOfAnotherTarget",
       {"pass-reset"},
       [](Scene& s) { ready(s).scissors({kCorner}).beginPass({.target = &s.addTarget({})}).draw('a'); },
       {{"profile", "d3d9"}, {"target_reset", "new_target"}}},
      {"StateThatOnlyTheApiResets",
       {},
       [](Scene& s) { ready(s).scissors({kCorner}).beginPass({.target = &s.addTarget({})}).draw('a'); },
       {{"profile", "d3d9"}, {"target_reset", "api_only"}}},
      {"ResetToTarget",
       {},
       [](Scene& s) {
         s.gpu().api().cmdResetToTarget(s.commands(), {64, 64});
         s.draw('a');
       },
       d3d9},
      {"PresetOfATranslator", {"viewport-adjusted"}, [](Scene& s) { ready(s).draw('a'); }, {{"preset", "translator"}}},
      {"Value", {}, [](Scene& s) { withValue(s, {RECTIFY_PROFILE_D3D12}).draw('a'); }},
      {"ValueThatFlips", {"viewport-adjusted"}, [](Scene& s) { withValue(s, {.flipY = VK_TRUE}).draw('a'); }},
      {"CallAtTheFeatureLevelOfAValue",
       {"viewport-negative-corner"},
       [](Scene& s) { withValue(s, {RECTIFY_PROFILE_D3D11_FL9}).viewports({viewport(-1, 0, 8, 8)}); },
       {{"profile", "d3d11"}}},
      {"NegativeHeightAfterTheValueOfAGame",
       {"viewport-negative-height"},
       [](Scene& s) {
         withValue(s, {RECTIFY_PROFILE_D3D11}, RECTIFY_STATE_DIRECT3D_CALLS_BIT).viewports({viewport(0, 8, 8, -8)});
       },
       {{"profile", "d3d11"}}},
      {"StateThatAnInlineSecondaryLeft",
       {"state-lost"},
       [](Scene& s) { ready(s.beginPass({.secondaries = true})).beginPass().draw('a'); },
       {{"profile", "d3d11"}, {"secondaries", "inline"}}},
      {"StateOfAnEarlierCommandBuffer",
       {"state-lost"},
       [](Scene& s) { ready(s).recordAgain().draw('a'); },
       {{"state_scope", "device"}}},
      {"SlotsThatAreKept",
       {},
       [](Scene& s) {
         s.viewports({kLeft, kRight}).scissors({kAll, kAll}).viewports({kLeft}).draw('a', Slot{1});
       },
       {{"partial_updates", "keep"}}},
      {"FractionAtFeatureLevel10",
       {},
       [](Scene& s) { ready(s).viewports({viewport(0, 0, 10.75F, 10)}).draw('a'); },
       {{"profile", "d3d11_fl10"}}},
      {"PlainVulkanAndTheDrawAfterIt",
       {},
       [](Scene& s) {
         s.gpu().api().cmdBeginPlainVulkan(ready(s).commands());
         s.viewports({viewport(0, 0, 10.75F, 10, 1, 0)}).scissors({kCorner}).clear('c', {kAll}).draw('v');
         s.gpu().api().cmdEndPlainVulkan(s.commands());
         s.draw('a');
       },
       {{"profile", "d3d11"}}},
      {"WrittenDepth", {"depth-not-clamped"}, [](Scene& s) { shallow(s).draw('a', kWritingDepth); }},
      {"WrittenDepthWithTheSetting",
       {"depth-not-clamped"},
       [](Scene& s) { shallow(s).draw('a', kWritingDepth); },
       {{"profile", "d3d11"}, {"depth_clamp", "on"}}},
      {"WrittenDepthInLibraries",
       {"depth-not-clamped"},
       [](Scene& s) { shallow(s).draw('a', kWritingDepth); },
       {},
       routeNamed("Libraries")},
      {"WrittenDepthInShaderObjects",
       {"depth-not-clamped"},
       [](Scene& s) { shallow(s).draw('a', kWritingDepth); },
       {},
       routeNamed("ShaderObjects")},
      {"WrittenDepthWithoutAnAttachment", {}, [](Scene& s) { shallow(s, false).draw('a', kWritingDepth); }},
      {"WrittenDepthWithoutAnAttachmentInASecondary",
       {},
       [](Scene& s) { shallow(s, false).draw('a', kWritingDepth); },
       {},
       {.passes = Passes::Dynamic, .secondaries = true}},
      {"WrittenDepthInMetal", {}, [](Scene& s) { shallow(s).draw('a', kWritingDepth); }, metal},
      {"WrittenDepthInTheWholeRange", {}, [](Scene& s) { ready(s).draw('a', kWritingDepth); }},
      {"BiasedDepth",
       {"depth-not-clamped"},
       [](Scene& s) { shallow(s).draw('a', with([](PipelineSpec& p) { p.depthBias = 1; })); }},
      {"BiasedAndClampedDepth",
       {},
       [](Scene& s) {
         shallow(s).draw('a', with([](PipelineSpec& p) {
                           p.depthBias = 1;
                           p.clampsDepth = true;
                         }));
       }},
      {"OrdinaryDepth", {}, [](Scene& s) { shallow(s).draw('a'); }},
  };
}

class ReportMode : public testing::TestWithParam<Habit> {};
INSTANTIATE_TEST_SUITE_P(Rules, ReportMode, testing::ValuesIn(habitsOfEveryProfile()),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Profiles, ReportMode, testing::ValuesIn(habitsOfOneProfile()),
                         testing::PrintToStringParamName());

// These reach the driver as the invalid Vulkan that they are, so they are neither validated nor submitted.
TEST_P(ReportMode, Finds) {
  GpuSpec spec = specFor(GetParam().route, GetParam().settings);
  spec.instance.settings["mode"] = "report";
  spec.instance.layers = {kRectifyLayer};
  Rig rig(spec);
  Scene scene(rig, GetParam().route, GetParam().target);
  GetParam().calls(scene);
  scene.endPass();
  expectHeard(rig.gpu, GetParam().ids);
}

class CorrectVulkan : public RouteTest {};
RECTIFY_RUN_ON(CorrectVulkan,
               routesWhere([](const Route& r) { return r.multiViewport && r.name != "LinkedShaderObjects"; }));

TEST_P(CorrectVulkan, HearsNothingInReportMode) {
  Rig rig(specFor(GetParam(), {{"mode", "report"}}));
  Scene scene(rig, GetParam());
  scene.clear('c', {kAll}).viewports({kLeft}).scissors({kTopHalf}).draw('a');
  scene.viewports({kLeft, kRight}).scissors({kAll, kBottomHalf}).draw('b', Slot{1});
  EXPECT_THAT(scene.render(), Shows("ac", "cb"));
  expectHeard(rig.gpu, {});
}

}  // namespace
}  // namespace rectify::test
