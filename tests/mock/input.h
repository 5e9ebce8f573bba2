#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <span>
#include <vector>

namespace rectify::test {

// Choices from a string of bytes, and zeros once that is used up.
class Input {
 public:
  explicit Input(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  bool empty() const { return bytes_.empty(); }

  template <typename T>
  T take() {
    T value{};
    const size_t size = std::min(sizeof value, bytes_.size());
    std::copy_n(bytes_.begin(), size, reinterpret_cast<uint8_t*>(&value));
    bytes_ = bytes_.subspan(size);
    return value;
  }

  uint32_t below(uint32_t bound) { return take<uint8_t>() % bound; }
  bool flag() { return below(2) != 0; }

  // Random bits are nearly always a bad call, so most values are small ones.
  float number() {
    return below(4) == 3 ? take<float>() : static_cast<float>(take<int16_t>()) / (flag() ? 4.0F : 1.0F);
  }
  VkViewport viewport() {
    const auto small = [&] { return static_cast<float>(below(4) * 16); };
    if (below(4) != 0) return {small(), small(), small() + 8, small() + 8, 0, 1};
    return flag() ? take<VkViewport>() : VkViewport{number(), number(), number(), number(), 0, 1};
  }
  VkRect2D rect() {
    if (below(4) != 0) return {{static_cast<int32_t>(below(4) * 8), 8}, {8 + below(4) * 8, 16}};
    return flag() ? take<VkRect2D>() : VkRect2D{{take<int8_t>(), take<int8_t>()}, {below(256), below(256)}};
  }

  template <typename T>
  std::vector<T> array(T (Input::*item)()) {
    std::vector<T> items(length());
    for (T& each : items) each = (this->*item)();
    return items;
  }

 private:
  // Often the last again, which is what the layer's shortcut takes.
  uint32_t length() {
    if (below(4) == 0) length_ = flag() ? below(18) : 1;
    return length_;
  }

  uint32_t length_ = 1;
  std::span<const uint8_t> bytes_;
};

}  // namespace rectify::test
