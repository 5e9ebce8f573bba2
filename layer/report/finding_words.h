#pragma once

#include "messages/message.h"
#include "report/judgement.h"

// Both sides of a finding: what Vulkan draws with, and what the profile would.
namespace rectify {

std::string describeVerdict(const Draw& draw, const Verdict& verdict);
// Null if the catalogue's serves.
const char* fixOf(const Draw& draw, const Verdict& verdict);
Geometry geometryOf(const Rules& rules, const DrawState& state, const NativeState& native, const Target& target,
                    uint32_t slot);

}  // namespace rectify
