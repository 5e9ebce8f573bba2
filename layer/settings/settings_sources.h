#pragma once

#include "settings/settings.h"

namespace rectify {

// Of the places for a vk_layer_settings.txt, those that have one. Only the first is read.
std::vector<std::string> settingsFiles();

// Reads the environment, then vk_layer_settings.txt, then VK_EXT_layer_settings in VkInstanceCreateInfo's chain.
Settings loadSettings(const void* instanceChain);
// The chain alone.
Settings loadProgramSettings(const void* instanceChain);

// VkDeviceCreateInfo's chain outranks the instance's, and no other source.
Settings loadDeviceSettings(const Settings& ofInstance, const void* deviceChain);

// DISABLE_RECTIFY. Like the loader, this takes any value for yes.
bool isDisabledByEnvironment();

}  // namespace rectify
