#include "messages/finding_json.h"

#include <cmath>

#include "messages/describe.h"
#include "support/text.h"

namespace rectify {
namespace {

class Members {
 public:
  Members& json(const char* name, const std::string& value) {
    appendItem(text_, jsonString(name) + ": " + value);
    return *this;
  }
  Members& text(const char* name, std::string_view value) { return json(name, jsonString(value)); }

  const std::string& list() const { return text_; }
  std::string object() const { return "{" + text_ + "}"; }

 private:
  std::string text_;
};

template <typename Items, typename JsonOf>
std::string arrayOf(const Items& items, JsonOf jsonOf) {
  std::string list;
  for (const auto& item : items) appendItem(list, jsonOf(item));
  return "[" + list + "]";
}

std::string jsonOf(std::initializer_list<int64_t> numbers) {
  return arrayOf(numbers, [](int64_t number) { return std::to_string(number); });
}

std::string jsonOf(const std::optional<Box>& box) {
  return box ? jsonOf({box->left, box->top, int64_t{box->right} - box->left, int64_t{box->bottom} - box->top}) : "null";
}

std::string jsonOf(const std::optional<VkViewport>& view) {
  if (!view) return "null";
  return arrayOf(std::array{view->x, view->y, view->width, view->height},
                 [](float value) { return std::isfinite(value) ? rectify::describe(value) : "null"; });
}

std::string jsonOf(const SlotPicture& side) {
  return Members()
      .json("viewport", jsonOf(side.viewport))
      .json("scissor", jsonOf(side.scissor))
      .json("pixels", jsonOf(side.pixels))
      .object();
}

std::string jsonOf(const Geometry& geometry) {
  return Members()
      .json("slot", std::to_string(geometry.slot))
      .json("target", geometry.target.width != 0 ? jsonOf({geometry.target.width, geometry.target.height}) : "null")
      .json("area", geometry.area != kEverything ? jsonOf(geometry.area) : "null")
      .json("vulkan", jsonOf(geometry.vulkan))
      .json("profile", jsonOf(geometry.profile))
      .object();
}

std::string jsonOfFrame(const Frame& frame, bool isCaller) {
  Members members;
  members.text("module", frame.path()).json("offset", std::to_string(frame.offset));
  if (const Module* module = frame.module; module != nullptr && module->loaded.buildId.empty()) {
    members.text("file_stamp", module->file.stamp);
  } else if (module != nullptr) {
    members.text("build_id", module->loaded.buildId);
  }
  if (isCaller) members.json("calls_vulkan", "true");
  return members.object();
}

// Only in the static library on Windows are Rectify's own frames not known, and so not left out.
std::string jsonOf(const CallStack* stack) {
  const std::span<const Frame> frames = framesOfProgram(stack);
  return arrayOf(frames, [&](const Frame& frame) {
    return jsonOfFrame(frame, &frame == frames.data() && stack->framesOfVulkan != 0);
  });
}

std::string jsonOf(const AffectedDraw& draw) {
  return Members()
      .text("command", draw.command)
      .json("labels", arrayOf(draw.labels, jsonString))
      .json("stack", jsonOf(draw.stack))
      .object();
}

}  // namespace

std::string jsonMembersOf(const Message& message, std::string_view profile, bool enforced) {
  const MessageKind& kind = kindOf(message.id);
  const Place& place = message.place;
  if (place.stack == nullptr) forgetUnloadedCallers();
  const auto jsonOfObject = [](const NamedObject& object) {
    return Members().text("type", nameOf(object.type)).text("name", object.name).object();
  };
  return Members()
      .text("id", kind.name)
      .text("severity", nameOf(kind.severity()))
      .text("rule", kind.rule)
      .text("profile", profile)
      .text("mode", enforced ? "enforce" : "report")
      .text("command", message.command)
      .text("cause", kind.cause)
      .text("values", message.values)
      .text("mend", message.fix())
      .json("objects", arrayOf(place.objects, jsonOfObject))
      .json("labels", arrayOf(place.labels, jsonString))
      .text("executable", platform::executablePath())
      .json("stack", jsonOf(place.stack != nullptr ? place.stack : captureCallStack()))
      .json("first_draw", place.draw ? jsonOf(*place.draw) : "null")
      .json("geometry", place.geometry ? jsonOf(*place.geometry) : "null")
      .list();
}

std::string jsonMembersOfDevice(std::string_view mode, std::string_view unchecked) {
  Members members;
  members.text("mode", mode).text("executable", platform::executablePath());
  if (!unchecked.empty()) members.text("unchecked", unchecked);
  return members.list();
}

}  // namespace rectify
