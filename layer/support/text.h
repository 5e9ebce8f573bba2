#pragma once

#include <string>
#include <string_view>

namespace rectify {

std::string lowerCase(std::string_view text);
std::string upperCase(std::string_view text);

// Appends to a list that is separated by commas.
void appendItem(std::string& list, std::string_view item);

// Users' text in double quotes, on one line, with nothing left that a terminal would act on.
std::string quote(std::string_view text);

// A JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string jsonString(std::string_view text);

// UTF-8 without a byte-order mark, from that or from UTF-16 of either order. Other bytes stay as they are.
std::string decodeText(std::string_view bytes);

}  // namespace rectify
