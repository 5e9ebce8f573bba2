#include <iostream>

#include "launcher/arguments.h"
#include "launcher/check.h"
#include "launcher/exit_status.h"
#include "launcher/loader.h"
#include "launcher/prefix.h"
#include "launcher/show.h"
#include "launcher/supervise.h"
#include "launcher/system/system.h"
#include "settings/settings_sources.h"
#include "support/identity.h"
#include "support/platform.h"

namespace rectify::launcher {
namespace {

// Last in the list, and below the implicit layers, it sees what the driver gets.
void addValidation() {
  // The loader would pass over a missing layer in silence.
  if (!Loader().listsLayer(kValidationLayer)) {
    throw std::runtime_error(
        "--validate needs Khronos's validation layer (the Vulkan SDK, or Debian's vulkan-validationlayers)");
  }
  const std::string layers = platform::variable("VK_INSTANCE_LAYERS");
  if (layers.find(kValidationLayer) != std::string::npos) return;
  const char* separator = os::kIsWindows ? ";" : ":";
  os::setVariable("VK_INSTANCE_LAYERS", layers + (layers.empty() ? "" : separator) + kValidationLayer);
}

int launch(const Arguments& arguments) {
  if (arguments.help || arguments.version) {
    std::cout << (arguments.help ? helpText() : std::string("rectify ") + kVersion + '\n');
    return 0;
  }
  if (arguments.show) return showReports(arguments);
  for (const auto& [name, value] : arguments.variables) os::setVariable(name, value);
  if (arguments.report) os::setVariable("VK_RECTIFY_MODE", "report");
  os::turnLayerOn(ownPrefix());
  if (arguments.validate) addValidation();

  if (arguments.check) return checkInstallation() ? 0 : kCheckFailed;
  if (isDisabledByEnvironment()) {
    const std::string reason = std::string(kDisableVariable) + " is set, so the layer is off";
    if (arguments.failOnFindings) throw std::runtime_error(reason + " and could find nothing");
    std::cerr << "rectify: " << reason << '\n';
  }
  const Settings settings = loadSettings(nullptr);
  // With %p, each process has a file of its own.
  const std::string& named = settings.value(Key::ReportFile);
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
