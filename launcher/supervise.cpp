#include "launcher/supervise.h"

#include <chrono>
#include <iostream>

#include "launcher/present.h"
#include "launcher/system/system.h"
#include "support/platform.h"

namespace rectify::launcher {
namespace {

// A helper process may take a moment to follow the program.
bool isStillInUse(os::ChannelFile& channel) {
  constexpr int kTries = 40;
  for (int tries = 0; tries < kTries && channel.hasWriter(); ++tries) os::sleepFor(std::chrono::milliseconds(50));
  return channel.hasWriter();
}

Findings gather(os::Command command, os::Ending& ending) {
  os::ChannelFile channel;
  ending = os::runProgram(command);
  const bool endedEarly = isStillInUse(channel);
  Findings findings = Findings::fromChannel(channel.read());
  if (endedEarly) findings.unchecked.insert("the program ended while a process that it started was still using Vulkan");
  if (ending.status != 0) findings.unchecked.insert("the program failed, so it may not have run to its end");
  if (!findings.hasDevice) {
    findings.unchecked.insert(
        "the program created no Vulkan device under the layer, or the layer could not reach the launcher; see --check");
  }
  return findings;
}

void expectReportMode(Findings& findings) {
  for (const Json& device : findings.devices) {
    if (device.contains("unchecked") || device.value("mode", "") == "report") continue;
    if (device.contains("mode")) {
      findings.unchecked.insert(inProgramOf(device) + "something changed mode to " + textMember(device, "mode"));
    } else {
      std::cerr << "rectify: the program has a Rectify before 0.4.0, which does not say whether report mode ran; with "
                   "locked = on, it did not\n";
    }
  }
}

}  // namespace

int superviseProgram(const Arguments& arguments, bool wantsReportMode, const std::string& reportFile) {
  os::Ending ending;
  Findings findings = gather(arguments.command, ending);
  if (wantsReportMode) expectReportMode(findings);
  bool isSaved = present(findings, arguments, std::cerr);
  // To a script that reads only the findings, an empty report would say that the layer ran.
  if (findings.hasDevice && !findings.isDamaged && !reportFile.empty()) {
    // A report that cannot be written fails no run, unless it is the only one: an elevated layer writes none.
    const bool isWritten = saveText(reportFile, reportOf(findings));
    isSaved = isSaved && (isWritten || !platform::isPrivileged());
  }
  return ending.status != 0 ? os::endLike(ending) : conclude(findings, arguments, isSaved, std::cerr);
}

}  // namespace rectify::launcher
