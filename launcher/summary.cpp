#include "launcher/summary.h"

#include <set>

#include "support/text.h"

namespace rectify::launcher {
namespace {

constexpr size_t kMostEntries = 25;

// Parameters make a name long, and the line tells overloads apart.
std::string shortNameOf(std::string function) {
  constexpr std::string_view kNameless = "(anonymous namespace)::";
  constexpr size_t kLongest = 1000;
  function = withoutControls(function.substr(0, kLongest));
  for (size_t at = 0; (at = function.find(kNameless)) != std::string::npos;) function.erase(at, kNameless.size());
  // Rust's names end with a hash.
  constexpr size_t kHashSize = 19;
  if (function.size() > kHashSize && function.rfind("::h") == function.size() - kHashSize &&
      function.find_first_not_of("0123456789abcdef", function.size() - kHashSize + 3) == std::string::npos) {
    function.resize(function.size() - kHashSize);
  }
  return function.substr(0, function.find('('));
}

std::string wordsOf(const LineFindings& entry) {
  const Json& finding = *entry.worst;
  const Json* frame = lineToFix(finding.at("stack"));
  std::string words = locationOf(frame) + ": " + textMember(finding, "severity") + ": " + textMember(finding, "cause") +
                      " [" + textMember(finding, "id") + "]\n    " + describeCall(finding) + "; " +
                      countOf(entry.count, "time");
  if (entry.places > 1) words += " in " + countOf(entry.places, "place");
  if (const std::string caveat = caveatOf(frame); !caveat.empty()) words += "\n    " + caveat;
  if (const Json& draw = finding.at("first_draw"); draw.is_object()) {
    words += "\n    First affects " + describeCall(draw) + ", at " + locationOf(lineToFix(draw.at("stack")));
  }
  // These fixes refer to the values.
  const bool needsValues = finding.at("id") == "rectify-viewport-adjusted";
  return words + (needsValues ? "\n    " + textMember(finding, "values") : "") +
         "\n    Fix: " + textMember(finding, "mend") + '\n';
}

}  // namespace

std::string countOf(uint64_t count, const char* noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string describeCall(const Json& call) {
  std::string words = textMember(call, "command");
  const Json& stack = call.at("stack");
  const Json* frame = lineToFix(stack);
  // An inlined frame may have no name, and then its caller's must do.
  while (frame != nullptr && frame != &stack.back() && frame->contains("inlined") && !frame->contains("function"))
    frame = std::next(frame);
  if (frame != nullptr && frame->contains("function")) {
    words += " in " + shortNameOf(frame->at("function"));
  }
  if (const std::string labels = labelsOf(call); !labels.empty()) appendItem(words, labels);
  return words;
}

std::string summaryOf(const std::vector<LineFindings>& entries) {
  if (entries.empty()) return {};
  std::string summary = "rectify: " + countOf(entries.size(), "line") + " to fix, the worst first:\n";
  for (size_t i = 0; i < std::min(entries.size(), kMostEntries); ++i) summary += wordsOf(entries[i]);
  if (entries.size() > kMostEntries)
    summary += "rectify: and " + std::to_string(entries.size() - kMostEntries) + " more; --html shows all\n";
  std::set<std::string> ids;
  for (const LineFindings& entry : entries) ids.insert(textMember(*entry.worst, "id"));
  std::string list;
  for (const std::string& id : ids) appendItem(list, id);
  return summary + "rectify: findings: " + list + '\n';
}

}  // namespace rectify::launcher
