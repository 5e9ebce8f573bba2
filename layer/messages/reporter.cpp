#include "messages/reporter.h"

#include <utility>

#include "messages/finding_json.h"
#include "support/text.h"

namespace rectify {
namespace {

// Labels that carry a frame number would otherwise make every frame a new place.
constexpr size_t kMostPlacesPerStack = 32;
constexpr size_t kMostPlacesPerId = 512;

}  // namespace

void Reporter::Outputs::noteDevice(std::string_view mode, std::string_view unchecked) const {
  if (!channel.isOpen() && reportFile == nullptr) return;
  const std::string members = jsonMembersOfDevice(mode, unchecked);
  channel.sayDevice(members, unchecked.empty());
  if (reportFile != nullptr && reportFile->addDevice(members)) reportFile->save();
}

// Null for a new place.
Reporter::Entry* Reporter::entryFor(const Message& message) {
  std::vector<Entry>& entries = entries_[static_cast<size_t>(message.id)];
  Entry* sameStack = nullptr;
  size_t places = 0;
  for (Entry& entry : entries) {
    const bool hasSameStack = entry.message.place.stack == message.place.stack;
    if (!hasSameStack && message.place.owner != Place::Owner::Nowhere) continue;
    if (samePlace(entry.message, message)) return &entry;
    if (hasSameStack && ++places == 1) sameStack = &entry;
  }
  if (places < kMostPlacesPerStack && entries.size() < kMostPlacesPerId) return nullptr;
  return sameStack != nullptr ? sameStack : entries.data();
}

// The launcher hears of every growth by a sixteenth, so that it has nearly the count of a program that never destroys
// its device, from few lines.
void Reporter::addRepeats(Entry& entry, uint64_t times) const {
  entry.count += times;
  if (entry.count - entry.countSaid <= entry.countSaid / 16) return;
  entry.countSaid = entry.count;
  outputs_.channel.sayCount(entry.key, entry.count);
}

bool Reporter::countsAsRepeat(Message& message, uint64_t times) {
  if (!enforcing_ && message.place.stack == nullptr) message.place.stack = captureCallStack();
  const std::scoped_lock lock(mutex_);
  Entry* entry = entryFor(message);
  if (entry != nullptr) addRepeats(*entry, times);
  return entry != nullptr;
}

void Reporter::record(const Message& message, uint64_t times) {
  static constinit std::atomic<uint64_t> lastKey = 0;
  const std::string members = outputs_.channel.isOpen() ? jsonMembersOf(message, profile_, enforcing_) : "";
  {
    const std::scoped_lock lock(mutex_);
    // Another thread may have come first.
    if (Entry* entry = entryFor(message)) return addRepeats(*entry, times);
    const Entry& entry = entries_[static_cast<size_t>(message.id)].emplace_back(Entry{message, ++lastKey, times});
    outputs_.channel.sayCount(entry.key, times, members);
  }

  // Saved at once and before any callback, since a program with findings may well crash.
  if (outputs_.reportFile != nullptr) {
    outputs_.reportFile->add(message, profile_, enforcing_, times);
    outputs_.reportFile->save();
  }
  outputs_.log.write(message, enforcing_);
}

void Reporter::giveFinalCounts() {
  for (size_t id = 0; id < kMessageIdCount; ++id) {
    // Repeats without a place of their own count for the first place of their ID.
    uint64_t unplaced = counts_[id];
    for (const Entry& entry : entries_[id]) unplaced -= entry.count;
    for (const Entry& entry : entries_[id]) {
      const uint64_t count = entry.count + std::exchange(unplaced, 0);
      if (count != entry.countSaid) outputs_.channel.sayCount(entry.key, count);
      if (outputs_.reportFile != nullptr)
        outputs_.reportFile->add(entry.message, profile_, enforcing_, count - entry.countFiled);
    }
  }
  if (outputs_.reportFile != nullptr && !outputs_.reportFile->save()) {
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
    giveFinalCounts();
    outputs_.log.write({MessageId::Summary, "vkDestroyDevice", totals});
  } catch (...) {
    // Destroying a device cannot fail, so without memory it goes without its summary.
  }
}

}  // namespace rectify
