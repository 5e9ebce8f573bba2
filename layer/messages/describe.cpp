#include "messages/describe.h"

#include <cstdio>

namespace rectify {

std::string describe(float value) {
  std::array<char, 32> text{};
  static_cast<void>(std::snprintf(text.data(), text.size(), "%.7g", static_cast<double>(value)));
  // The host's locale may have a decimal comma, which would read as another field.
  std::ranges::replace(text, ',', '.');
  return text.data();
}

namespace {

std::string describe(int64_t x, int64_t y, int64_t width, int64_t height) {
  using std::to_string;
  return "(" + to_string(x) + ", " + to_string(y) + ", " + to_string(width) + ", " + to_string(height) + ")";
}

}  // namespace

std::string describe(const VkViewport& v) {
  return "(" + describe(v.x) + ", " + describe(v.y) + ", " + describe(v.width) + ", " + describe(v.height) +
         ", depth " + describe(v.minDepth) + " to " + describe(v.maxDepth) + ")";
}

std::string describe(const VkRect2D& rect) {
  return describe(rect.offset.x, rect.offset.y, rect.extent.width, rect.extent.height);
}

std::string describe(const Box& box) {
  if (box.empty()) return "nothing";
  return describe(box.left, box.top, int64_t{box.right} - box.left, int64_t{box.bottom} - box.top);
}

std::string describeRange(uint32_t first, uint32_t count) {
  return "first " + std::to_string(first) + ", count " + std::to_string(count);
}

}  // namespace rectify
