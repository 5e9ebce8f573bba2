#include <iostream>

#include "launcher/arguments.h"
#include "launcher/check.h"
#include "launcher/exit_status.h"
#include "launcher/loader.h"
#include "launcher/manifests.h"
#include "launcher/prefix.h"
#include "launcher/show.h"
#include "launcher/supervise.h"
#include "launcher/system/system.h"
#include "settings/settings_sources.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

// Last in the list, and below the implicit layers, it sees what the driver gets.
void addValidation() {
  // The loader would pass over a missing layer in silence.
  if (!Loader().listsLayer(kValidationLayer)) {
    throw std::runtime_error(
        "--validate needs Khronos's validation layer (the Vulkan SDK, or Debian's vulkan-validationlayers)");
  }
  addToEndOf("VK_INSTANCE_LAYERS", kValidationLayer);
}

// An elevated program takes no file name from a variable. So the launcher alone writes the report then.
void exportSettings(const Arguments& arguments) {
  for (const auto& [key, value] : arguments.settings) {
    if (!platform::isPrivileged() || !namesFile({key, value, ""})) {
      os::setVariable("VK_RECTIFY_" + upperCase(key), value);
    } else if (key != "report_file" || value.find("%p") != std::string::npos) {
      throw UsageError(
          "an elevated program writes no file of its own: use log_file=stderr, and a report_file without %p");
    }
  }
  if (arguments.report) os::setVariable("VK_RECTIFY_MODE", "report");
}

// The program may still have the library linked in, so this stops nothing.
void warnIfLayerIsMissing() try {
  const Loader loader;
  if (!loader.listsLayer(kLayerName) && !os::loaderTakesNoLayers())
    std::cerr << "rectify: the layer will not load: " << adviceWhenInactive(loader) << '\n';
} catch (const std::runtime_error&) {
  // There is no loader here, and the program may bring its own.
}

int launch(const Arguments& arguments) {
  if (arguments.help || arguments.version) {
    std::cout << (arguments.help ? helpText() : std::string("rectify ") + kVersion + '\n');
    return 0;
  }
  if (arguments.show) return showReports(arguments);
  exportSettings(arguments);
  os::turnLayerOn(ownPrefix());
  if (arguments.validate) addValidation();

  if (arguments.check) return checkInstallation() ? 0 : kCheckFailed;
  if (isDisabledByEnvironment()) {
    const std::string reason = std::string(kDisableVariable) + " is set, so the layer is off";
    if (arguments.failOnFindings) throw std::runtime_error(reason + " and could find nothing");
    std::cerr << "rectify: " << reason << '\n';
  } else {
    warnIfLayerIsMissing();
  }
  const Settings settings = loadSettings(nullptr);
  // With %p, each process has a file of its own.
  const auto given = arguments.settings.find("report_file");
  const std::string& named = given != arguments.settings.end() ? given->second : settings.value(Key::ReportFile);
  const std::string reportFile = named.find("%p") == std::string::npos ? named : "";
  const bool wantsReportMode = settings.value(Key::Mode) == "report";
  const bool gathersFindings = arguments.failOnFindings || !arguments.htmlFile.empty() ||
                               !arguments.sarifFile.empty() || !reportFile.empty() || wantsReportMode;
  return gathersFindings ? superviseProgram(arguments, wantsReportMode, reportFile)
                         : os::becomeProgram(arguments.command);
}

}  // namespace
}  // namespace rectify::launcher

int main(int argc, char** argv) {
  using namespace rectify::launcher;
  try {
    return launch(Arguments(os::start(argc, argv)));
  } catch (const UsageError& error) {
    std::cerr << "rectify: " << error.what() << "\nTry: rectify --help\n";
    return kBadUsage;
  } catch (const std::exception& error) {
    std::cerr << "rectify: " << error.what() << '\n';
    return kLauncherFailed;
  }
}
