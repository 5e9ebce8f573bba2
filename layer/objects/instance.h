#pragma once

#include "dispatch/dispatch.h"
#include "messages/reporter.h"
#include "semantics/rules.h"
#include "support/immortal.h"

namespace rectify {

enum class Mode : uint8_t { Enforce, Report, Disabled };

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
  Mode mode;
  Log log;
  ReportFile* reportFile = nullptr;
  Channel channel;
  // One of its devices has secondaries = replay.
  mutable std::atomic<bool> hasReplayingDevice = false;
};

inline Immortal<ObjectMap<Instance>> instances;

// For a VkInstance or a VkPhysicalDevice.
template <typename Handle>
Instance& instanceOf(Handle handle) {
  return *instances->find(dispatchKeyOf(handle));
}

}  // namespace rectify
