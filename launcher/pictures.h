#pragma once

#include "launcher/findings.h"

namespace rectify::launcher {

// Two HTML figures with an SVG each, on one scale: what Vulkan draws, and what the profile does. `profile` is HTML.
std::string picturesOf(const Json& geometry, const std::string& profile);

}  // namespace rectify::launcher
