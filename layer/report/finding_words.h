#pragma once

#include <string>

#include "report/judgement.h"

namespace rectify {

// Both sides of a finding: what Vulkan draws with, and what the profile would.
std::string describeFinding(const Draw& draw, const Finding& finding);

}  // namespace rectify
