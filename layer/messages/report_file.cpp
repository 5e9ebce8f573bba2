#include "messages/report_file.h"

#include <algorithm>
#include <forward_list>

#include "support/identity.h"
#include "support/immortal.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify {
namespace {

// Raised only when a field is removed or changes its meaning.
constexpr int kFormatVersion = 1;

struct OpenFiles {
  std::mutex mutex;
  std::unique_ptr<std::forward_list<ReportFile>> files;
};
Immortal<OpenFiles> openFiles;

std::string field(std::string_view name, const std::string& json) { return jsonString(name) + ": " + json; }

bool writeWhole(const std::string& path, const std::string& text) {
  const platform::File file = platform::openFile(path, 'w');
  return file && std::fwrite(text.data(), 1, text.size(), file.get()) == text.size() && std::fflush(file.get()) == 0;
}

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
  entries_.push_back({message, profile, enforced, count});
}

std::string ReportFile::jsonOf(const Entry& entry) {
  const Message& message = entry.message;
  const MessageKind& kind = kindOf(message.id);
  std::string objects;
  for (const NamedObject& object : message.place.objects) {
    appendItem(objects, "{" + field("type", jsonString(nameOf(object.type))) + ", " +
                            field("name", jsonString(object.name)) + "}");
  }
  std::string labels;
  for (const std::string& label : message.place.labels) appendItem(labels, jsonString(label));

  std::string fields;
  const auto add = [&](std::string_view name, const std::string& json) {
    fields += (fields.empty() ? "\n      " : ",\n      ") + field(name, json);
  };
  add("id", jsonString(kind.name));
  add("severity", jsonString(nameOf(kind.severity())));
  add("rule", jsonString(kind.rule));
  add("profile", jsonString(entry.profile));
  add("mode", jsonString(entry.enforced ? "enforce" : "report"));
  add("count", std::to_string(entry.count));
  add("command", jsonString(message.command));
  add("cause", jsonString(kind.cause));
  add("values", jsonString(message.values));
  add("mend", jsonString(kind.mend));
  add("objects", "[" + objects + "]");
  add("labels", "[" + labels + "]");
  return "    {" + fields + "\n    }";
}

bool ReportFile::save() const {
  const std::scoped_lock lock(mutex_);
  std::string findings;
  for (const Entry& entry : entries_) findings += (findings.empty() ? "\n" : ",\n") + jsonOf(entry);
  const std::string text = "{\n  " + field("version", std::to_string(kFormatVersion)) + ",\n  " +
                           field("layer_version", jsonString(kVersion)) + ",\n  " +
                           field("findings", "[" + findings + (findings.empty() ? "]" : "\n  ]")) + "\n}\n";

  // Renaming would put a plain file in the place of a device or a pipe.
  if (platform::kindOfFile(path_) == platform::FileKind::Other) return false;
  // A crash while writing must leave the last whole report.
  const std::string draft = path_ + '.' + std::to_string(platform::processId()) + ".tmp";
  if (writeWhole(draft, text)) return platform::replaceFile(draft, path_);
  static_cast<void>(std::remove(draft.c_str()));
  return false;
}

}  // namespace rectify
