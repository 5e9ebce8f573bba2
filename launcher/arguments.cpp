#include "launcher/arguments.h"

#include <getopt.h>

#include <array>

#include "messages/mute.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

void addSetting(std::map<std::string, std::string>& variables, const Assignment& assignment) {
  Settings settings;
  settings.assign(assignment);
  settings = withMuteChecked(settings);
  if (!settings.problems().empty()) throw UsageError(settings.problems().front().detail);
  variables["VK_RECTIFY_" + upperCase(assignment.key)] = assignment.value;
}

Assignment assignmentOf(std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos) throw UsageError("--set takes KEY=VALUE, and got " + quote(text));
  return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1)), "--set"};
}

}  // namespace

Arguments::Arguments(int count, char** values) {
  static constexpr std::array<option, 10> kOptions{{{"profile", required_argument, nullptr, 'p'},
                                                    {"set", required_argument, nullptr, 's'},
                                                    {"report", no_argument, nullptr, 'r'},
                                                    {"html", required_argument, nullptr, 'H'},
                                                    {"validate", no_argument, nullptr, 'v'},
                                                    {"fail-on-findings", no_argument, nullptr, 'f'},
                                                    {"check", no_argument, nullptr, 'c'},
                                                    {"help", no_argument, nullptr, 'h'},
                                                    {"version", no_argument, nullptr, 'V'},
                                                    {}}};
  opterr = 0;
  for (bool more = true; more;) {
    const int position = optind;
    // The + stops at the program's name, so that its own options stay its own.
    switch (getopt_long(count, values, "+:h", kOptions.data(), nullptr)) {
      case 'p': addSetting(variables, {"profile", optarg, "--profile"}); break;
      case 's': addSetting(variables, assignmentOf(optarg)); break;
      case 'H':
        htmlFile = optarg;
        if (htmlFile.empty()) throw UsageError("--html needs a file name");
        break;
      case 'r': report = true; break;
      case 'v': validate = true; break;
      case 'f': failOnFindings = true; break;
      case 'c': check = true; break;
      case 'h': help = true; break;
      case 'V': version = true; break;
      case -1: more = false; break;
      case ':': throw UsageError(quote(values[position]) + " needs a value");
      default: throw UsageError("unknown option " + quote(values[position]));
    }
  }
  command = values + optind;
  if (help || version) return;
  if (check && *command != nullptr) throw UsageError("--check runs no program");
  if (!check && *command == nullptr) throw UsageError("no program to run");
}

const char* helpText() {
  return R"(Usage: rectify [OPTION]... [--] PROGRAM [ARGUMENT]...
       rectify [OPTION]... --check

Runs a Vulkan program with the viewport and scissor rules of Direct3D or Metal.

  --profile NAME      d3d12 (the default), d3d11, d3d11_fl10, d3d11_fl9, d3d9 or metal
  --set KEY=VALUE     any setting, such as flip_y=on or mute=ID,ID; see rectify(1)
  --report            change nothing, and list the lines that rely on the rules
  --html FILE         write the findings as a page, with pictures
  --validate          put Khronos validation below the layer
  --fail-on-findings  exit with 3 if the program succeeds but the layer has findings
  --check             say whether the layer loads, on which devices, with which settings
  -h, --help          show this help
  --version           show the version

The exit status is the program's. Otherwise it is 1 if --check fails, 2 for bad usage,
125 if rectify itself fails or --fail-on-findings does not hear from the layer,
126 if the program cannot be run, 127 if it is not found.

In Steam's launch options: rectify %command%
)";
}

}  // namespace rectify::launcher
