#include "messages/report_file.h"

#include <algorithm>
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

}  // namespace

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
  std::string findings;
  for (const Entry& entry : entries_) {
    findings += (findings.empty() ? "\n    {" : ",\n    {") + field("count", std::to_string(entry.count)) + ", " +
                entry.members + "}";
  }
  const std::string text = "{\n  " + field("version", std::to_string(kReportVersion)) + ",\n  " +
                           field("layer_version", jsonString(kVersion)) + ",\n  " +
                           field("findings", "[" + findings + (findings.empty() ? "]" : "\n  ]")) + "\n}\n";

  return platform::writeWholeFile(path_, text);
}

}  // namespace rectify
