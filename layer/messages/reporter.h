#pragma once

#include <array>
#include <atomic>
#include <mutex>

#include "messages/channel.h"
#include "messages/log.h"
#include "messages/report_file.h"
#include "support/compiler.h"

namespace rectify {

// A device's findings: says each once, counts the repeats, and sums up at the end.
class Reporter {
 public:
  struct Outputs {
    const Log& log;
    ReportFile* reportFile;
    const Channel& channel;

    // By this, an empty list of findings can be told from a run that checked nothing.
    void noteDevice(std::string_view mode, std::string_view unchecked) const;
  };

  Reporter(const Outputs& outputs, std::string_view profile, bool enforcing)
      : outputs_(outputs), profile_(profile), enforcing_(enforcing) {}

  // `describe` gives the values as text, and is called only for a new Place, which `locate` gives. When enforcing, a
  // repeat calls neither, and costs one atomic addition.
  template <typename Describe, typename Locate = Place (*)()>
  RECTIFY_COLD void report(MessageId id, const char* command, Describe describe, Locate locate = nowhere,
                           uint64_t times = 1) noexcept {
    if (outputs_.log.mutes(id)) return;
    if (counts_[static_cast<size_t>(id)].fetch_add(times, std::memory_order_relaxed) != 0 && enforcing_) return;
    try {
      Message message{id, command, {}, locate()};
      if (countsAsRepeat(message, times)) return;
      message.values = describe();
      record(message, times);
    } catch (const std::bad_alloc&) {
      outputs_.channel.sayFindingWasLost();
    } catch (...) {
      // A messenger threw. The count above still reaches the summary.
    }
  }

  // For what may change a pixel, and may as well not. When enforcing, a correct program must get no warning, so it is
  // said once as info, and not counted.
  template <typename Describe, typename Locate = Place (*)()>
  RECTIFY_COLD void suspect(MessageId id, const char* command, Describe describe, Locate locate = nowhere) noexcept {
    if (!enforcing_) return report(id, command, describe, locate);
    if (!reportsSuspicions() || suspected_[static_cast<size_t>(id)].exchange(true, std::memory_order_relaxed)) return;
    try {
      outputs_.log.write({id, command, describe(), locate(), true});
    } catch (...) {
      // Out of memory, or a messenger threw.
    }
  }

  bool reportsSuspicions() const { return !enforcing_ || outputs_.log.shows(Severity::Info); }

  void summarize() noexcept;

 private:
  struct Entry {
    Message message;
    uint64_t key;
    uint64_t count;
    // What the launcher and the report file have been told.
    uint64_t countSaid = count;
    uint64_t countFiled = count;
  };

  static Place nowhere() { return {}; }

  bool countsAsRepeat(Message& message, uint64_t times);
  Entry* entryFor(const Message& message);
  void addRepeats(Entry& entry, uint64_t times) const;
  void record(const Message& message, uint64_t times);
  void giveFinalCounts();

  Outputs outputs_;
  std::string_view profile_;
  bool enforcing_;
  std::array<std::atomic<uint64_t>, kMessageIdCount> counts_{};
  std::array<std::atomic<bool>, kMessageIdCount> suspected_{};
  std::mutex mutex_;
  std::array<std::vector<Entry>, kMessageIdCount> entries_;
};

}  // namespace rectify
