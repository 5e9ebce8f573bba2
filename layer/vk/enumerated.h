#pragma once

#include <cstdint>
#include <vector>

namespace rectify {

// Vulkan's two-call enumeration. `call` takes the count and the array.
template <typename T, typename Call>
std::vector<T> enumerated(Call call) {
  uint32_t count = 0;
  if (call(&count, nullptr) < 0) return {};
  std::vector<T> items(count);
  if (call(&count, items.data()) < 0) return {};
  items.resize(count);
  return items;
}

}  // namespace rectify
