#include "conformance/without_layer.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <iomanip>
#include <iostream>
#include <sstream>

#include "harness/testing.h"

namespace rectify::test {
namespace {

// The first is 10, so that a driver which calls exit(1) counts as a crash.
enum BareOutcome : int { kSame = 10, kSkipped, kWrong, kInvalid, kWrongAndInvalid, kCrashed };
constexpr std::array kOutcomeNames{"same",           "skipped",           "wrong result",
                                   "invalid Vulkan", "wrong and invalid", "crashed or hung"};
constexpr unsigned kSecondsPerCase = 120;

// Many cases are invalid Vulkan without the layer, so each gets a process of its own. This one never loads a driver.
int inChildProcess(const std::function<int()>& work) {
  std::cout.flush();
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot start a process");
  if (child == 0) {
    const rlimit noCore{};
    setrlimit(RLIMIT_CORE, &noCore);
    alarm(kSecondsPerCase);
    try {
      _exit(work());
    } catch (const std::exception& error) {
      std::cerr << "rectify-conformance: " << error.what() << '\n';
      _exit(2);
    }
  }
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : kCrashed;
}

int runOneCase(const std::string& name) {
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  bool invalid = false;
  connectToGoogleTest();
  thisRun().onValidationError = [&](const std::string&) { invalid = true; };
  thisRun().failureFolder /= "without-layer";
  GTEST_FLAG_SET(filter, name);
  if (RUN_ALL_TESTS() != 0) return invalid ? kWrongAndInvalid : kWrong;
  if (testing::UnitTest::GetInstance()->skipped_test_count() != 0) return kSkipped;
  return invalid ? kInvalid : kSame;
}

bool matchesAny(const std::string& globs, const std::string& name) {
  std::istringstream list(globs);
  for (std::string glob; std::getline(list, glob, ':');) {
    if (fnmatch(glob.c_str(), name.c_str(), 0) == 0) return true;
  }
  return false;
}

// GoogleTest applies its filter only when it runs the tests.
std::vector<std::string> selectedCases() {
  const std::string filter = GTEST_FLAG_GET(filter);
  const size_t dash = std::min(filter.find('-'), filter.size());
  const std::string wanted = dash == 0 ? "*" : filter.substr(0, dash);
  const std::string unwanted = filter.substr(std::min(dash + 1, filter.size()));
  std::vector<std::string> names;
  const testing::UnitTest& tests = *testing::UnitTest::GetInstance();
  for (int s = 0; s < tests.total_test_suite_count(); ++s) {
    const testing::TestSuite& suite = *tests.GetTestSuite(s);
    for (int t = 0; t < suite.total_test_count(); ++t) {
      std::string name = std::string(suite.name()) + "." + suite.GetTestInfo(t)->name();
      if (matchesAny(wanted, name) && !matchesAny(unwanted, name)) names.push_back(std::move(name));
    }
  }
  return names;
}

}  // namespace

int runWithoutLayer(const std::function<void()>& introduceDevice) {
  const int introduced = inChildProcess([&] {
    introduceDevice();
    return 0;
  });
  if (introduced != 0) return 2;
  const std::vector<std::string> names = selectedCases();
  if (names.empty()) throw std::runtime_error("no case ran");

  std::array<size_t, kOutcomeNames.size()> counts{};
  for (const std::string& name : names) {
    const int status = inChildProcess([&] { return runOneCase(name); });
    const auto outcome = static_cast<size_t>((status >= kSame && status < kCrashed ? status : kCrashed) - kSame);
    ++counts[outcome];
    std::cout << std::left << std::setw(19) << kOutcomeNames[outcome] << name << '\n';
  }
  std::cout << "\nWithout the layer, of " << names.size() << " cases:\n";
  for (size_t outcome = 0; outcome < counts.size(); ++outcome) {
    std::cout << std::right << std::setw(6) << counts[outcome] << "  " << kOutcomeNames[outcome] << '\n';
  }
  return 0;
}

}  // namespace rectify::test
