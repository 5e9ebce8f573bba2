// Where messages go, and what they hold.

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "guest/guest.h"

namespace rectify::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Messages : public testing::Test {
 protected:
  // Makes the same bad call three times, and gives what stderr got.
  static std::string misbehave(const SettingValues& settings, bool listens = false) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    {
      Rig rig({.instance = {.settings = settings, .listensToRectify = listens}});
      Scene scene(rig, {});
      for (int i = 0; i < 3; ++i) scene.viewports({viewport(1, 2, -3, 4)});
    }
    EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
    return testing::internal::GetCapturedStderr();
  }

  static nlohmann::json report(const std::string& file = "report.json") {
    return nlohmann::json::parse(ScratchFolder::read(file));
  }

  ScratchFolder folder_;
};

TEST_F(Messages, OneLineOnStderrAndASummary) {
  EXPECT_EQ(misbehave({}),
            "rectify: error: [rectify-viewport-negative-width] vkCmdSetViewport: a viewport has a negative width (R8): "
            "slot 0 is (1, 2, -3, 4, depth 0 to 1). Result: the call is ignored and the earlier state stays. Fix: "
            "use a positive width, and mirror X in the projection.\n"
            "rectify: warning: [rectify-summary] vkDestroyDevice: 3 x rectify-viewport-negative-width\n");
}

TEST_F(Messages, AMessengerTakesThemFromStderr) {
  EXPECT_EQ(misbehave({}, true), "");
  EXPECT_THAT(misbehave({{"log_file", "stderr"}}, true), HasSubstr("negative width"));
}

TEST_F(Messages, LogFileIsAppendedTo) {
  ScratchFolder::write("%s $(log).txt", "earlier\n");
  EXPECT_EQ(misbehave({{"log_file", "%s $(log).txt"}}), "");
  EXPECT_THAT(ScratchFolder::read("%s $(log).txt"),
              AllOf(testing::StartsWith("earlier\nrectify: error"), HasSubstr("3 x")));
}

TEST_F(Messages, FilesThatCannotBeWrittenLoseNothing) {
  for (const char* key : {"log_file", "report_file"}) {
    EXPECT_THAT(misbehave({{key, "missing/file"}}),
                AllOf(HasSubstr("rectify-file-not-written"), HasSubstr("negative width")));
  }
  EXPECT_THAT(misbehave({{"log_file", "/dev/full"}}), HasSubstr("negative width"));
  EXPECT_THAT(misbehave({{"log_file", "stdout"}}),
              AllOf(HasSubstr("rectify-setting-bad-value"), HasSubstr("negative width")));
}

TEST_F(Messages, LogLevelFilters) {
  EXPECT_EQ(misbehave({{"log_level", "off"}}), "");
  EXPECT_THAT(misbehave({{"log_level", "error"}}), AllOf(HasSubstr("negative width"), Not(HasSubstr("summary"))));
  EXPECT_THAT(misbehave({{"log_level", "info"}}),
              AllOf(HasSubstr("[rectify-active]"), HasSubstr("profile = d3d12 (default)")));
}

TEST_F(Messages, MutedOnesAreNeitherSaidNorFiled) {
  const std::string said =
      misbehave({{"mute", "no-such-id, Rectify-Viewport-Negative-Width"}, {"report_file", "report.json"}});
  EXPECT_THAT(said,
              AllOf(HasSubstr(R"(mute names "no-such-id")"), Not(HasSubstr("negative")), Not(HasSubstr("summary"))));
  EXPECT_EQ(report()["findings"], nlohmann::json::array());
}

TEST_F(Messages, ReportFileGathersEveryInstanceOfTheProcess) {
  const SettingValues settings{{"report_file", "report-%p.json"}, {"log_level", "off"}};
  const std::string file = "report-" + std::to_string(getpid()) + ".json";
  const Gpu quiet({.instance = {.settings = settings}});
  EXPECT_EQ(report(file)["findings"], nlohmann::json::array());
  misbehave(settings);
  misbehave(settings);
  const nlohmann::json saved = report(file);
  EXPECT_EQ(saved["version"], 1);
  ASSERT_EQ(saved["findings"].size(), 1);
  EXPECT_EQ(saved["findings"][0]["id"], "rectify-viewport-negative-width");
  EXPECT_EQ(saved["findings"][0]["count"], 6);
}

TEST_F(Messages, NamesAndLabelsTellPlacesApartAndStayText) {
  const std::string awkward = "a \"b\" \\ %s%n\n\x1b[2J é \xFF";
  auto rig = std::make_unique<Rig>(GpuSpec{
      .instance = {.settings = {{"mode", "report"}, {"report_file", "report.json"}}, .layers = {{kRectifyLayer}}}});
  const auto heard = rig->gpu.instance.heard();
  {
    Scene scene(*rig, {});
    VkPipeline pipeline = rig->pipelines.create(PipelineSpec{});
    const auto name = [&](VkObjectType type, auto handle, const char* text) {
      const VkDebugUtilsObjectNameInfoEXT info{VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, nullptr, type,
                                               reinterpret_cast<uint64_t>(handle), text};
      check(vkSetDebugUtilsObjectNameEXT(rig->gpu.device, &info), "vkSetDebugUtilsObjectNameEXT");
    };
    name(VK_OBJECT_TYPE_COMMAND_BUFFER, scene.commands(), "frame");
    name(VK_OBJECT_TYPE_PIPELINE, pipeline, awkward.c_str());
    rig->gpu.vk.vkCmdBindPipeline(scene.commands(), VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    scene.viewports({kWhole});
    for (const char* text : {"menu", "map", "menu"}) {
      const VkDebugUtilsLabelEXT label{VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, nullptr, text};
      vkCmdBeginDebugUtilsLabelEXT(scene.commands(), &label);
      vkCmdEndDebugUtilsLabelEXT(scene.scissors({rect(-1, 0, 8, 8)}).commands());
      scene.drawBound('a');
    }
    EXPECT_EQ(report()["findings"].size(), 2) << "findings are saved before the device goes";
  }
  rig.reset();

  ASSERT_EQ(heard->size(), 3);
  EXPECT_THAT(
      heard->at(0).text,
      AllOf(HasSubstr("vkCmdSetScissor:"), HasSubstr("First affects vkCmdDraw."), HasSubstr("scissor (-1, 0, 8, 8)"),
            HasSubstr("scissor (0, 0, 7, 8)"),
            HasSubstr(R"(command buffer "frame", pipeline "a \"b\" \\ %s%n\x0a\x1b[2J é \xff", label "menu")")));
  EXPECT_THAT(heard->at(2).text, HasSubstr("3 x rectify-scissor-negative"));
  const nlohmann::json first = report()["findings"][0];
  EXPECT_EQ(first["objects"][1]["name"], "a \"b\" \\ %s%n\n\x1b[2J é \uFFFD");
  EXPECT_EQ(first["labels"][0], "menu");
  EXPECT_EQ(first["count"], 2);
}

}  // namespace
}  // namespace rectify::test
