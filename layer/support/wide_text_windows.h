#pragma once

#include <string>
#include <string_view>

// Between UTF-8 and the UTF-16 of Windows.
namespace rectify::platform {

std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view wide);

}  // namespace rectify::platform
