#pragma once

#include <vulkan/vulkan_core.h>

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

namespace rectify::test {

inline constexpr char kBlank = '.';

// An image with one letter for each pixel.
class Picture {
 public:
  explicit Picture(VkExtent2D size = {64, 64}) : size_(size), pixels_(size_t{size.width} * size.height, kBlank) {}

  // Stretches rows of letters to the size.
  static Picture fromArt(const std::vector<std::string>& rows, VkExtent2D size);

  Picture& fill(char ink, const VkRect2D& rect);
  VkExtent2D size() const { return size_; }
  char at(uint32_t x, uint32_t y) const { return pixels_[size_t{y} * size_.width + x]; }
  char& at(uint32_t x, uint32_t y) { return pixels_[size_t{y} * size_.width + x]; }

  bool operator==(const Picture& other) const { return size_.width == other.size_.width && pixels_ == other.pixels_; }

 private:
  VkExtent2D size_;
  std::string pixels_;
};

// Rows that repeat are printed once, with their range.
std::ostream& operator<<(std::ostream& stream, const Picture& picture);

struct Panel {
  std::string label;
  Picture picture;
};

// Labelled pictures side by side, each pixel `scale` wide.
void savePng(const std::filesystem::path& path, const std::vector<Panel>& panels, uint32_t scale);

}  // namespace rectify::test
