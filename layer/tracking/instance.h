#pragma once

#include "semantics/rules.h"
#include "support/immortal.h"
#include "support/reporter.h"
#include "tracking/dispatch.h"

namespace rectify {

enum class Mode : uint8_t { Enforce, Report, Disabled };

// The settings of one instance, and the files that they name. Made before the instance itself, so that a failure leaves
// nothing to undo.
struct Configuration {
  explicit Configuration(const VkInstanceCreateInfo& info);

  // Says what is wrong with the settings.
  void announce(const VkInstanceCreateInfo& info);
  Rules rulesFor(const Limits& limits) const;
  Reporter::Outputs outputs() const { return {log, reportFile, markerFile}; }

  Settings settings;
  Mode mode;
  Log log;
  ReportFile* reportFile = nullptr;
  std::string markerFile;
};

struct Instance {
  bool meets(Need need) const;

  VkInstance handle;
  uint32_t apiVersion;
  InstanceDispatch next;
  std::unique_ptr<Configuration> configuration;
};

inline constinit Immortal<ObjectMap<Instance>> instances;

// For a VkInstance or a VkPhysicalDevice.
template <typename Handle>
Instance& instanceOf(Handle handle) {
  return *instances->find(dispatchKeyOf(handle));
}

}  // namespace rectify
