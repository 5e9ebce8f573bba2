#pragma once

#include "support/platform.h"

namespace rectify {

// The way to the launcher, which gathers the findings of all the processes that it started. Each line is a JSON object:
// a device with its "mode"; a reason why something is "unchecked"; a finding with a "key"; or a later "count" for that
// key.
class Channel {
 public:
  Channel();

  bool isOpen() const { return file_ != nullptr; }
  // There is a launcher, but its file cannot be opened from here.
  bool isOutOfReach() const { return isWanted_ && !file_; }

  void sayDevice(const std::string& members, bool isChecked) const;
  // Needs no memory.
  void sayFindingWasLost() const noexcept;
  // `finding` tells it from the others of this process. `members` are given the first time.
  void sayCount(uint64_t finding, uint64_t count, const std::string& members = {}) const;

 private:
  void say(const std::string& line) const;

  bool isWanted_ = false;
  platform::File file_;
  std::string process_;
};

}  // namespace rectify
