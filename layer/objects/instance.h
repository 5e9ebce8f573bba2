#pragma once

#include "dispatch/dispatch.h"
#include "messages/reporter.h"
#include "semantics/rules.h"
#include "support/immortal.h"

namespace rectify {

enum class Mode : uint8_t { Enforce, Report, Disabled };

// With this as the count of a query for queue families, the library tells each Rectify below it to do nothing.
inline constexpr uint32_t kDisableSignal = 0x52454354;

// The commands that were asked for, that a secondary could hold, and that are newer than the layer.
struct UnknownCommands {
  static constexpr size_t kMost = 96;

  std::mutex mutex;
  std::array<std::string, kMost> names;
  // There were more than that, so some are not watched.
  std::atomic<bool> areTooMany = false;
};

// Unless Rectify is turned off.
inline Mode modeOf(const Settings& settings) {
  return settings.value(Key::Mode) == "report" ? Mode::Report : Mode::Enforce;
}

struct Instance {
  explicit Instance(const VkInstanceCreateInfo& info);

  // Says what is wrong with the settings.
  void announce(const VkInstanceCreateInfo& info);
  bool meets(Need need) const;
  // Tells each Rectify below the library to do nothing on this instance.
  void disableOtherCopies(VkPhysicalDevice physicalDevice) const;
  Reporter::Outputs outputs() const { return {log, reportFile, channel}; }

  VkInstance handle = VK_NULL_HANDLE;
  uint64_t dispatchWord = 0;
  InstanceDispatch next;
  uint32_t apiVersion;
  bool hasProperties2Extension;
  Settings settings;
  // What must be prepared before there is a device. One that locks its settings gets the program's own choice back.
  bool mayReplay;
  bool mayClampDepth;
  // It changes only from above, by kDisableSignal, before there is a device.
  std::atomic<Mode> mode;
  std::atomic<bool> isDismissed = false;
  Log log;
  ReportFile* reportFile = nullptr;
  Channel channel;
  // One of its devices has secondaries = replay.
  mutable std::atomic<bool> hasReplayingDevice = false;
  mutable UnknownCommands unknownCommands;
  // The rest is for the library. Of an instance that was made past it, the version is only the least that it can be.
  bool isForeign = false;
  std::atomic<bool> reportedForeignDevice = false;
  mutable std::atomic<bool> gaveSharedCommands = false;
  mutable std::atomic<bool> gaveUntapedCommands = false;
  mutable std::atomic<bool> hasDismissedOthers = false;
};

inline Immortal<ObjectMap<Instance>> instances;

inline Instance& instanceOf(VkInstance handle) { return *instances->find(dispatchKeyOf(handle)); }
// Each entry has its own.
Instance& instanceOf(VkPhysicalDevice handle);

}  // namespace rectify
