#include "launcher/present.h"

#include <iostream>

#include "launcher/exit_status.h"
#include "launcher/line_choice.h"
#include "launcher/page.h"
#include "launcher/sarif.h"
#include "launcher/summary.h"
#include "launcher/symbols/symbols.h"
#include "messages/finding_json.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

std::string subjectOf(const Arguments& arguments) {
  if (!arguments.show) return arguments.command[0];
  return arguments.reports.size() == 1 ? arguments.reports[0] : countOf(arguments.reports.size(), "report");
}

}  // namespace

bool present(Findings& findings, const Arguments& arguments, std::ostream& summary) {
  const Origin origin = arguments.show ? Origin::SavedReport : Origin::ThisRun;
  SymbolFinder finder(arguments.symbolFolders, origin);
  addSymbols(findings, finder);
  markLinesToFix(findings, arguments.skipped);
  for (const std::string& note : finder.notes()) std::cerr << "rectify: " << note << '\n';
  const std::vector<LineFindings> lines = findingsByLine(findings);
  summary << summaryOf(lines);

  SourceRoot sources(arguments.sourceRoot, origin);
  const bool hasPage =
      arguments.htmlFile.empty() || saveText(arguments.htmlFile, pageOf(findings, subjectOf(arguments), sources));
  const bool hasSarif =
      arguments.sarifFile.empty() || saveText(arguments.sarifFile, sarifOf(lines, findings.unchecked, sources));
  return hasPage && hasSarif;
}

int conclude(const Findings& findings, const Arguments& arguments, bool isSaved, std::ostream& summary) {
  for (const std::string& reason : findings.unchecked) summary << "rectify: not fully checked: " << reason << '\n';
  if (findings.list.empty() && findings.unchecked.empty() && (arguments.report || arguments.show))
    summary << "rectify: nothing to fix\n";
  if (arguments.failOnFindings && !findings.list.empty()) return kHasFindings;
  const bool failsUnchecked = arguments.failOnFindings && !findings.unchecked.empty();
  return isSaved && !failsUnchecked ? 0 : kLauncherFailed;
}

std::string reportOf(const Findings& findings) {
  Json report{{"version", kReportVersion}, {"layer_version", kVersion}};
  // Merged from reports that list none, an empty list would say that there were none.
  if (!findings.devices.empty() || !findings.hasDevice) report["devices"] = findings.devices;
  report["unchecked"] = findings.unchecked;
  report["findings"] = findings.list;
  return report.dump(2) + '\n';
}

bool saveText(const std::string& path, const std::string& text) {
  if (platform::writeWholeFile(path, text)) return true;
  std::cerr << "rectify: cannot write " << quote(path) << '\n';
  return false;
}

}  // namespace rectify::launcher
