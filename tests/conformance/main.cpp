#include <getopt.h>

#include <iostream>
#include <utility>

#include "conformance/without_layer.h"
#include "harness/testing.h"
#include "settings/settings.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::test {
namespace {

constexpr const char* kHelp = R"(Usage: rectify-conformance [OPTION]...

Renders Rectify's rules on one Vulkan device and compares exact pixels.

  --device INDEX|NAME   the device, by index or part of its name (default: the first)
  --embedded[=instance] test the library, and not the layer; with =instance, ask the instance for device commands
  --without-layer       run the cases on the bare driver, and list those that pass only with the layer
  --without-validation  run where Khronos validation is not installed
  --without-pixels      for a driver without its hardware: record every case, and check for crashes, validation errors
                        and messages, but submit nothing and compare no picture
  --junit FILE          save the results as JUnit XML
  --failures FOLDER     where to save pictures of failures (default: rectify-failures)
  --gtest_filter=GLOB   run some of the cases; --gtest_list_tests lists them
  --gtest_random_seed=N the first seed of the random call sequences (default: 1)
  --help, --version

The exit status is 0 if no case fails, 1 if one does, and 2 if none could run.
)";

// Returns false if there is nothing more to do.
bool readOptions(int count, char** values) {
  static constexpr std::array<option, 10> kOptions{{{"device", required_argument, nullptr, 'd'},
                                                    {"embedded", optional_argument, nullptr, 'e'},
                                                    {"without-layer", no_argument, nullptr, 'l'},
                                                    {"without-validation", no_argument, nullptr, 'v'},
                                                    {"without-pixels", no_argument, nullptr, 'p'},
                                                    {"junit", required_argument, nullptr, 'j'},
                                                    {"failures", required_argument, nullptr, 'f'},
                                                    {"version", no_argument, nullptr, 'V'},
                                                    {}}};
  for (int code = 0; (code = getopt_long(count, values, "", kOptions.data(), nullptr)) != -1;) {
    switch (code) {
      case 'd': thisRun().device = optarg; break;
      case 'e':
        if (optarg != nullptr && std::string_view(optarg) != "instance") throw std::runtime_error("see --help");
        thisRun().isEmbedded = true;
        thisRun().usesSharedCommands = optarg != nullptr;
        break;
      case 'l': thisRun().withLayer = false; break;
      case 'v': thisRun().withValidation = false; break;
      case 'p': thisRun().withPixels = false; break;
      case 'j': GTEST_FLAG_SET(output, std::string("xml:") + optarg); break;
      case 'f': thisRun().failureFolder = optarg; break;
      case 'V': std::cout << "rectify-conformance " << kVersion << '\n'; return false;
      default: throw std::runtime_error("see --help");
    }
  }
  if (optind != count) throw std::runtime_error("unexpected argument " + quote(values[optind]));
  if (!thisRun().withLayer && !GTEST_FLAG_GET(output).empty()) throw std::runtime_error("--without-layer saves no XML");
  if (!thisRun().withLayer && !thisRun().withPixels) throw std::runtime_error("--without-layer compares pictures");
  if (!thisRun().withLayer && thisRun().isEmbedded)
    throw std::runtime_error("--without-layer leaves the library out too");
  return true;
}

// The environment comes first among the sources, so this shuts out a user's settings file.
void pinDefaultSettings() {
  for (const SettingKind& kind : settingKinds()) {
    if (kind.choices.empty()) continue;
    setVariable("VK_RECTIFY_" + upperCase(kind.key), std::string(kind.defaultValue));
  }
  // An empty variable would count as unset.
  setVariable("VK_RECTIFY_MUTE", ",");
}

// Below Wine's driver, validation may be in no list. So this makes a harmless mistake: a wrong structure type.
bool hearsValidation(const Gpu& gpu) {
  bool wasHeard = false;
  auto listener = std::exchange(thisRun().onValidationError, [&](const auto& /*message*/) { wasHeard = true; });
  Cleanup().create(gpu.device, gpu.vk.vkCreateSemaphore, gpu.vk.vkDestroySemaphore,
                   {VK_STRUCTURE_TYPE_APPLICATION_INFO});
  thisRun().onValidationError = std::move(listener);
  return wasHeard;
}

void introduceDevice() {
  if (thisRun().withLayer && !thisRun().isEmbedded && !hasLayer(kRectifyLayer)) {
    throw std::runtime_error("the loader does not find the layer: see rectify --check, or under Wine pass --embedded");
  }
  thisRun().validationIsBelowLoader = thisRun().withValidation && !hasLayer(kValidationLayer);
  const Gpu gpu;
  if (thisRun().validationIsBelowLoader && !hearsValidation(gpu)) {
    throw std::runtime_error(
        "Khronos validation is missing: install vulkan-validationlayers, or pass --without-validation");
  }
  if (thisRun().withLayer) gpu.api();
  const std::string validation = thisRun().withValidation ? "on" : "off";
  std::cout << "Device: " << gpu.description() << "\nRectify " << kVersion
            << (thisRun().isEmbedded ? " embedded" : (thisRun().withLayer ? " on" : " off")) << ", validation "
            << validation << '\n'
            << std::flush;
  testing::Test::RecordProperty("device", gpu.description());
  testing::Test::RecordProperty("rectify", kVersion);
  testing::Test::RecordProperty("form", thisRun().isEmbedded ? "library" : "layer");
  testing::Test::RecordProperty("validation", validation);
  testing::Test::RecordProperty("pixels", thisRun().withPixels ? "compared" : "not compared");
}

int runWithLayer() {
  introduceDevice();
  if (!thisRun().withValidation) std::cout << "Every case runs without validation.\n";
  if (!thisRun().withPixels)
    std::cout << "No picture is compared, and nothing is submitted: a pass says nothing of pixels.\n";
  const int status = runTests();
  if (status == 0 && testing::UnitTest::GetInstance()->successful_test_count() == 0)
    throw std::runtime_error("no case ran");
  return status;
}

}  // namespace
}  // namespace rectify::test

int main(int argc, char** argv) try {
  using namespace rectify::test;
  // Ours are read first, because GoogleTest fixes its XML file as it reads its own.
  std::vector<char*> ours;
  for (char* argument : std::span(argv, static_cast<size_t>(argc))) {
    const std::string_view text = argument;
    if (text == "--help" || text == "-h") {
      std::cout << kHelp;
      return 0;
    }
    if (!text.starts_with("--gtest_")) ours.push_back(argument);
  }
  if (!readOptions(static_cast<int>(ours.size()), ours.data())) return 0;
  testing::InitGoogleTest(&argc, argv);
  if (GTEST_FLAG_GET(list_tests)) return RUN_ALL_TESTS();

  prepareEnvironment();
  pinDefaultSettings();
  if (thisRun().withLayer) return runWithLayer();
#ifdef _WIN32
  throw std::runtime_error("--without-layer needs Linux");
#else
  return runWithoutLayer(introduceDevice);
#endif
} catch (const std::exception& error) {
  std::cerr << "rectify-conformance: " << error.what() << '\n';
  return 2;
}
