#include "harness/testing.h"

#include <algorithm>
#include <sstream>

namespace rectify::test {
namespace {

std::map<std::string, std::unique_ptr<Rig>>& sharedRigs() {
  static std::map<std::string, std::unique_ptr<Rig>> rigs;
  return rigs;
}

// Destroys the devices while validation's complaints about that can still fail the run.
class RigCleaner : public testing::Environment {
  void TearDown() override { destroySharedRigs(); }
};

std::string saveFailure(const Picture& expected, const Picture& actual) try {
  const testing::TestInfo& test = *testing::UnitTest::GetInstance()->current_test_info();
  std::string name = std::string(test.test_suite_name()) + "." + test.name() + ".png";
  std::ranges::replace(name, '/', '.');
  std::filesystem::create_directories(thisRun().failureFolder);
  const std::filesystem::path path = thisRun().failureFolder / name;
  savePng(path, {{"expected", expected}, {"actual", actual}}, std::max(1U, 256 / actual.size().width));
  return "saved as " + path.string();
} catch (const std::exception& error) {
  return std::string("not saved: ") + error.what();
}

class PictureMatcher : public testing::MatcherInterface<Picture> {
 public:
  explicit PictureMatcher(std::function<Picture(VkExtent2D)> expected) : expected_(std::move(expected)) {}

  void DescribeTo(std::ostream* stream) const override { *stream << expected_(lastSize_); }

  bool MatchAndExplain(Picture actual, testing::MatchResultListener* listener) const override {
    lastSize_ = actual.size();
    const Picture expected = expected_(actual.size());
    if (actual == expected || !thisRun().withPixels) return true;
    if (listener->IsInterested()) *listener << saveFailure(expected, actual);
    return false;
  }

 private:
  std::function<Picture(VkExtent2D)> expected_;
  mutable VkExtent2D lastSize_{64, 64};
};

}  // namespace

void connectToGoogleTest() {
  thisRun().onValidationError = [](const std::string& text) { ADD_FAILURE() << "Invalid Vulkan: " << text; };
  thisRun().onUnsupported = [](const std::string& reason) {
    [&] { GTEST_SKIP() << reason; }();
    // GoogleTest takes this exception to mean that the outcome is already recorded.
    throw testing::AssertionException(testing::TestPartResult(testing::TestPartResult::kSkip, "", 0, reason.c_str()));
  };
  testing::AddGlobalTestEnvironment(new RigCleaner);
}

int runTests() {
  connectToGoogleTest();
  const int status = RUN_ALL_TESTS();
  const testing::UnitTest& tests = *testing::UnitTest::GetInstance();
  std::cout << tests.successful_test_count() << " passed, " << tests.failed_test_count() << " failed, "
            << tests.skipped_test_count() << " skipped" << (thisRun().withPixels ? "" : ", and no picture compared")
            << '\n';
  return status;
}

GpuSpec specFor(const Route& route, const SettingValues& settings) {
  GpuSpec spec{.instance = {.settings = settings, .apiVersion = route.apiVersion},
               .multiViewport = route.multiViewport};
  if (route.replays) spec.instance.settings.try_emplace("secondaries", "replay");
  spec.instance.hasRectify = route.setters != Setters::Value;
  return spec;
}

void destroySharedRigs() { sharedRigs().clear(); }

Rig& sharedRig(const Route& route, const SettingValues& settings) {
  std::ostringstream key;
  key << route.apiVersion << route.multiViewport << route.replays << (route.setters == Setters::Value)
      << testing::PrintToString(settings);
  auto& rigs = sharedRigs();
  // Drivers limit the number of devices. No test holds two shared rigs, so none of these is in use.
  constexpr size_t kMostRigs = 12;
  if (rigs.size() == kMostRigs && !rigs.contains(key.str())) rigs.clear();
  std::unique_ptr<Rig>& rig = rigs[key.str()];
  if (!rig) rig = std::make_unique<Rig>(specFor(route, settings));
  return *rig;
}

testing::Matcher<Picture> Is(const Picture& expected) {
  return testing::MakeMatcher(new PictureMatcher([expected](VkExtent2D) { return expected; }));
}

testing::Matcher<Picture> ShowsArt(const std::vector<std::string>& rows) {
  return testing::MakeMatcher(new PictureMatcher([rows](VkExtent2D size) { return Picture::fromArt(rows, size); }));
}

void expectHeard(const Gpu& gpu, const std::vector<std::string>& ids) {
  if (!thisRun().withLayer) return;
  std::vector<std::string> heard;
  std::string texts;
  for (const HeardMessage& message : *gpu.instance.heard()) {
    if (message.id == "rectify-active") continue;
    heard.push_back((message.isInfo ? "info " : "") + message.id.substr(std::string_view("rectify-").size()));
    texts += message.text + '\n';
  }
  EXPECT_EQ(heard, ids) << texts;
}

std::vector<Route> routesWhere(const std::function<bool(const Route&)>& condition) {
  std::vector<Route> routes = allRoutes();
  std::erase_if(routes, std::not_fn(condition));
  return routes;
}

std::vector<Route> routesNamed(const std::vector<std::string>& names) {
  std::vector<Route> routes(names.size());
  std::ranges::transform(names, routes.begin(), routeNamed);
  return routes;
}

}  // namespace rectify::test
