#pragma once

#include <mutex>

#include "messages/message.h"
#include "messages/mute.h"
#include "support/platform.h"

namespace rectify {

// Where an instance's messages go: its debug messengers and log file, and stderr if neither takes them.
class Log {
 public:
  explicit Log(const Settings& settings);

  // Messengers in VkInstanceCreateInfo's chain have no handle, and are all added under key 0.
  void addMessenger(uint64_t key, const VkDebugUtilsMessengerCreateInfoEXT& info);
  void removeMessengers(uint64_t key) noexcept;

  bool shows(Severity severity) const { return severity <= level_; }
  bool mutes(MessageId id) const { return muted_[static_cast<size_t>(id)]; }
  void write(const Message& message, bool enforced = true) const;

  bool fileFailedToOpen() const { return wantsFile_ && !alwaysToStderr_ && !file_; }

 private:
  struct Messenger {
    uint64_t key;
    VkDebugUtilsMessengerCreateInfoEXT info;
  };

  bool callMessengers(const Message& message, const std::string& words) const;

  Severity level_;
  std::bitset<kMessageIdCount> muted_;
  bool wantsFile_;
  bool alwaysToStderr_;
  platform::File file_;
  mutable std::mutex mutex_;
  std::vector<Messenger> messengers_;
};

}  // namespace rectify
