#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <set>

namespace rectify::launcher {

using Json = nlohmann::ordered_json;

// What the layer said in all the processes of a launch, or in some saved reports.
struct Findings {
  // Reads the lines of messages/channel.h.
  static Findings fromChannel(const std::string& text);

  // Equal findings become one, with the sum of their counts. Gives its place in the list.
  size_t add(Json finding);
  // An entry of a report's "devices".
  void addDevice(const Json& device);
  // The worst first. Nothing may be added after that.
  void sort();

  // Of each finding, and of each draw that one harmed.
  std::vector<Json*> stacks();

  // As in the report file.
  Json list = Json::array();
  Json devices = Json::array();
  // Why the list may lack findings. While there is a reason, an empty list is no clean result.
  std::set<std::string> unchecked;
  bool hasDevice = false;
  // A line from the layer could not be read.
  bool isDamaged = false;

 private:
  std::map<std::string, size_t> places_;
  std::set<std::string> devicesSeen_;
};

// The findings of one ID at one line.
struct LineFindings {
  const Json* worst;
  uint64_t count = 0;
  size_t places = 0;
};
// The worst first.
std::vector<LineFindings> findingsByLine(const Findings& findings);

// The frame that markLinesToFix() chose. Null for an empty stack.
const Json* lineToFix(const Json& stack);

// "file:line", or without debug information, "module+0xoffset".
std::string locationOf(const Json* frame);

// The frame's line is in vulkan.hpp but its function is not, so the call that was inlined there is not known.
bool lacksInlinedCalls(const Json& frame);

// Why the frame has no line, or why its line may be wrong. Empty if there is nothing to say.
std::string caveatOf(const Json* frame);

// The start of a sentence about a device, as in: in "game",
std::string inProgramOf(const Json& device);

// As in: label "menu" > "text". Empty for none.
std::string labelsOf(const Json& call);

// A text member with nothing that a terminal would act on.
std::string textMember(const Json& object, const char* member);

}  // namespace rectify::launcher
