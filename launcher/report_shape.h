#pragma once

#include "launcher/findings.h"

// What the launcher asks of JSON that it is given.
namespace rectify::launcher {

inline constexpr size_t kMostReportMebibytes = 128;
inline constexpr size_t kMostReportDepth = 32;
inline constexpr size_t kMostReportMembers = 256;

// Throws std::runtime_error for what is no JSON, is nested too deeply, or has an object with too many members.
Json parseWithinLimits(const std::string& text);

// Throws std::runtime_error if a member is missing or of the wrong type, so that nothing later needs to ask. Adds those
// that reports of 0.1.0 lack, and keeps those of later releases.
void completeFinding(Json& finding);

// These throw likewise. The second is for what a report has beside its findings.
void checkDevice(const Json& device);
void checkCoverage(const Json& report);

}  // namespace rectify::launcher
