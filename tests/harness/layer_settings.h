#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "vk/vulkan_newer.h"

namespace rectify::test {

// A VkLayerSettingsCreateInfoEXT for Rectify. It points into `values`.
class LayerSettings {
 public:
  LayerSettings(const std::map<std::string, std::string>& values, const void* next) {
    for (const auto& [key, value] : values) {
      settings_.push_back({"VK_LAYER_RECTIFY_viewport_scissor", key.c_str(), newer::LayerSettingType::String, 1,
                           &strings_.emplace_back(value.c_str())});
    }
    info = {newer::kLayerSettingsCreateInfo, next, static_cast<uint32_t>(settings_.size()), settings_.data()};
  }
  LayerSettings(const LayerSettings&) = delete;
  LayerSettings& operator=(const LayerSettings&) = delete;

  newer::LayerSettingsCreateInfo info{};

 private:
  std::deque<const char*> strings_;
  std::vector<newer::LayerSetting> settings_;
};

}  // namespace rectify::test
