#include <iostream>

#include "launcher/arguments.h"
#include "launcher/check.h"
#include "launcher/loader.h"
#include "launcher/prefix.h"
#include "launcher/system/run.h"
#include "launcher/supervise.h"
#include "settings/settings_sources.h"
#include "support/identity.h"
#include "support/platform.h"

namespace rectify::launcher {
namespace {

// Implicit layers stand above those of VK_INSTANCE_LAYERS, so validation sees what the driver gets.
void addValidation() {
  // The loader would pass over a missing layer in silence.
  if (!Loader().listsLayer(kValidationLayer)) {
    throw std::runtime_error("--validate needs Khronos's validation layer (Debian's vulkan-validationlayers)");
  }
  const std::string layers = platform::variable("VK_INSTANCE_LAYERS");
  if (layers.find(kValidationLayer) != std::string::npos) return;
  setenv("VK_INSTANCE_LAYERS", (layers + (layers.empty() ? "" : ":") + kValidationLayer).c_str(), 1);
}

int launch(const Arguments& arguments) {
  if (arguments.help || arguments.version) {
    std::cout << (arguments.help ? helpText() : std::string("rectify ") + kVersion + '\n');
    return 0;
  }
  exposeManifests(ownPrefix());
  setenv(kEnableVariable, "1", 1);
  for (const auto& [name, value] : arguments.variables) setenv(name.c_str(), value.c_str(), 1);
  if (arguments.report) setenv("VK_RECTIFY_MODE", "report", 1);
  if (arguments.validate) addValidation();
  // Wine hides VK_* variables from a Windows program, unless they have this prefix.
  for (const auto& [name, value] : platform::environment("VK_RECTIFY_"))
    setenv(("WINE" + name).c_str(), value.c_str(), 1);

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
  const bool gathersFindings = arguments.failOnFindings || !arguments.htmlFile.empty() || !reportFile.empty() ||
                               settings.value(Key::Mode) == "report";
  return gathersFindings ? superviseProgram(arguments, reportFile) : becomeProgram(arguments.command);
}

}  // namespace
}  // namespace rectify::launcher

int main(int argc, char** argv) {
  using namespace rectify::launcher;
  try {
    return launch(Arguments(argc, argv));
  } catch (const UsageError& error) {
    std::cerr << "rectify: " << error.what() << "\nTry: rectify --help\n";
    return kBadUsage;
  } catch (const std::exception& error) {
    std::cerr << "rectify: " << error.what() << '\n';
    return kLauncherFailed;
  }
}
