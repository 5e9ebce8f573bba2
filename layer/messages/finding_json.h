#pragma once

#include "messages/message.h"

namespace rectify {

// Raised only when a field is removed or changes its meaning.
inline constexpr int kReportVersion = 1;

// The members of a finding's JSON object (docs/report-mode.md), all but the count, on one line.
std::string jsonMembersOf(const Message& message, std::string_view profile, bool enforced);

// The same of an entry of "devices". `unchecked` says why the device's findings are not all that was asked for, or is
// empty.
std::string jsonMembersOfDevice(std::string_view mode, std::string_view unchecked);

}  // namespace rectify
