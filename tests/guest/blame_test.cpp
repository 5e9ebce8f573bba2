// Which call a finding of report mode belongs to.

#include <nlohmann/json.hpp>

#include "guest/guest.h"

namespace rectify::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Blame : public testing::Test {
 protected:
  static nlohmann::json findingsOf(const std::function<void(Scene&)>& calls, SettingValues settings = {},
                                   const Route& route = {}) {
    // A process gathers all the findings for one file, so each call has its own.
    static int files = 0;
    const std::string file = "report" + std::to_string(++files) + ".json";
    settings.insert({{"mode", "report"}, {"report_file", file}});
    {
      Rig rig({.instance = {.settings = settings, .layers = {{kRectifyLayer}}}});
      Scene scene(rig, route);
      calls(scene);
      scene.endPass();
    }
    return nlohmann::json::parse(ScratchFolder::read(file))["findings"];
  }

  // Each as "ID COMMAND COUNT".
  static std::vector<std::string> blamed(const std::function<void(Scene&)>& calls, const SettingValues& settings = {}) {
    std::vector<std::string> lines;
    for (const nlohmann::json& finding : findingsOf(calls, settings)) {
      lines.push_back(finding["id"].get<std::string>().substr(8) + ' ' + finding["command"].get<std::string>() + ' ' +
                      finding["count"].dump());
    }
    return lines;
  }

  static constexpr VkRect2D kNegative = rect(-1, 0, 8, 8);
  ScratchFolder folder_;
};

TEST_F(Blame, OneCallIsOneFindingHoweverOftenItIsDrawnWith) {
  EXPECT_THAT(blamed([](Scene& s) { ready(s).scissors({kNegative}).draw('a').draw('b').draw('c'); }),
              ElementsAre("scissor-negative vkCmdSetScissor 3"));
}

TEST_F(Blame, CallersAtOneDepthAreToldApartEveryTime) {
  const auto calls = [](Scene& s) {
    for (int round = 0; round < 3; ++round) {
      ready(s).scissors({kNegative}).draw('a');
      ready(s).scissors({kNegative}).draw('a').draw('b');
    }
  };
  EXPECT_THAT(blamed(calls), ElementsAre("scissor-negative vkCmdSetScissor 3", "scissor-negative vkCmdSetScissor 6"));
}

TEST_F(Blame, StaticStateBelongsToThePipeline) {
  const DrawSpec negative{.pipeline = [](PipelineSpec& p) { p.staticScissors = {{kNegative}}; }};
  EXPECT_THAT(blamed([&](Scene& s) { s.viewports({kWhole}).draw('a', negative); }),
              ElementsAre("scissor-negative vkCreateGraphicsPipelines 1"));
}

TEST_F(Blame, LostStateBelongsToTheCallThatDroppedIt) {
  const DrawSpec fixed{.pipeline = [](PipelineSpec& p) { p.staticViewports = {{kLeft}}; }};
  EXPECT_THAT(blamed([&](Scene& s) { ready(s).draw('a', fixed).draw('b'); }),
              ElementsAre("state-lost vkCmdBindPipeline 1"));
  EXPECT_THAT(blamed([](Scene& s) { ready(s).beginPass({.secondaries = true}).beginPass().draw('a'); }),
              ElementsAre("state-lost vkCmdExecuteCommands 1"));
  EXPECT_THAT(blamed([](Scene& s) { ready(s).scissors({kCorner}).beginPass().draw('a'); }, {{"profile", "metal"}}),
              ElementsAre("pass-reset vkCmdBeginRenderPass 1"));
}

TEST_F(Blame, StackStartsInTheProgram) {
  const nlohmann::json finding = findingsOf([](Scene& s) { ready(s).scissors({kNegative}).draw('a'); })[0];
  EXPECT_EQ(finding["stack"][0]["module"], finding["executable"]);
  EXPECT_EQ(finding["first_draw"]["stack"][0]["module"], finding["executable"]);
  EXPECT_NE(finding["first_draw"]["stack"][0]["offset"], finding["stack"][0]["offset"]);
}

TEST_F(Blame, ASettingIsSaidOnceForAllViewports) {
  const auto calls = [](Scene& s) { ready(s).draw('a').viewports({kLeft}).draw('b').viewports({kRight}).draw('c'); };
  const nlohmann::json findings = findingsOf(calls, {{"flip_y", "on"}, {"half_pixel", "on"}});
  ASSERT_EQ(findings.size(), 1);
  EXPECT_THAT(findings[0]["values"].get<std::string>(), HasSubstr("into (x + 0.5, y + height + 0.5, width, -height)"));
  EXPECT_THAT(findings[0]["mend"].get<std::string>(), HasSubstr("turn the setting off"));
}

TEST_F(Blame, ASecondaryIsJudgedEachTimeThatItIsExecuted) {
  const auto calls = [](Scene& s) {
    s.secondaryUsage = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
    ready(s.endPass()).viewports({kLeft}).beginPass({.secondaries = true}).draw('a');
    VkCommandBuffer bundle = s.endSecondary();
    s.execute({bundle, bundle});
  };
  for (const auto& [profile, words] : {std::pair("d3d12", "primary's state, and has viewport (0, 0, 32, 64"),
                                       {"metal", "primary's state, and has viewport (0, 0, 32, 64"},
                                       {"d3d11", "nothing too, and draws nothing"}}) {
    const nlohmann::json findings = findingsOf(calls, {{"profile", profile}}, {.passes = Passes::Dynamic});
    ASSERT_EQ(findings.size(), 1) << profile;
    EXPECT_EQ(findings[0]["id"], "rectify-secondary-state-unset");
    EXPECT_EQ(findings[0]["count"], 2);
    EXPECT_THAT(findings[0]["values"].get<std::string>(),
                AllOf(HasSubstr("the secondary sets no viewport or scissor"), HasSubstr(words)));
  }
  EXPECT_THAT(blamed([](Scene& s) { s.beginPass({.secondaries = true}).draw('a').endSecondary(); }), ElementsAre());
}

}  // namespace
}  // namespace rectify::test
