#pragma once

#include "messages/message.h"

namespace rectify {

// Raised only when a field is removed or changes its meaning.
inline constexpr int kReportVersion = 1;

// The members of a finding's JSON object (docs/report-mode.md), all but the count, on one line.
std::string jsonMembersOf(const Message& message, std::string_view profile, bool enforced);

}  // namespace rectify
