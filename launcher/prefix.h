#pragma once

#include <filesystem>

namespace rectify::launcher {

// The install prefix or build tree of the running program: the folder above its own.
std::filesystem::path ownPrefix();

// Puts the prefix's manifests where every Vulkan loader looks. Throws if the loader could not be told of that path.
void exposeManifests(const std::filesystem::path& prefix);

}  // namespace rectify::launcher
