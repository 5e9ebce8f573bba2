#pragma once

#include <map>
#include <mutex>

#include "messages/message.h"

namespace rectify {

// The debug names that the application gave to the objects that messages speak of.
class ObjectNames {
 public:
  void set(const VkDebugUtilsObjectNameInfoEXT& info) {
    if (info.objectType != VK_OBJECT_TYPE_COMMAND_BUFFER && info.objectType != VK_OBJECT_TYPE_PIPELINE) return;
    const std::scoped_lock lock(mutex_);
    names_[{info.objectType, info.objectHandle}] = info.pObjectName != nullptr ? info.pObjectName : "";
  }

  void erase(VkObjectType type, uint64_t handle) noexcept {
    const std::scoped_lock lock(mutex_);
    names_.erase({type, handle});
  }

  NamedObject find(VkObjectType type, uint64_t handle) const {
    const std::scoped_lock lock(mutex_);
    const auto found = names_.find({type, handle});
    return {type, handle, found != names_.end() ? found->second : std::string()};
  }

 private:
  mutable std::mutex mutex_;
  std::map<std::pair<VkObjectType, uint64_t>, std::string> names_;
};

}  // namespace rectify
