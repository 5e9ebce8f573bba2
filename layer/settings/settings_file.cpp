#include "settings/settings_file.h"

#include <algorithm>

#include "support/text.h"

namespace rectify {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kPrefix = "rectify_viewport_scissor.";
// The environment's short form suggests this one, and a silent miss would be hard to find.
constexpr std::string_view kMistakenPrefix = "rectify.";

// With the no-break space of text pasted from the web, a byte-order mark left by joining files, and DOS's end of file.
constexpr std::array kBlanks{" "sv, "\t"sv, "\f"sv, "\v"sv, "\xC2\xA0"sv, "\xE2\x80\x8B"sv, "\xEF\xBB\xBF"sv, "\x1A"sv};

struct Quotes {
  std::string_view open;
  std::string_view close;
};
constexpr std::array kQuotes{Quotes{"\"", "\""}, Quotes{"'", "'"}, Quotes{"\xE2\x80\x9C", "\xE2\x80\x9D"},
                             Quotes{"\xE2\x80\x98", "\xE2\x80\x99"}};

std::string_view trim(std::string_view text) {
  for (size_t before = std::string_view::npos; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : kBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

// Khronos's comments start with #. The other marks count only after a blank, since paths contain them.
std::string_view withoutComment(std::string_view text) {
  size_t end = text.size();
  for (const std::string_view mark : {"#"sv, " ;"sv, "\t;"sv, " //"sv, "\t//"sv}) end = std::min(end, text.find(mark));
  return trim(text.substr(0, end));
}

std::string_view unquoted(std::string_view text) {
  text = trim(text);
  for (const auto& [open, close] : kQuotes) {
    const size_t end = text.starts_with(open) ? text.find(close, open.size()) : std::string_view::npos;
    if (end != std::string_view::npos && withoutComment(text.substr(end + close.size())).empty()) {
      return text.substr(open.size(), end - open.size());
    }
  }
  return withoutComment(text);
}

std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(1, text.size()));
  return line;
}

}  // namespace

void parseSettingsFile(std::string_view bytes, const std::string& name, Settings& settings) {
  if (bytes.size() > kLargestSettingsFile) {
    return settings.addProblem(MessageId::SettingsFileRefused, quote(name) + " is over 1 MiB");
  }
  const std::string decoded = decodeText(bytes);
  // Zeros at the end are only padding.
  if (decoded.find_first_not_of('\0', decoded.find('\0')) != std::string::npos) {
    return settings.addProblem(MessageId::SettingsFileRefused, quote(name) + " is neither UTF-8 nor UTF-16 text");
  }

  std::vector<Assignment> assignments;
  std::string_view text = std::string_view(decoded).substr(0, decoded.find('\0'));
  for (size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = takeLine(text);
    const size_t equals = std::min(line.find('='), line.size());
    const std::string_view key = unquoted(line.substr(0, equals));
    const std::string lowerKey = lowerCase(key);
    if (!lowerKey.starts_with(kPrefix) && !lowerKey.starts_with(kMistakenPrefix)) continue;

    std::string source = quote(name) + " line " + std::to_string(number);
    if (!lowerKey.starts_with(kPrefix) || equals == line.size()) {
      settings.addProblem(MessageId::SettingUnknown, source + ": the form is " + std::string(kPrefix) + "key = value");
      continue;
    }
    assignments.push_back({std::string(trim(key.substr(kPrefix.size()))),
                           std::string(unquoted(line.substr(equals + 1))), std::move(source)});
  }

  settings.assignFromOneSource(assignments);
}

}  // namespace rectify
