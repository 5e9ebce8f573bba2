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
  template <typename Describe, typename Locate = Place (*)()>
  [[gnu::cold]] void report(MessageId id, const char* command, Describe describe, Locate locate = nowhere) noexcept {
    if (counts_[static_cast<size_t>(id)].fetch_add(1, std::memory_order_relaxed) != 0 && enforcing_) return;
    try {
      record({id, command, describe(), locate()});
    } catch (...) {
      // Out of memory, or a messenger threw. The count above still reaches the summary.
    }
  }

  // For what may change a pixel, and may as well not. When enforcing, a correct program must get no warning, so it is
  // said once as info, and not counted.
  template <typename Describe, typename Locate = Place (*)()>
  [[gnu::cold]] void suspect(MessageId id, const char* command, Describe describe, Locate locate = nowhere) noexcept {
    if (!enforcing_) return report(id, command, describe, locate);
    if (!hearsSuspicions() || suspected_[static_cast<size_t>(id)].exchange(true, std::memory_order_relaxed)) return;
    try {
      outputs_.log.write({id, command, describe(), locate(), true});
    } catch (...) {
      // Out of memory, or a messenger threw.
    }
  }

  bool hearsSuspicions() const { return !enforcing_ || outputs_.log.shows(Severity::Info); }

  void summarize() noexcept;

 private:
  struct Entry {
    Message message;
    uint64_t count;
  };

  static Place nowhere() { return {}; }

  void record(const Message& message);
  void addRepeatsToReportFile();

  Outputs outputs_;
  std::string_view profile_;
  bool enforcing_;
  std::array<std::atomic<uint64_t>, kMessageIdCount> counts_{};
  std::array<std::atomic<bool>, kMessageIdCount> suspected_{};
  std::mutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace rectify
