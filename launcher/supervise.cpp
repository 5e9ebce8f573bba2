#include "launcher/supervise.h"

#include <iostream>

#include "launcher/exit_status.h"
#include "launcher/present.h"
#include "launcher/system/system.h"
#include "support/platform.h"

namespace rectify::launcher {

int superviseProgram(const Arguments& arguments, const std::string& reportFile) {
  os::Ending ending;
  Findings findings = [&] {
    const os::ChannelFile channel;
    ending = os::runProgram(arguments.command);
    return Findings::fromChannel(channel.read());
  }();
  const bool isSaved = present(findings, arguments, std::cerr);
  // An empty report would say that the layer ran. The layer itself has said if the file cannot be written.
  if (findings.hasDevice && !findings.isDamaged && !reportFile.empty())
    platform::writeWholeFile(reportFile, reportOf(findings));
  if (ending.status != 0) return os::endLike(ending);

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
