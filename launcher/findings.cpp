#include "launcher/findings.h"

#include <sstream>
#include <utility>

#include "launcher/paths.h"
#include "launcher/report_shape.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

// Handles, values and the draw change from run to run; a place does not. Nor does it matter where a build was
// installed, or whether its frames have symbols yet.
std::string identityOf(const Json& finding) {
  Json place;
  for (const char* member : {"id", "profile", "mode", "command", "labels", "objects"})
    place.push_back(finding.at(member));
  for (const Json& frame : finding.at("stack")) {
    if (frame.contains("inlined")) continue;
    place.push_back(frame.at(frame.contains("build_id") ? "build_id" : "module"));
    place.push_back(frame.value("file_stamp", ""));
    place.push_back(frame.at("offset"));
  }
  return place.dump();
}

uint64_t sumOf(uint64_t a, uint64_t b) { return a + std::min(b, UINT64_MAX - a); }

bool isError(const Json& finding) { return finding.at("severity") == "error"; }

bool hasLines(const Json& finding) {
  const Json& stack = finding.at("stack");
  return std::any_of(stack.begin(), stack.end(), [](const Json& frame) { return frame.contains("line"); });
}

}  // namespace

Findings Findings::fromChannel(const std::string& text) {
  Findings findings;
  // By key: the place in the list, and the count so far.
  std::map<std::string, std::pair<size_t, uint64_t>> said;
  std::istringstream channel(text);
  for (std::string line; std::getline(channel, line);) {
    try {
      Json entry = parseWithinLimits(line);
      findings.hasDevice = true;
      if (entry.contains("device") || entry.contains("unchecked")) {
        checkDevice(entry);
        findings.addDevice(entry);
        continue;
      }
      const std::string key = entry.at("key");
      const uint64_t count = entry.at("count");
      if (entry.contains("id")) {
        entry.erase("key");
        entry["count"] = uint64_t{0};
        completeFinding(entry);
        said[key].first = findings.add(std::move(entry));
      }
      auto& [index, before] = said.at(key);
      Json& total = findings.list[index]["count"];
      total = total.get<uint64_t>() + count - std::exchange(before, count);
    } catch (const std::exception&) {
      findings.isDamaged = true;
      findings.unchecked.insert("some of the layer's output could not be read");
    }
  }
  findings.sort();
  return findings;
}

size_t Findings::add(Json finding) {
  const auto [place, isNew] = places_.try_emplace(identityOf(finding), list.size());
  if (isNew) {
    list.push_back(std::move(finding));
    return place->second;
  }
  Json& known = list[place->second];
  const uint64_t count = sumOf(known.at("count"), finding.at("count"));
  if (!hasLines(known) && hasLines(finding)) known = std::move(finding);
  known["count"] = count;
  return place->second;
}

void Findings::addDevice(const Json& device) {
  hasDevice = true;
  Json kept = Json::object();
  for (const char* member : {"mode", "executable", "unchecked"}) {
    if (device.contains(member)) kept[member] = device[member];
  }
  if (kept.contains("unchecked")) unchecked.insert(inProgramOf(kept) + textMember(kept, "unchecked"));
  if (devicesSeen_.insert(kept.dump()).second) devices.push_back(std::move(kept));
}

void Findings::sort() {
  places_.clear();
  std::ranges::stable_sort(list.get_ref<Json::array_t&>(), std::greater(), [](const Json& finding) {
    return std::pair(isError(finding), finding.at("count").get<uint64_t>());
  });
}

std::vector<Json*> Findings::stacks() {
  std::vector<Json*> all;
  for (Json& finding : list) {
    all.push_back(&finding.at("stack"));
    if (Json& draw = finding.at("first_draw"); draw.is_object()) all.push_back(&draw.at("stack"));
  }
  return all;
}

std::vector<LineFindings> findingsByLine(const Findings& findings) {
  std::vector<LineFindings> lines;
  std::map<std::string, size_t> places;
  for (const Json& finding : findings.list) {
    const Json* frame = lineToFix(finding.at("stack"));
    // Reports of 0.1.0 have no stacks, and then the command and its labels are the best that is known of a line.
    const std::string where = frame != nullptr ? locationOf(frame) : textMember(finding, "command") + labelsOf(finding);
    const auto [place, isNew] = places.try_emplace(textMember(finding, "id") + '\n' + where, lines.size());
    if (isNew) lines.push_back({&finding});
    LineFindings& line = lines[place->second];
    line.count = sumOf(line.count, finding.at("count"));
    ++line.places;
  }
  std::ranges::stable_sort(lines, std::greater(),
                           [](const LineFindings& line) { return std::pair(isError(*line.worst), line.count); });
  return lines;
}

const Json* lineToFix(const Json& stack) {
  const auto chosen =
      std::find_if(stack.begin(), stack.end(), [](const Json& frame) { return frame.contains("to_mend"); });
  return chosen != stack.end() ? &*chosen : nullptr;
}

bool lacksInlinedCalls(const Json& frame) {
  const std::string function = frame.value("function", "");
  const std::string file = fileNameOf(frame.value("file", ""));
  // Under another namespace, its functions still have a dispatcher among their parameters.
  return (file == "vulkan.hpp" || file == "vulkan_funcs.hpp") && !frame.contains("inlined") && !function.empty() &&
         function.find("vk::") == std::string::npos && function.find("Dispatch") == std::string::npos;
}

std::string caveatOf(const Json* frame) {
  if (frame == nullptr) return {};
  if (lacksInlinedCalls(*frame))
    return "No line of that function: its inlined calls are not known; its .dwo file is gone, or llvm-symbolizer is "
           "too old";
  if (frame->contains("unchecked"))
    return "The report has no build ID, so this line is right only for the build that ran";
  return frame->contains("why_no_line") ? "No line: " + textMember(*frame, "why_no_line") : "";
}

std::string locationOf(const Json* frame) {
  if (frame == nullptr) return "(no call stack)";
  if (frame->contains("line")) return textMember(*frame, "file") + ':' + frame->at("line").dump();
  return textMember(*frame, "module") + '+' + hexNumber(frame->at("offset"));
}

std::string inProgramOf(const Json& device) {
  return device.contains("executable") ? "in " + quote(fileNameOf(device.value("executable", ""))) + ", " : "";
}

std::string labelsOf(const Json& call) { return quoteLabels(call.at("labels").get<std::vector<std::string>>()); }

std::string textMember(const Json& object, const char* member) { return withoutControls(object.value(member, "")); }

}  // namespace rectify::launcher
