#include "support/text.h"

#include <algorithm>
#include <bit>

namespace rectify {
namespace {

constexpr uint32_t kReplacementCharacter = 0xFFFD;
constexpr uint32_t kHighSurrogates = 0xD800;
constexpr uint32_t kLowSurrogates = 0xDC00;

struct Character {
  uint32_t code;
  size_t length;
  bool valid;
};

uint32_t byteAt(std::string_view text, size_t index) { return static_cast<unsigned char>(text[index]); }
bool isSurrogate(uint32_t code) { return (code & ~0x7FFU) == kHighSurrogates; }
bool isControl(uint32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

Character firstCharacter(std::string_view text) {
  const uint32_t lead = byteAt(text, 0);
  if (lead < 0x80) return {lead, 1, true};
  const Character invalid{lead, 1, false};
  const size_t length = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return invalid;
  uint32_t code = lead & (0x7FU >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((byteAt(text, i) & 0xC0U) != 0x80) return invalid;
    code = (code << 6U) | (byteAt(text, i) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return overlong || isSurrogate(code) || code > 0x10FFFF ? invalid : Character{code, length, true};
}

void appendUtf8(std::string& text, uint32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const uint32_t tailBytes = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text.push_back(static_cast<char>((0xFF80U >> tailBytes) | (code >> (6 * tailBytes))));
  for (uint32_t i = tailBytes; i-- > 0;) text.push_back(static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU)));
}

std::string hex(uint64_t value, uint32_t digits) {
  std::string text;
  while (digits-- > 0) text.push_back("0123456789abcdef"[(value >> (4 * digits)) & 0xFU]);
  return text;
}

template <typename Escape>
std::string quoteWith(std::string_view text, Escape escape) {
  std::string result = "\"";
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    if (!character.valid || isControl(character.code)) {
      result += escape(character);
    } else {
      if (character.code == '"' || character.code == '\\') result += '\\';
      result += text.substr(0, character.length);
    }
    text.remove_prefix(character.length);
  }
  return result + '"';
}

std::string decodeUtf16(std::string_view bytes, bool bigEndian) {
  const auto unitAt = [&](size_t i) {
    return (byteAt(bytes, bigEndian ? i : i + 1) << 8U) | byteAt(bytes, bigEndian ? i + 1 : i);
  };
  std::string text;
  for (size_t i = 0; i + 1 < bytes.size(); i += 2) {
    uint32_t code = unitAt(i);
    if ((code & ~0x3FFU) == kHighSurrogates && i + 3 < bytes.size() && (unitAt(i + 2) & ~0x3FFU) == kLowSurrogates) {
      i += 2;
      code = 0x10000 + ((code - kHighSurrogates) << 10U) + (unitAt(i) - kLowSurrogates);
    }
    appendUtf8(text, isSurrogate(code) ? kReplacementCharacter : code);
  }
  return text;
}

// Not the C library's, whose result depends on the host's locale.
std::string shiftLetters(std::string_view text, char from, char to) {
  std::string result(text);
  std::ranges::transform(result, result.begin(),
                         [&](char c) { return c >= from && c < from + 26 ? static_cast<char>(c - from + to) : c; });
  return result;
}

}  // namespace

std::string lowerCase(std::string_view text) { return shiftLetters(text, 'A', 'a'); }
std::string upperCase(std::string_view text) { return shiftLetters(text, 'a', 'A'); }

void appendItem(std::string& list, std::string_view item) {
  if (!list.empty()) list += ", ";
  list += item;
}

std::string quote(std::string_view text) {
  return quoteWith(text, [](const Character& c) { return "\\x" + hex(c.code, 2); });
}

std::string withoutControls(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    const bool isPlain = character.valid && !isControl(character.code);
    result += isPlain ? std::string(text.substr(0, character.length)) : "\\x" + hex(character.code, 2);
    text.remove_prefix(character.length);
  }
  return result;
}

std::string quoteLabels(std::span<const std::string> labels) {
  std::string words;
  for (const std::string& label : labels) words += (words.empty() ? "label " : " > ") + quote(label);
  return words;
}

std::string excerpt(std::string_view text) {
  constexpr size_t kLongest = 200;
  return quote(text.substr(0, kLongest)) + (text.size() > kLongest ? "..." : "");
}

std::string hexNumber(uint64_t value) {
  return "0x" + hex(value, (static_cast<uint32_t>(std::bit_width(value | 1U)) + 3) / 4);
}

std::string hexBytes(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) text += hex(static_cast<unsigned char>(byte), 2);
  return text;
}

std::string jsonString(std::string_view text) {
  return quoteWith(text, [](const Character& c) { return "\\u" + hex(c.valid ? c.code : kReplacementCharacter, 4); });
}

std::string decodeText(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return decodeUtf16(bytes.substr(2), false);
  if (bytes.starts_with("\xFE\xFF")) return decodeUtf16(bytes.substr(2), true);
  // Without a mark, UTF-16 shows in the zero half of an ASCII first character.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return decodeUtf16(bytes, bytes[0] == 0);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  return std::string(bytes);
}

}  // namespace rectify
