#pragma once

#include <array>
#include <atomic>
#include <mutex>

#include "messages/log.h"
#include "messages/report_file.h"

namespace rectify {

// Tells the launcher's --fail-on-findings, if it has named a file.
void appendToMarker(const std::string& path, MessageId id);

// A device's findings: says each once, counts the repeats, and sums up at the end.
class Reporter {
 public:
  struct Outputs {
    const Log& log;
    ReportFile* reportFile;
    const std::string& markerFile;
  };

  Reporter(const Outputs& outputs, std::string_view profile, bool enforcing)
      : outputs_(outputs), profile_(profile), enforcing_(enforcing) {}

  // `describe` gives the values as text, and `locate` the Place. When enforcing, a repeat calls neither, and costs one
  // atomic addition.
  template <typename Describe, typename Locate>
  [[gnu::cold]] void report(MessageId id, const char* command, Describe describe, Locate locate) noexcept {
    if (counts_[static_cast<size_t>(id)].fetch_add(1, std::memory_order_relaxed) != 0 && enforcing_) return;
    try {
      record({id, command, describe(), locate()});
    } catch (...) {
      // Out of memory, or a messenger threw. The count above still reaches the summary.
    }
  }

  template <typename Describe>
  void report(MessageId id, const char* command, Describe describe) noexcept {
    report(id, command, describe, [] { return Place{}; });
  }

  void summarize() noexcept;

 private:
  struct Entry {
    Message message;
    uint64_t count;
  };

  void record(const Message& message);
  void addRepeatsToReportFile();

  Outputs outputs_;
  std::string_view profile_;
  bool enforcing_;
  std::array<std::atomic<uint64_t>, kMessageIdCount> counts_{};
  std::mutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace rectify
