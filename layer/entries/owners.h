#pragma once

#include "objects/instance.h"

// How the library finds the instance of a handle.
namespace rectify::hooks {

// The loader's, as rectifyEmbed last got it.
inline constinit std::atomic<PFN_vkGetInstanceProcAddr> nextGetInstanceProcAddr = nullptr;

// One that was created outside the library is adopted, with the settings from outside the program. Null without memory.
Instance* findOrAdopt(VkInstance handle) noexcept;
// Null if its instance has never come through.
Instance* findOrAdopt(VkPhysicalDevice handle) noexcept;

}  // namespace rectify::hooks
