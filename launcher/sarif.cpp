#include "launcher/sarif.h"

#include "launcher/paths.h"
#include "launcher/summary.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

constexpr const char* kRootId = "SRCROOT";

// In SARIF, brackets make a link and braces a placeholder.
std::string escapedForSarif(const std::string& plain) {
  std::string text;
  for (const char c : plain) {
    if (c == '[' || c == ']' || c == '\\') text += '\\';
    if (c == '{' || c == '}') text += c;
    text += c;
  }
  return text;
}

Json messageOf(const std::string& plain) { return {{"text", escapedForSarif(plain)}}; }

std::string percentEncoded(std::string_view path) {
  constexpr std::string_view kPlain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
  std::string text;
  for (const char c : path)
    text += kPlain.find(c) != std::string_view::npos ? std::string(1, c) : '%' + upperCase(hexBytes({&c, 1}));
  return text;
}

// It never names a host, which an editor would contact.
std::string fileUriOf(const std::string& tidy) {
  const bool hasDrive = tidy.size() > 1 && tidy[1] == ':';
  if (hasDrive) return "file:///" + percentEncoded(tidy.substr(0, 1)) + ':' + percentEncoded(tidy.substr(2));
  return "file:///" + percentEncoded(tidy.substr(std::min(tidy.find_first_not_of('/'), tidy.size())));
}

Json artifactOf(const std::string& file, SourceRoot& sources) {
  if (const std::optional<std::string>& relative = sources.relativePathOf(file))
    return {{"uri", percentEncoded(*relative)}, {"uriBaseId", kRootId}};
  const std::string path = tidyPath(localPathOf(file));
  return {{"uri", isAbsolutePath(path) ? fileUriOf(path) : percentEncoded(path)}};
}

class SarifLocations {
 public:
  explicit SarifLocations(SourceRoot& sources) : sources_(sources) {}

  // GitHub rejects the whole log for one result without a line, so a module or a program stands in with its first.
  Json ofFile(const std::string& file, uint64_t line = 1) {
    Json location;
    location["physicalLocation"] = {{"artifactLocation", artifactOf(file.empty() ? "unknown" : file, sources_)},
                                    {"region", {{"startLine", line}}}};
    return location;
  }

  Json ofFrame(const Json& frame) {
    const uint64_t line = frame.value("line", uint64_t{0});
    const bool hasLine = line != 0 && line <= INT32_MAX;
    Json location = hasLine ? ofFile(frame.at("file"), line) : ofFile(frame.at("module"));
    if (!hasLine) {
      const auto [module, isNew] = moduleIndices_.try_emplace(textMember(frame, "module"), modules_.size());
      if (isNew) modules_.push_back({{"name", module->first}, {"kind", "module"}});
      location["physicalLocation"]["address"] = {{"relativeAddress", frame.at("offset")},
                                                 {"parentIndex", module->second}};
    }
    if (frame.contains("function")) {
      location["logicalLocations"].push_back(
          {{"fullyQualifiedName", textMember(frame, "function")}, {"kind", "function"}});
    }
    return location;
  }

  // What the addresses are relative to.
  const Json& modules() const { return modules_; }

 private:
  SourceRoot& sources_;
  Json modules_ = Json::array();
  std::map<std::string, size_t> moduleIndices_;
};

const char* levelOf(const Json& finding) {
  return finding.at("severity") == "error" ? "error" : (finding.at("severity") == "warning" ? "warning" : "note");
}

Json ruleOf(const Json& finding) {
  return {{"id", textMember(finding, "id")},
          {"shortDescription", messageOf(textMember(finding, "cause"))},
          {"fullDescription", messageOf("Rectify found that " + textMember(finding, "cause") +
                                        ". Fix: " + textMember(finding, "mend") + '.')},
          {"help", messageOf("Fix: " + textMember(finding, "mend") + '.')},
          {"defaultConfiguration", {{"level", levelOf(finding)}}}};
}

Json resultOf(const LineFindings& line, size_t ruleIndex, SarifLocations& locations) {
  const Json& finding = *line.worst;
  const Json* frame = lineToFix(finding.at("stack"));
  const std::string caveat = caveatOf(frame);
  Json result{{"ruleId", textMember(finding, "id")},
              {"ruleIndex", ruleIndex},
              {"level", levelOf(finding)},
              {"message", messageOf(describeCall(finding) + ": " + textMember(finding, "cause") + ". Fix: " +
                                    textMember(finding, "mend") + ". Values: " + textMember(finding, "values") + '.' +
                                    (caveat.empty() ? "" : ' ' + caveat + '.'))},
              {"occurrenceCount", std::clamp<uint64_t>(line.count, 1, INT32_MAX)}};
  result["locations"].push_back(frame != nullptr ? locations.ofFrame(*frame)
                                                 : locations.ofFile(finding.value("executable", "")));
  if (frame == nullptr) return result;
  Json frames = Json::array();
  for (const Json& each : finding.at("stack"))
    frames.push_back({{"location", locations.ofFrame(each)}, {"module", textMember(each, "module")}});
  result["stacks"].push_back(Json::object({{"frames", std::move(frames)}}));

  const Json& draw = finding.at("first_draw");
  if (const Json* harmed = draw.is_object() ? lineToFix(draw.at("stack")) : nullptr) {
    Json related = locations.ofFrame(*harmed);
    related["id"] = 1;
    related["message"] = messageOf("First affects " + describeCall(draw) + '.');
    result["relatedLocations"].push_back(std::move(related));
    // GitHub shows a related location only where the message links to it.
    result["message"]["text"].get_ref<std::string&>() +=
        " First affects [" + escapedForSarif(describeCall(draw)) + "](1).";
  }
  return result;
}

}  // namespace

std::string sarifOf(const std::vector<LineFindings>& lines, const std::set<std::string>& unchecked,
                    SourceRoot& sources) {
  SarifLocations locations(sources);
  Json rules = Json::array();
  Json results = Json::array();
  std::map<std::string, size_t> ruleIndices;
  for (const LineFindings& line : lines) {
    const auto [rule, isNew] = ruleIndices.try_emplace(textMember(*line.worst, "id"), rules.size());
    if (isNew) rules.push_back(ruleOf(*line.worst));
    results.push_back(resultOf(line, rule->second, locations));
  }
  Json run;
  run["tool"]["driver"] = {{"name", "Rectify"}, {"version", kVersion}, {"rules", std::move(rules)}};
  const std::string root = fileUriOf(sources.folder());
  run["originalUriBaseIds"][kRootId]["uri"] = root.ends_with('/') ? root : root + '/';
  Json& invocation = run["invocations"][0];
  invocation["executionSuccessful"] = unchecked.empty();
  for (const std::string& reason : unchecked) {
    invocation["toolExecutionNotifications"].push_back(
        {{"level", "error"}, {"message", messageOf("Not fully checked: " + reason + '.')}});
  }
  if (!locations.modules().empty()) run["addresses"] = locations.modules();
  run["results"] = std::move(results);
  Json log{{"$schema", "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
           {"version", "2.1.0"}};
  log["runs"].push_back(std::move(run));
  return log.dump(2) + '\n';
}

}  // namespace rectify::launcher
