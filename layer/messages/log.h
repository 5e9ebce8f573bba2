#pragma once

#include <mutex>

#include "messages/message.h"
#include "messages/mute.h"
#include "support/platform.h"

namespace rectify {

// Where an instance's messages go: its debug messengers and log file, and stderr if neither takes them.
class Log {
 public:
  // Keeps the callback of a device's settings among the messengers, if they have one.
  class Subscription {
   public:
    Subscription(const Log& log, const MessageCallback& callback) : log_(log) { log.addCallback(key(), callback); }
    Subscription(const Subscription&) = delete;
    Subscription& operator=(const Subscription&) = delete;
    ~Subscription() { log_.removeMessengers(key()); }

   private:
    // No handle of a messenger, be it an address or a count, has these bits.
    uint64_t key() const { return ~uint64_t{reinterpret_cast<uintptr_t>(this)}; }

    const Log& log_;
  };

  explicit Log(const Settings& settings);

  // Messengers in VkInstanceCreateInfo's chain have no handle, and are all added under key 0.
  void addMessenger(uint64_t key, const VkDebugUtilsMessengerCreateInfoEXT& info) const;
  void removeMessengers(uint64_t key) const noexcept;

  bool shows(Severity severity) const { return severity <= level_; }
  bool mutes(MessageId id) const { return muted_[static_cast<size_t>(id)]; }
  void write(const Message& message, bool enforced = true) const;

  bool fileFailedToOpen() const { return wantsFile_ && !alwaysToStderr_ && !file_; }

 private:
  struct Messenger {
    uint64_t key;
    VkDebugUtilsMessengerCreateInfoEXT info;
  };

  void addCallback(uint64_t key, const MessageCallback& callback) const;
  bool callMessengers(const Message& message, const std::string& words) const;

  Severity level_;
  std::bitset<kMessageIdCount> muted_;
  bool wantsFile_;
  bool alwaysToStderr_;
  platform::File file_;
  mutable std::mutex mutex_;
  mutable std::vector<Messenger> messengers_;
};

}  // namespace rectify
