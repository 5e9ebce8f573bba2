#pragma once

#include <vulkan/vulkan_core.h>

#include <string>
#include <vector>

#include "messages/message_catalog.h"

namespace rectify {

struct NamedObject {
  VkObjectType type;
  uint64_t handle;
  std::string name;
};

// Where in the application a message arose.
struct Place {
  std::vector<NamedObject> objects;
  std::vector<std::string> labels;
};

struct Message {
  MessageId id;
  const char* command;
  std::string values;
  Place place{};
  // The layer cannot tell whether a pixel changes, so it is info, and no finding.
  bool isSuspicion = false;

  Severity severity() const { return isSuspicion ? Severity::Info : kindOf(id).severity(); }
};

const char* nameOf(Severity severity);
const char* nameOf(VkObjectType type);

// One line, without its end. `enforced` says whether the rule was applied or only reported.
std::string wordsOf(const Message& message, bool enforced);

// Handles and values change from frame to frame; the names of a place in the source do not.
bool samePlace(const Message& a, const Message& b);

}  // namespace rectify
