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

// The findings of `text` whose lines start with `ofProcess` and not with `own`.
std::vector<std::string_view> linesOfOthers(std::string_view text, std::string_view ofProcess, std::string_view own) {
  std::vector<std::string_view> lines;
  for (size_t end = text.find('\n'); end != std::string_view::npos;
       text.remove_prefix(end + 1), end = text.find('\n')) {
    const std::string_view line = text.substr(0, end);
    if (line.starts_with(ofProcess) && !line.starts_with(own)) lines.push_back(line.substr(0, line.rfind('}') + 1));
  }
  return lines;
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

bool ReportFile::save() const {
  const std::scoped_lock lock(mutex_);
  constexpr size_t kLargestFile = size_t{1} << 28U;
  const std::string ofProcess = R"(    {"writer": ")" + std::to_string(platform::processId()) + '.' +
                                std::to_string(platform::processStartTime()) + '.';
  const std::string own = ofProcess + writer_ + "\", ";
  const std::string before = platform::readFile(path_, kLargestFile).value_or("");
  std::string findings;
  const auto nextLine = [&]() -> std::string& { return findings.append(findings.empty() ? "\n" : ",\n"); };
  for (const std::string_view line : linesOfOthers(before, ofProcess, own)) nextLine().append(line);
  for (const Entry& entry : entries_) {
    nextLine()
        .append(own)
        .append(field("count", std::to_string(entry.count)))
        .append(", ")
        .append(entry.members)
        .append("}");
  }
  const std::string text = "{\n  " + field("version", std::to_string(kReportVersion)) + ",\n  " +
                           field("layer_version", jsonString(kVersion)) + ",\n  " +
                           field("findings", "[" + findings + (findings.empty() ? "]" : "\n  ]")) + "\n}\n";

  return platform::writeWholeFile(path_, text);
}

}  // namespace rectify
