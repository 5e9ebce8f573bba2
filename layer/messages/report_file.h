#pragma once

#include <mutex>

#include "messages/message.h"

namespace rectify {

// The JSON file of findings (docs/report-mode.md). One object serves every instance and device of the process that
// names the same file, so that a later one does not overwrite what an earlier one found. The layer and each library
// have an object of their own, so saving also keeps the lines that those have written in this process.
class ReportFile {
 public:
  // Replaces %p in the name with the process ID.
  static ReportFile& named(std::string name);

  explicit ReportFile(std::string path);

  void add(const Message& message, std::string_view profile, bool enforced, uint64_t count);
  // False if there is an equal one already.
  bool addDevice(const std::string& members);
  bool save() const;

  const std::string& path() const { return path_; }

 private:
  struct Entry {
    Message message;
    std::string_view profile;
    bool enforced;
    uint64_t count;
    std::string members;
  };

  std::string path_;
  // Tells this object from the others of the process.
  std::string writer_;
  mutable std::mutex mutex_;
  std::vector<Entry> entries_;
  std::vector<std::string> devices_;
};

}  // namespace rectify
