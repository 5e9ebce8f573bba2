#pragma once

#include "dispatch/dispatch.h"
#include "messages/reporter.h"
#include "semantics/rules.h"
#include "support/immortal.h"

namespace rectify {

enum class Mode : uint8_t { Enforce, Report, Disabled };

// With this as the count of a query for queue families, the library tells each Rectify below it to do nothing.
inline constexpr uint32_t kDismissal = 0x52454354;

// The commands that were asked for, that a secondary could hold, and that are newer than the layer.
struct UnknownCommands {
  static constexpr size_t kMost = 96;

  std::mutex mutex;
  std::array<std::string, kMost> names;
  // There were more than that, so some are not watched.
  std::atomic<bool> areTooMany = false;
};

struct Instance {
  explicit Instance(const VkInstanceCreateInfo& info);

  // Says what is wrong with the settings.
  void announce(const VkInstanceCreateInfo& info);
  bool meets(Need need) const;
  Reporter::Outputs outputs() const { return {log, reportFile, channel}; }

  VkInstance handle = VK_NULL_HANDLE;
  InstanceDispatch next;
  uint32_t apiVersion;
  bool hasProperties2Extension;
  Settings settings;
  // It changes only from above, by kDismissal, before there is a device.
  std::atomic<Mode> mode;
  Log log;
  ReportFile* reportFile = nullptr;
  Channel channel;
  // One of its devices has secondaries = replay.
  mutable std::atomic<bool> hasReplayingDevice = false;
  mutable UnknownCommands unknownCommands;
  // These two are for the library.
  mutable std::atomic<bool> gaveUntapedCommands = false;
  std::atomic<bool> hasDismissedOthers = false;
};

inline Immortal<ObjectMap<Instance>> instances;

inline Instance& instanceOf(VkInstance handle) { return *instances->find(dispatchKeyOf(handle)); }
// Each entry has its own.
Instance& instanceOf(VkPhysicalDevice handle);

}  // namespace rectify
