#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace rectify {

std::string lowerCase(std::string_view text);
std::string upperCase(std::string_view text);

// Appends to a list that is separated by commas.
void appendItem(std::string& list, std::string_view item);

// Users' text in double quotes, on one line, with nothing left that a terminal would act on.
std::string quote(std::string_view text);

// The same without the quotes, for a path that an editor is to open.
std::string withoutControls(std::string_view text);

// As in: label "menu" > "text". Empty for none.
std::string quoteLabels(std::span<const std::string> labels);

// Quotes the start of a text that may be long.
std::string excerpt(std::string_view text);

// As in 0x1f.
std::string hexNumber(uint64_t value);

// Two digits for each.
std::string hexBytes(std::string_view bytes);

// A JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string jsonString(std::string_view text);

// UTF-8 without a byte-order mark, from that or from UTF-16 of either order. Other bytes stay as they are.
std::string decodeText(std::string_view bytes);

}  // namespace rectify
