#include "messages/report_file.h"

#include <algorithm>
#include <chrono>
#include <forward_list>

#include "messages/finding_json.h"
#include "support/identity.h"
#include "support/immortal.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify {
namespace {

struct OpenFiles {
  std::mutex mutex;
  std::unique_ptr<std::forward_list<ReportFile>> files;
};
Immortal<OpenFiles> openFiles;

std::string field(std::string_view name, const std::string& json) { return jsonString(name) + ": " + json; }

// A JSON array with an object on each line, whose first member `mark` says who wrote it. The lines of `before` that
// other writers of this process made are kept.
std::string arrayOf(const std::vector<std::string>& members, const char* mark, const std::string& writer,
                    std::string_view before) {
  const std::string ofProcess = "    {" + jsonString(mark) + ": \"" + std::to_string(platform::processId()) + '.' +
                                std::to_string(platform::processStartTime()) + '.';
  const std::string own = ofProcess + writer + "\", ";
  std::string text;
  const auto nextLine = [&]() -> std::string& { return text.append(text.empty() ? "\n" : ",\n"); };
  for (size_t end = 0; (end = before.find('\n')) != std::string_view::npos; before.remove_prefix(end + 1)) {
    const std::string_view line = before.substr(0, end);
    if (line.starts_with(ofProcess) && !line.starts_with(own)) nextLine().append(line.substr(0, line.rfind('}') + 1));
  }
  for (const std::string& each : members) nextLine().append(own).append(each).append("}");
  return '[' + text + (text.empty() ? "]" : "\n  ]");
}

}  // namespace

ReportFile::ReportFile(std::string path)
    : path_(std::move(path)), writer_(std::to_string(std::chrono::steady_clock::now().time_since_epoch().count())) {}

ReportFile& ReportFile::named(std::string name) {
  for (size_t at = name.find("%p"); at != std::string::npos; at = name.find("%p", at)) {
    name.replace(at, 2, std::to_string(platform::processId()));
  }
  std::string path = platform::absolutePath(name);

  const std::scoped_lock lock(openFiles->mutex);
  if (!openFiles->files) openFiles->files = std::make_unique<std::forward_list<ReportFile>>();
  auto& files = *openFiles->files;
  const auto found = std::ranges::find(files, path, &ReportFile::path);
  return found != files.end() ? *found : files.emplace_front(std::move(path));
}

void ReportFile::add(const Message& message, std::string_view profile, bool enforced, uint64_t count) {
  const std::scoped_lock lock(mutex_);
  for (Entry& entry : entries_) {
    if (entry.profile == profile && entry.enforced == enforced && samePlace(entry.message, message)) {
      entry.count += count;
      return;
    }
  }
  entries_.push_back({message, profile, enforced, count, jsonMembersOf(message, profile, enforced)});
}

bool ReportFile::addDevice(const std::string& members) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::find(devices_, members) != devices_.end()) return false;
  devices_.push_back(members);
  return true;
}

bool ReportFile::save() const {
  const std::scoped_lock lock(mutex_);
  constexpr size_t kLargestFile = size_t{1} << 28U;
  const std::string before = platform::readFile(path_, kLargestFile).value_or("");
  std::vector<std::string> findings;
  findings.reserve(entries_.size());
  for (const Entry& entry : entries_)
    findings.push_back(field("count", std::to_string(entry.count)) + ", " + entry.members);
  // A copy of an earlier release takes every line with a "writer" for a finding.
  const std::string text = "{\n  " + field("version", std::to_string(kReportVersion)) + ",\n  " +
                           field("layer_version", jsonString(kVersion)) + ",\n  " +
                           field("devices", arrayOf(devices_, "owner", writer_, before)) + ",\n  " +
                           field("findings", arrayOf(findings, "writer", writer_, before)) + "\n}\n";
  return platform::writeWholeFile(path_, text);
}

}  // namespace rectify
