#include "launcher/findings.h"

#include <map>
#include <utility>

#include "support/text.h"

namespace rectify::launcher {
namespace {

// Throws if the finding lacks a member. Handles, values and the draw change from run to run; a place does not.
std::string identityOf(const Json& finding) {
  Json place;
  for (const char* member : {"id", "profile", "mode", "command", "labels", "objects", "stack"})
    place.push_back(finding.at(member));
  return place.dump();
}

bool isWorse(const Json& a, const Json& b) {
  const auto rank = [](const Json& finding) {
    return std::pair(finding.at("severity") == "error", finding.at("count").get<uint64_t>());
  };
  return rank(a) > rank(b);
}

bool isInHeaderOfOthers(const Json& frame) {
  const std::string file = frame.value("file", "");
  return file.starts_with("/usr/include/") || file.find("/vulkan/vulkan") != std::string::npos;
}

}  // namespace

Findings::Findings(std::istream& channel) {
  // By key: the place in the list, and the count so far.
  std::map<std::string, std::pair<size_t, uint64_t>> said;
  std::map<std::string, size_t> places;
  for (std::string line; std::getline(channel, line);) {
    try {
      Json entry = Json::parse(line);
      hasDevice = true;
      if (entry.contains("device")) continue;
      const std::string key = entry.at("key");
      const uint64_t count = entry.at("count");
      if (entry.contains("id")) {
        const auto [place, isNew] = places.try_emplace(identityOf(entry), list.size());
        entry.erase("key");
        entry["count"] = 0;
        if (isNew) list.push_back(std::move(entry));
        said[key].first = place->second;
      }
      auto& [index, before] = said.at(key);
      list[index]["count"] = list[index]["count"].get<uint64_t>() + count - std::exchange(before, count);
    } catch (const std::exception&) {
      isDamaged = true;
    }
  }
  std::stable_sort(list.begin(), list.end(), isWorse);
}

const Json* lineToMend(const Json& stack) {
  const auto own = std::find_if_not(stack.begin(), stack.end(), isInHeaderOfOthers);
  if (own != stack.end()) return &*own;
  return stack.empty() ? nullptr : &stack.front();
}

std::string locationOf(const Json* frame) {
  if (frame == nullptr) return "(no call stack)";
  if (frame->contains("line")) return plainText(*frame, "file") + ':' + frame->at("line").dump();
  return plainText(*frame, "module") + '+' + hexNumber(frame->at("offset"));
}

std::string labelsOf(const Json& call) { return quoteLabels(call.at("labels").get<std::vector<std::string>>()); }

std::string plainText(const Json& object, const char* member) { return withoutControls(object.value(member, "")); }

}  // namespace rectify::launcher
