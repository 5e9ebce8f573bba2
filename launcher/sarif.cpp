#include "launcher/sarif.h"

#include "launcher/paths.h"
#include "launcher/summary.h"
#include "support/identity.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

constexpr const char* kRootId = "SRCROOT";

// In SARIF, brackets make a link and braces a placeholder.
Json messageOf(const std::string& plain) {
  std::string text;
  for (const char c : plain) {
    if (c == '[' || c == ']' || c == '\\') text += '\\';
    if (c == '{' || c == '}') text += c;
    text += c;
  }
  return {{"text", text}};
}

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

Json sarifLocationOf(const Json& frame, SourceRoot& sources) {
  Json location = Json::object();
  Json& physical = location["physicalLocation"];
  if (const uint64_t line = frame.value("line", uint64_t{0}); line != 0 && line <= INT32_MAX) {
    physical = {{"artifactLocation", artifactOf(frame.at("file"), sources)}, {"region", {{"startLine", line}}}};
  } else {
    physical = {{"artifactLocation", artifactOf(frame.at("module"), sources)},
                {"address", {{"relativeAddress", frame.at("offset")}}}};
  }
  if (frame.contains("function"))
    location["logicalLocations"].push_back(
        {{"fullyQualifiedName", textMember(frame, "function")}, {"kind", "function"}});
  return location;
}

const char* levelOf(const Json& finding) {
  return finding.at("severity") == "error" ? "error" : (finding.at("severity") == "warning" ? "warning" : "note");
}

Json ruleOf(const Json& finding) {
  return {{"id", textMember(finding, "id")},
          {"shortDescription", messageOf(textMember(finding, "cause"))},
          {"help", messageOf("To mend: " + textMember(finding, "mend") + '.')},
          {"defaultConfiguration", {{"level", levelOf(finding)}}}};
}

Json resultOf(const LineFindings& line, size_t ruleIndex, SourceRoot& sources) {
  const Json& finding = *line.worst;
  const Json* frame = lineToMend(finding.at("stack"));
  const std::string caveat = caveatOf(frame);
  Json result{{"ruleId", textMember(finding, "id")},
              {"ruleIndex", ruleIndex},
              {"level", levelOf(finding)},
              {"message", messageOf(describeCall(finding) + ": " + textMember(finding, "cause") + ". To mend: " +
                                    textMember(finding, "mend") + ". Values: " + textMember(finding, "values") + '.' +
                                    (caveat.empty() ? "" : ' ' + caveat + '.'))},
              {"occurrenceCount", std::clamp<uint64_t>(line.count, 1, INT32_MAX)}};
  if (frame == nullptr) return result;
  result["locations"].push_back(sarifLocationOf(*frame, sources));
  Json frames = Json::array();
  for (const Json& each : finding.at("stack"))
    frames.push_back({{"location", sarifLocationOf(each, sources)}, {"module", textMember(each, "module")}});
  result["stacks"].push_back(Json::object({{"frames", std::move(frames)}}));

  const Json& draw = finding.at("first_draw");
  if (const Json* harmed = draw.is_object() ? lineToMend(draw.at("stack")) : nullptr) {
    Json related = sarifLocationOf(*harmed, sources);
    related["message"] = messageOf("First harms " + describeCall(draw) + '.');
    result["relatedLocations"].push_back(std::move(related));
  }
  return result;
}

}  // namespace

std::string sarifOf(const Findings& findings, SourceRoot& sources) {
  Json rules = Json::array();
  Json results = Json::array();
  std::map<std::string, size_t> ruleIndices;
  for (const LineFindings& line : findingsByLine(findings)) {
    const auto [rule, isNew] = ruleIndices.try_emplace(textMember(*line.worst, "id"), rules.size());
    if (isNew) rules.push_back(ruleOf(*line.worst));
    results.push_back(resultOf(line, rule->second, sources));
  }
  Json run;
  run["tool"]["driver"] = {{"name", "Rectify"}, {"version", kVersion}, {"rules", std::move(rules)}};
  const std::string root = fileUriOf(sources.folder());
  run["originalUriBaseIds"][kRootId]["uri"] = root.ends_with('/') ? root : root + '/';
  // An empty list of results must not pass for a clean run if the layer was not heard from.
  run["invocations"][0]["executionSuccessful"] = findings.hasDevice && !findings.isDamaged;
  run["results"] = std::move(results);
  Json log{{"$schema", "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
           {"version", "2.1.0"}};
  log["runs"].push_back(std::move(run));
  return log.dump(2) + '\n';
}

}  // namespace rectify::launcher
