#include "launcher/page.h"

#include "launcher/page_style.h"
#include "launcher/pictures.h"
#include "launcher/summary.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

// With more findings than this, only the worst of each ID starts open.
constexpr size_t kMostOpen = 10;
constexpr uint64_t kLinesAround = 2;
constexpr size_t kLongestSourceLine = 300;

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : withoutControls(text)) {
    const bool isSpecial = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    html += isSpecial ? "&#" + std::to_string(static_cast<int>(c)) + ';' : std::string(1, c);
  }
  return html;
}

std::string textOf(const Json& object, const char* member) { return escaped(object.value(member, "")); }

std::string sourceAround(const Json* frame, SourceRoot& sources) {
  if (frame == nullptr || !frame->contains("line")) return {};
  const std::vector<std::string>& lines = sources.linesOf(frame->at("file"));
  const uint64_t wanted = frame->at("line");
  if (wanted > lines.size()) return {};
  std::string html;
  for (uint64_t number = std::max(wanted, kLinesAround + 1) - kLinesAround;
       number <= std::min<uint64_t>(wanted + kLinesAround, lines.size()); ++number) {
    std::string line = lines[static_cast<size_t>(number - 1)].substr(0, kLongestSourceLine);
    std::ranges::replace_if(
        line, [](char c) { return c == '\t' || c == '\r'; }, ' ');
    std::string row = std::to_string(number);
    row.insert(0, std::to_string(wanted + kLinesAround).size() - row.size(), ' ');
    row += "  " + escaped(line);
    html += (number == wanted ? "<mark>" + row + "</mark>" : row) + '\n';
  }
  return html.empty() ? html : "<pre>" + html + "</pre>";
}

std::string stackOf(const Json& call) {
  if (call.at("stack").empty()) return {};
  std::string html = "<details><summary>Call stack of " + textOf(call, "command") + "</summary><ol>";
  for (const Json& frame : call.at("stack")) {
    html += "<li>" + textOf(frame, "function") + " <span class=\"faint\">" + escaped(locationOf(&frame)) +
            (frame.contains("inlined") ? " (inlined)" : "") + "</span></li>";
  }
  return html + "</ol></details>";
}

std::string namesOf(const Json& finding) {
  std::string names;
  for (const Json& object : finding.at("objects")) {
    if (!object.value("name", "").empty())
      appendItem(names, object.value("type", "") + ' ' + quote(object.value("name", "")));
  }
  return names.empty() ? names : "<p>In " + escaped(names) + ".</p>";
}

std::string cardOf(const Json& finding, bool isOpen, SourceRoot& sources) {
  const Json* line = lineToFix(finding.at("stack"));
  std::string html = std::string("<details class=\"finding\"") + (isOpen ? " open" : "") + "><summary><code><b>" +
                     escaped(locationOf(line)) + "</b></code> " + escaped(describeCall(finding)) +
                     " <span class=\"faint\">" + countOf(finding.at("count"), "time") +
                     R"(</span></summary><div class="body"><div class="words">)" + sourceAround(line, sources) +
                     "<p><b>Fix:</b> " + textOf(finding, "mend") + ".</p>";
  if (const std::string caveat = caveatOf(line); !caveat.empty()) html += "<p>" + escaped(caveat) + ".</p>";
  const Json& draw = finding.at("first_draw");
  if (draw.is_object()) {
    html += "<p>First affects " + escaped(describeCall(draw)) + ", at <code>" +
            escaped(locationOf(lineToFix(draw.at("stack")))) + "</code>.</p>";
  }
  html += namesOf(finding) + "<p class=\"faint\">" + textOf(finding, "values") + ".</p>" + stackOf(finding) +
          (draw.is_object() ? stackOf(draw) : "") + "</div>";
  if (const Json& geometry = finding.at("geometry"); geometry.is_object()) {
    html += "<div class=\"pictures\">" + picturesOf(geometry, textOf(finding, "profile")) + "</div>";
  }
  return html + "</div></details>\n";
}

std::string legend() {
  std::string html = "<p class=\"legend faint\">";
  for (const auto& [kind, name] : {std::pair("target", "target"),
                                   {"area", "render area"},
                                   {"viewport", "viewport"},
                                   {"scissor", "scissor"},
                                   {"drawn", "can be drawn"},
                                   {"differs", "pixels that differ"}}) {
    html += std::string(R"(<span><svg viewBox="0 0 22 14"><path d="M1 1H21V13H1Z" class=")") + kind + "\"/></svg> " +
            name + "</span> ";
  }
  return html + "</p>\n";
}

std::string bodyOf(const Findings& findings, SourceRoot& sources) {
  std::string unchecked;
  for (const std::string& reason : findings.unchecked)
    unchecked += "<p class=\"error\">Not fully checked: " + escaped(reason) + ".</p>\n";
  if (findings.list.empty()) return unchecked.empty() ? "<p>Nothing to fix.</p>" : unchecked;
  std::vector<std::vector<const Json*>> groups;
  std::map<std::string, size_t> groupOfId;
  for (const Json& finding : findings.list) {
    const auto [group, isNew] = groupOfId.try_emplace(finding.at("id"), groups.size());
    (isNew ? groups.emplace_back() : groups[group->second]).push_back(&finding);
  }
  std::string index;
  std::string sections;
  for (const auto& group : groups) {
    const Json& worst = *group[0];
    const std::string id = textOf(worst, "id");
    const std::string severity =
        "<span class=\"" + textOf(worst, "severity") + "\">" + textOf(worst, "severity") + "</span>";
    index.append("<tr><td>").append(severity).append("</td><td><a href=\"#").append(id).append("\">").append(id);
    index += "</a></td><td>" + countOf(group.size(), "place") + "</td><td>" + textOf(worst, "cause") + "</td></tr>\n";
    sections.append("<h2 id=\"").append(id).append("\">").append(severity).append(": ").append(textOf(worst, "cause"));
    sections.append(" <code class=\"faint\">").append(id).append("</code></h2>\n");
    for (const Json* finding : group)
      sections += cardOf(*finding, findings.list.size() <= kMostOpen || finding == &worst, sources);
  }
  return unchecked + (groups.size() > 1 ? "<table>" + index + "</table>" : "") + legend() + sections;
}

}  // namespace

std::string pageOf(const Findings& findings, const std::string& subject, SourceRoot& sources) {
  const std::string title = "Rectify: " + countOf(findings.list.size(), "finding") + " in " + escaped(subject);
  return R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>)" +
         title + "</title>\n<style>\n" + kPageStyle + "</style></head>\n<body><h1>" + title + "</h1>\n" +
         bodyOf(findings, sources) + "</body></html>\n";
}

}  // namespace rectify::launcher
