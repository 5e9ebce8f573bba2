#include "launcher/arguments.h"

#include <getopt.h>

#include <array>
#include <utility>

#include "launcher/paths.h"
#include "launcher/system/system.h"
#include "messages/mute.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

constexpr std::array<option, 16> kOptions{{{"profile", required_argument, nullptr, 'p'},
                                           {"set", required_argument, nullptr, 's'},
                                           // Short for --set, as it was before other names began with an s.
                                           {"s", required_argument, nullptr, 's'},
                                           {"report", no_argument, nullptr, 'r'},
                                           {"html", required_argument, nullptr, 'H'},
                                           {"sarif", required_argument, nullptr, 'S'},
                                           {"source-root", required_argument, nullptr, 'R'},
                                           {"symbols", required_argument, nullptr, 'y'},
                                           {"skip", required_argument, nullptr, 'k'},
                                           {"show", no_argument, nullptr, 'w'},
                                           {"validate", no_argument, nullptr, 'v'},
                                           {"fail-on-findings", no_argument, nullptr, 'f'},
                                           {"check", no_argument, nullptr, 'c'},
                                           {"help", no_argument, nullptr, 'h'},
                                           {"version", no_argument, nullptr, 'V'},
                                           {}}};

std::string valueOf(const char* option, const char* what) {
  if (*optarg == '\0') throw UsageError(std::string(option) + " needs " + what);
  return optarg;
}

Assignment assignmentOf(std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos) throw UsageError("--set takes KEY=VALUE, and got " + quote(text));
  return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1)), "--set"};
}

}  // namespace

Arguments::Arguments(std::vector<std::string> words) {
  const int count = static_cast<int>(words.size());
  std::vector<char*> pointers = os::argumentVectorOf(words);
  char** values = pointers.data();
  opterr = 0;
  for (bool more = true; more;) {
    const int position = optind;
    // The + stops at the program's name, so that its own options stay its own.
    switch (getopt_long(count, values, "+:h", kOptions.data(), nullptr)) {
      case 'p': addSetting({"profile", optarg, "--profile"}); break;
      case 's': addSetting(assignmentOf(optarg)); break;
      case 'H': htmlFile = valueOf("--html", "a file name"); break;
      case 'S': sarifFile = valueOf("--sarif", "a file name"); break;
      case 'R': sourceRoot = valueOf("--source-root", "a folder"); break;
      case 'y': symbolFolders.push_back(valueOf("--symbols", "a folder")); break;
      case 'k': skipped.push_back(valueOf("--skip", "a part of a path or a name")); break;
      case 'w': show = true; break;
      case 'r': report = true; break;
      case 'v': validate = true; break;
      case 'f': failOnFindings = true; break;
      case 'c': check = true; break;
      case 'h': help = true; break;
      case 'V': version = true; break;
      case -1:
        // Options may follow the names of reports, but not a "--".
        more = show && optind == position && optind < count;
        if (more) reports.emplace_back(values[optind++]);
        break;
      case ':': throw UsageError(quote(values[position]) + " needs a value");
      default: throw UsageError("unknown option " + quote(values[position]));
    }
  }
  std::vector<std::string>& rest = show ? reports : command;
  rest.insert(rest.end(), values + std::min(optind, count), values + count);
  for (const std::string& word : std::exchange(reports, {}))
    std::ranges::move(os::expandWildcards(word), std::back_inserter(reports));
  if (!help && !version) checkCombination();
}

void Arguments::addSetting(const Assignment& assignment) {
  Settings alone;
  alone.assign(assignment);
  alone = withMuteChecked(alone);
  if (!alone.problems().empty()) throw UsageError(alone.problems().front().detail);
  settings[lowerCase(assignment.key)] = assignment.value;
}

void Arguments::checkCombination() const {
  for (const std::string& folder : symbolFolders) {
    if (platform::kindOfFile(folder) != platform::FileKind::Folder)
      throw UsageError("--symbols takes a folder, and " + quote(folder) + " is none");
  }
  // That of another machine need not be here.
  if (!sourceRoot.empty() && !isAbsolutePath(sourceRoot) &&
      platform::kindOfFile(sourceRoot) != platform::FileKind::Folder)
    throw UsageError("--source-root takes a folder, and " + quote(sourceRoot) + " is none");
  if (!show) {
    if (check && !command.empty()) throw UsageError("--check runs no program");
    if (!check && command.empty()) throw UsageError("no program to run");
    return;
  }
  if (reports.empty()) throw UsageError("--show needs a report file");
  const size_t settingsOfShow = settings.count("mute") + settings.count("report_file");
  if (check || report || validate || settings.size() > settingsOfShow)
    throw UsageError(
        "--show runs nothing, so it takes no --check, --report or --validate, and of the settings only mute and "
        "report_file");
}

Settings Arguments::givenSettings() const {
  Settings given;
  for (const auto& [key, value] : settings) given.assign({key, value, "--set"});
  return given;
}

std::string helpText() {
  std::string profiles;
  for (const Profile& profile : kProfiles)
    appendItem(profiles, std::string(profile.name) + (profiles.empty() ? " (the default)" : ""));
  return R"(Usage: rectify [OPTION]... [--] PROGRAM [ARGUMENT]...
       rectify [OPTION]... --show REPORT...
       rectify [OPTION]... --check

Runs a Vulkan program with the viewport and scissor rules of Direct3D or Metal.

  --profile NAME      )" +
         profiles + R"(
  --set KEY=VALUE     any setting, such as flip_y=on or mute=ID,ID; see rectify(1)
  --report            change nothing, and list the source lines that rely on the rules
  --html FILE         write the findings as a web page, with pictures
  --sarif FILE        write the findings as SARIF 2.1.0, for code review and editors
  --source-root DIR   make SARIF paths relative to DIR, and quote only sources in it
  --skip TEXT         skip stack frames whose path or function contains TEXT; may repeat
  --symbols DIR       also search DIR for modules and PDBs, by build ID; may repeat
  --show              run nothing; merge saved reports and show them
  --validate          enable the Khronos validation layer below Rectify
  --fail-on-findings  exit with 3 if the program succeeds but has findings
  --check             show whether the layer loads, on which devices, with which settings
  -h, --help          show this help
  --version           show the version

A finding is a place where a program relies on the rules, or makes an invalid call.

The exit status is the program's. Otherwise it is 1 if --check fails, 2 for bad usage,
125 if rectify itself fails, a report is damaged or --fail-on-findings could not check
the whole run, 126 if the program cannot be run, and 127 if it is not found.

In Steam's launch options: rectify %command%
)";
}

}  // namespace rectify::launcher
