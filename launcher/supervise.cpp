#include "launcher/supervise.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iostream>

#include "launcher/page.h"
#include "launcher/system/run.h"
#include "launcher/summary.h"
#include "launcher/symbols/symbols.h"
#include "messages/finding_json.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

// The launcher's end of messages/channel.h. Every process inherits the descriptor.
class ChannelFile {
 public:
  ChannelFile() : path_(std::filesystem::absolute(std::filesystem::temp_directory_path() / "rectify-findings-XXXXXX")) {
    const int made = mkostemp(path_.data(), O_APPEND);
    if (made < 0) throw std::system_error(errno, std::generic_category(), "cannot create " + quote(path_));
    // Above those that shell scripts redirect.
    descriptor_ = fcntl(made, F_DUPFD, 100);
    if (descriptor_ >= 0) close(made);
    if (descriptor_ < 0) descriptor_ = made;
    struct stat status {};
    fstat(descriptor_, &status);
    std::string description;
    for (const uint64_t number : {static_cast<uint64_t>(getpid()), static_cast<uint64_t>(descriptor_),
                                  uint64_t{status.st_dev}, uint64_t{status.st_ino}}) {
      description += std::to_string(number) + ':';
    }
    setenv(kChannelVariable, (description + path_).c_str(), 1);
  }
  ChannelFile(const ChannelFile&) = delete;
  ChannelFile& operator=(const ChannelFile&) = delete;
  ~ChannelFile() {
    close(descriptor_);
    unlink(path_.c_str());
  }

  // Not by its path, since the program may have emptied the temporary folder.
  Findings read() const {
    std::ifstream file("/proc/self/fd/" + std::to_string(descriptor_));
    return Findings(file);
  }

 private:
  std::string path_;
  int descriptor_ = -1;
};

bool save(const std::string& path, const std::string& text) {
  if (path.empty() || platform::writeWholeFile(path, text)) return true;
  std::cerr << "rectify: cannot write " << quote(path) << '\n';
  return false;
}

bool present(Findings& findings, const Arguments& arguments, const std::string& reportFile) {
  if (!addSymbols(findings)) std::cerr << "rectify: for files and lines, install addr2line (Debian's binutils)\n";
  std::cerr << summaryOf(findings);
  const Json report{{"version", kReportVersion}, {"layer_version", kVersion}, {"findings", findings.list}};
  // An empty report would say that the layer ran. The layer itself has said if the file cannot be written.
  if (findings.hasDevice && !findings.isDamaged && !reportFile.empty())
    platform::writeWholeFile(reportFile, report.dump(2) + '\n');
  return save(arguments.htmlFile, arguments.htmlFile.empty() ? "" : pageOf(findings, arguments.command[0]));
}

}  // namespace

int superviseProgram(const Arguments& arguments, const std::string& reportFile) {
  int status = 0;
  Findings findings = [&] {
    const ChannelFile channel;
    status = runAndRelaySignals(arguments.command);
    return channel.read();
  }();
  const bool isSaved = present(findings, arguments, reportFile);
  if (WIFSIGNALED(status)) return dieBy(WTERMSIG(status));
  if (WEXITSTATUS(status) != 0) return WEXITSTATUS(status);

  if (!findings.hasDevice) {
    std::cerr << "rectify: the program made no Vulkan device under the layer, or the layer could not reach the "
                 "launcher; see --check\n";
  } else if (findings.isDamaged) {
    std::cerr << "rectify: not all that the layer said could be read\n";
  } else if (findings.list.empty() && arguments.report) {
    std::cerr << "rectify: nothing to mend\n";
  }
  if (arguments.failOnFindings && !findings.list.empty()) return kHasFindings;
  // A gate must not pass because it could not hear.
  const bool wasDeaf = arguments.failOnFindings && (!findings.hasDevice || findings.isDamaged);
  return isSaved && !wasDeaf ? 0 : kLauncherFailed;
}

}  // namespace rectify::launcher
