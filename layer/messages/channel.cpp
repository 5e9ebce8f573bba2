#include "messages/channel.h"

#include <chrono>

#include "support/identity.h"

namespace rectify {

Channel::Channel() {
  const std::string description = platform::variable(kChannelVariable);
  isWanted_ = !description.empty();
  if (!isWanted_) return;
  file_ = platform::openChannel(description);
  // Unbuffered, a line is one write, and stays whole among those of other processes.
  if (file_) static_cast<void>(std::setvbuf(file_.get(), nullptr, _IONBF, 0));
  // With the time, since containers reuse process IDs.
  process_ = std::to_string(platform::processId()) + '.' +
             std::to_string(std::chrono::steady_clock::now().time_since_epoch().count());
}

void Channel::sayDevice() const {
  if (file_) say(R"({"device": true})");
}

void Channel::sayCount(uint64_t finding, uint64_t count, const std::string& members) const {
  if (!file_) return;
  say(R"({"key": ")" + process_ + '.' + std::to_string(finding) + R"(", "count": )" + std::to_string(count) +
      (members.empty() ? "" : ", " + members) + "}");
}

void Channel::say(const std::string& line) const {
  const std::string ended = line + '\n';
  static_cast<void>(std::fwrite(ended.data(), 1, ended.size(), file_.get()));
}

}  // namespace rectify
