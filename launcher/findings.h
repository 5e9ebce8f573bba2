#pragma once

#include <istream>
#include <nlohmann/json.hpp>

namespace rectify::launcher {

using Json = nlohmann::ordered_json;

// What the layer said in all the processes of a launch.
struct Findings {
  // Reads the lines of messages/channel.h. Equal findings of several processes become one.
  explicit Findings(std::istream& channel);

  // As in the report file, the worst first.
  Json list = Json::array();
  bool hasDevice = false;
  // A line could not be read, so a finding may be missing.
  bool isDamaged = false;
};

// The frame to mend: the first that is not in a header of Vulkan or the system. Null for an empty stack.
const Json* lineToMend(const Json& stack);

// "file:line", or without debug information, "module+0xoffset".
std::string locationOf(const Json* frame);

// As in: label "menu" > "text". Empty for none.
std::string labelsOf(const Json& call);

// A text member with nothing that a terminal would act on.
std::string plainText(const Json& object, const char* member);

}  // namespace rectify::launcher
