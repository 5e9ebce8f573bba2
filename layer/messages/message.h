#pragma once

#include <vulkan/vulkan_core.h>

#include <optional>
#include <string>
#include <vector>

#include "messages/message_catalog.h"
#include "semantics/box.h"
#include "support/call_stack.h"

namespace rectify {

struct NamedObject {
  VkObjectType type;
  uint64_t handle;
  std::string name;
};

// The first draw that a call harmed.
struct AffectedDraw {
  const char* command;
  std::vector<std::string> labels;
  const CallStack* stack;
};

// One slot, as one set of rules draws it.
struct SlotPicture {
  std::optional<VkViewport> viewport;
  std::optional<Box> scissor;
  // None where Vulkan does not say what happens.
  std::optional<Box> pixels;
};

struct Geometry {
  uint32_t slot;
  VkExtent2D target;
  Box area;
  SlotPicture vulkan;
  SlotPicture profile;
};

// Where in the application a message arose: at the call that caused it.
struct Place {
  // What tells two places of one command apart, besides labels and stack. Nowhere is for a cause in the settings.
  enum class Owner : uint8_t { CommandBuffer, Pipeline, Nowhere };

  // The command buffer, and then the pipeline.
  std::vector<NamedObject> objects;
  std::vector<std::string> labels{};
  const CallStack* stack = nullptr;
  Owner owner = Owner::CommandBuffer;
  std::optional<AffectedDraw> draw{};
  std::optional<Geometry> geometry{};
  // In place of the catalogue's.
  const char* fix = nullptr;
};

struct Message {
  MessageId id;
  const char* command;
  std::string values;
  Place place{};
  // The layer cannot tell whether a pixel changes, so it is info, and no finding.
  bool isSuspicion = false;

  const char* fix() const { return place.fix != nullptr ? place.fix : kindOf(id).fix; }
  Severity severity() const { return isSuspicion ? Severity::Info : kindOf(id).severity(); }
};

const char* nameOf(Severity severity);
const char* nameOf(VkObjectType type);

// One line, without its end. `enforced` says whether the rule was applied or only reported.
std::string wordsOf(const Message& message, bool enforced);

// Handles and values change from frame to frame; the names of a place in the source do not.
bool samePlace(const Message& a, const Message& b);

}  // namespace rectify
