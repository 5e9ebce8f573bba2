#pragma once

#include "settings/settings.h"

namespace rectify {

inline constexpr size_t kLargestSettingsFile = size_t{1} << 20U;

// Takes our keys from the bytes of a vk_layer_settings.txt. `name` is what messages call the file.
void parseSettingsFile(std::string_view bytes, const std::string& name, Settings& settings);

}  // namespace rectify
