#include "launcher/present.h"

#include <iostream>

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
  SymbolFinder finder(arguments.symbolFolders, !arguments.show);
  addSymbols(findings, finder);
  markLinesToMend(findings, arguments.skipped);
  for (const std::string& note : finder.notes()) std::cerr << "rectify: " << note << '\n';
  summary << summaryOf(findings);

  SourceRoot sources(arguments.sourceRoot,
                     arguments.show ? SourceRoot::Paths::OfAReport : SourceRoot::Paths::OfThisRun);
  const bool hasPage =
      arguments.htmlFile.empty() || saveText(arguments.htmlFile, pageOf(findings, subjectOf(arguments), sources));
  return (arguments.sarifFile.empty() || saveText(arguments.sarifFile, sarifOf(findings, sources))) && hasPage;
}

std::string reportOf(const Findings& findings) {
  return Json{{"version", kReportVersion}, {"layer_version", kVersion}, {"findings", findings.list}}.dump(2) + '\n';
}

bool saveText(const std::string& path, const std::string& text) {
  if (platform::writeWholeFile(path, text)) return true;
  std::cerr << "rectify: cannot write " << quote(path) << '\n';
  return false;
}

}  // namespace rectify::launcher
