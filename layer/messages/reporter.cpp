#include "messages/reporter.h"

#include <algorithm>
#include <utility>

#include "support/text.h"

namespace rectify {
namespace {

// Labels that carry a frame number would otherwise make every frame a new place.
constexpr size_t kMostPlacesPerId = 32;

}  // namespace

void appendToMarker(const std::string& path, MessageId id) {
  if (const platform::File file = path.empty() ? nullptr : platform::openFile(path, 'a')) {
    static_cast<void>(std::fprintf(file.get(), "%s\n", kindOf(id).name));
  }
}

void Reporter::record(const Message& message) {
  {
    const std::scoped_lock lock(mutex_);
    size_t places = 0;
    for (Entry& entry : entries_) {
      if (entry.message.id != message.id) continue;
      if (samePlace(entry.message, message)) {
        ++entry.count;
        return;
      }
      ++places;
    }
    if (places == kMostPlacesPerId) return;
    entries_.push_back({message, 1});
  }

  // Saved at once and before any callback, since a program with findings may well crash.
  appendToMarker(outputs_.markerFile, message.id);
  if (outputs_.reportFile != nullptr) {
    outputs_.reportFile->add(message, profile_, enforcing_, 1);
    outputs_.reportFile->save();
  }
  outputs_.log.write(message, enforcing_);
}

void Reporter::addRepeatsToReportFile() {
  std::array<uint64_t, kMessageIdCount> unplaced{};
  std::ranges::copy(counts_, unplaced.begin());
  for (const auto& [message, count] : entries_) unplaced[static_cast<size_t>(message.id)] -= count;
  // Repeats without a place of their own count for the first place of their ID.
  for (const auto& [message, count] : entries_) {
    const uint64_t repeats = count - 1 + std::exchange(unplaced[static_cast<size_t>(message.id)], 0);
    outputs_.reportFile->add(message, profile_, enforcing_, repeats);
  }
  if (!outputs_.reportFile->save()) {
    outputs_.log.write({MessageId::FileNotWritten, "vkDestroyDevice", quote(outputs_.reportFile->path())});
  }
}

void Reporter::summarize() noexcept {
  try {
    std::string totals;
    for (size_t id = 0; id < kMessageIdCount; ++id) {
      if (const uint64_t count = counts_[id].load()) {
        appendItem(totals, std::to_string(count) + " x " + kindOf(static_cast<MessageId>(id)).name);
      }
    }
    if (totals.empty()) return;
    if (outputs_.reportFile != nullptr) addRepeatsToReportFile();
    outputs_.log.write({MessageId::Summary, "vkDestroyDevice", totals});
  } catch (...) {
    // Destroying a device cannot fail, so without memory it goes without its summary.
  }
}

}  // namespace rectify
