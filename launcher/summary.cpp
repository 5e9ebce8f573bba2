#include "launcher/summary.h"

#include <set>

#include "support/text.h"

namespace rectify::launcher {
namespace {

constexpr size_t kMostEntries = 25;

// The findings of one ID at one line.
struct Entry {
  const Json* worst;
  std::string location;
  uint64_t count = 0;
  size_t places = 0;
};

std::vector<Entry> entriesOf(const Findings& findings) {
  std::vector<Entry> entries;
  for (const Json& finding : findings.list) {
    const std::string location = locationOf(lineToMend(finding.at("stack")));
    auto entry = std::ranges::find_if(entries, [&](const Entry& known) {
      return known.location == location && known.worst->at("id") == finding.at("id");
    });
    if (entry == entries.end()) entry = entries.insert(entry, {&finding, location});
    entry->count += finding.at("count").get<uint64_t>();
    ++entry->places;
  }
  std::ranges::stable_sort(entries, std::greater(), [](const Entry& entry) {
    return std::pair(entry.worst->at("severity") == "error", entry.count);
  });
  return entries;
}

// Parameters make a name long, and the line tells overloads apart.
std::string shortNameOf(std::string function) {
  constexpr std::string_view kNameless = "(anonymous namespace)::";
  for (size_t at = 0; (at = function.find(kNameless)) != std::string::npos;) function.erase(at, kNameless.size());
  return function.substr(0, function.find('('));
}

std::string wordsOf(const Entry& entry) {
  const Json& finding = *entry.worst;
  std::string words = entry.location + ": " + plainText(finding, "severity") + ": " + plainText(finding, "cause") +
                      " [" + plainText(finding, "id") + "]\n    " + describeCall(finding) + "; " +
                      countOf(entry.count, "time");
  if (entry.places > 1) words += " in " + countOf(entry.places, "place");
  if (const Json& draw = finding.at("first_draw"); draw.is_object()) {
    words += "\n    First harms " + describeCall(draw) + ", at " + locationOf(lineToMend(draw.at("stack")));
  }
  // These mends refer to the values.
  const bool needsValues = finding.at("id") == "rectify-viewport-adjusted";
  return words + (needsValues ? "\n    " + plainText(finding, "values") : "") +
         "\n    To mend: " + plainText(finding, "mend") + '\n';
}

}  // namespace

std::string countOf(uint64_t count, const char* noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string describeCall(const Json& call) {
  std::string words = plainText(call, "command");
  const Json* frame = lineToMend(call.at("stack"));
  // An inlined frame may have no name, and then its caller's must do.
  while (frame != nullptr && frame->contains("inlined") && !frame->contains("function")) frame = std::next(frame);
  if (frame != nullptr && frame->contains("function")) {
    words += " in " + shortNameOf(plainText(*frame, "function"));
  }
  if (const std::string labels = labelsOf(call); !labels.empty()) appendItem(words, labels);
  return words;
}

std::string summaryOf(const Findings& findings) {
  if (findings.list.empty()) return {};
  const std::vector<Entry> entries = entriesOf(findings);
  std::string summary = "rectify: " + countOf(entries.size(), "line") + " to mend, the worst first:\n";
  for (size_t i = 0; i < std::min(entries.size(), kMostEntries); ++i) summary += wordsOf(entries[i]);
  if (entries.size() > kMostEntries)
    summary += "rectify: and " + std::to_string(entries.size() - kMostEntries) + " more; --html shows all\n";
  std::set<std::string> ids;
  for (const Entry& entry : entries) ids.insert(plainText(*entry.worst, "id"));
  std::string list;
  for (const std::string& id : ids) appendItem(list, id);
  return summary + "rectify: findings: " + list + '\n';
}

}  // namespace rectify::launcher
