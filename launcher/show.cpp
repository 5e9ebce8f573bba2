#include "launcher/show.h"

#include <iostream>

#include "launcher/present.h"
#include "launcher/report_shape.h"
#include "launcher/system/system.h"
#include "messages/finding_json.h"
#include "messages/mute.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

Json reportInFile(const std::string& path) {
  constexpr size_t kMostBytes = kMostReportMebibytes << 20U;
  const platform::FileKind kind = platform::kindOfFile(path);
  if (kind == platform::FileKind::Missing) throw std::runtime_error("there is no such file");
  if (kind != platform::FileKind::Regular) throw std::runtime_error("it is not a regular file");
  const os::MappedFile file = os::mapFile(path);
  if (file.bytes.empty()) throw std::runtime_error("it is empty, or may not be read");
  if (file.bytes.size() > kMostBytes)
    throw std::runtime_error("it is over " + std::to_string(kMostReportMebibytes) + " MiB");

  // PowerShell's redirection makes UTF-16 of it.
  Json report = parseWithinLimits(decodeText(file.bytes));
  if (!report.contains("version") || !report["version"].is_number_unsigned() || !report.contains("findings") ||
      !report["findings"].is_array()) {
    throw std::runtime_error("it is not a Rectify report, which has a \"version\" and a list of \"findings\"");
  }
  if (report["version"] != kReportVersion) {
    throw std::runtime_error("its format is version " + report["version"].dump() + ", and this Rectify reads version " +
                             std::to_string(kReportVersion));
  }
  Json& findings = report["findings"];
  for (size_t i = 0; i < findings.size(); ++i) {
    try {
      completeFinding(findings[i]);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error("in finding " + std::to_string(i + 1) + ", " + error.what());
    }
  }
  checkCoverage(report);
  return report;
}

bool isMuted(const Json& finding, const std::bitset<kMessageIdCount>& muted) {
  for (size_t id = 0; id < kMessageIdCount; ++id) {
    if (muted[id] && finding.at("id") == kindOf(static_cast<MessageId>(id)).name) return true;
  }
  return false;
}

}  // namespace

int showReports(const Arguments& arguments) {
  Findings findings;
  const Settings settings = arguments.givenSettings();
  const auto muted = mutedIds(settings);
  for (const std::string& path : arguments.reports) {
    try {
      Json report = reportInFile(path);
      // Reports before 0.4.0 do not list their devices.
      findings.hasDevice |= !report.contains("devices") || !report["findings"].empty();
      for (const Json& device : report.value("devices", Json::array())) findings.addDevice(device);
      for (const Json& reason : report.value("unchecked", Json::array()))
        findings.unchecked.insert(withoutControls(reason.get<std::string>()));
      for (Json& finding : report["findings"]) {
        finding.erase("writer");
        if (!isMuted(finding, muted)) findings.add(std::move(finding));
      }
    } catch (const std::runtime_error& error) {
      throw std::runtime_error("cannot show " + quote(path) + ": " + error.what());
    }
  }
  findings.sort();
  if (!findings.hasDevice) findings.unchecked.insert("no Vulkan device was created while these reports were written");
  const std::string& merged = settings.value(Key::ReportFile);
  bool isSaved = present(findings, arguments, std::cout);
  if (!merged.empty()) isSaved = saveText(merged, reportOf(findings)) && isSaved;
  return conclude(findings, arguments, isSaved, std::cout);
}

}  // namespace rectify::launcher
