#include "messages/channel.h"

#include <chrono>

#include "support/identity.h"

namespace rectify {

Channel::Channel() {
  const std::string description = platform::variable(kChannelVariable);
  isWanted_ = !description.empty();
  if (!isWanted_) return;
  file_ = platform::openChannel(description);
  // With the time, since containers reuse process IDs.
  process_ = std::to_string(platform::processId()) + '.' +
             std::to_string(std::chrono::steady_clock::now().time_since_epoch().count());
}

// Launchers before 0.4.0 take a line with "device" for a checked one, and fail their gate on any other.
void Channel::sayDevice(const std::string& members, bool isChecked) const {
  if (file_) say((isChecked ? R"({"device": true, )" : "{") + members + '}');
}

void Channel::sayFindingWasLost() const noexcept {
  if (file_) platform::appendToChannel(file_.get(), "{\"unchecked\": \"a finding was lost for lack of memory\"}\n");
}

void Channel::sayCount(uint64_t finding, uint64_t count, const std::string& members) const {
  if (!file_) return;
  say(R"({"key": ")" + process_ + '.' + std::to_string(finding) + R"(", "count": )" + std::to_string(count) +
      (members.empty() ? "" : ", " + members) + "}");
}

void Channel::say(const std::string& line) const { platform::appendToChannel(file_.get(), line + '\n'); }

}  // namespace rectify
