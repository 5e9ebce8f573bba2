#include "harness/picture.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <stdexcept>

#include <stb/stb_easy_font.h>
#include <stb/stb_image_write.h>

#include "support/text.h"

namespace rectify::test {
namespace {

using Color = std::array<uint8_t, 3>;

constexpr uint32_t kMargin = 16;
constexpr uint32_t kLabelScale = 3;
constexpr uint32_t kLabelHeight = 12 * kLabelScale;
constexpr Color kPaper{255, 255, 255};
constexpr Color kDark{28, 30, 38};

// A capital is the darker shade of its letter's colour.
Color colorOf(char ink) {
  static constexpr std::array<Color, 8> kPalette{{{86, 156, 230},
                                                  {240, 150, 60},
                                                  {96, 190, 120},
                                                  {200, 120, 210},
                                                  {226, 70, 70},
                                                  {240, 214, 90},
                                                  {150, 156, 168},
                                                  {245, 245, 245}}};
  if (ink == kBlank) return kDark;
  Color color = kPalette[static_cast<size_t>(static_cast<uint8_t>(ink) - 1) % kPalette.size()];
  if (ink >= 'A' && ink <= 'Z') std::ranges::transform(color, color.begin(), [](uint8_t c) { return c * 3 / 5; });
  return color;
}

class Canvas {
 public:
  Canvas(uint32_t width, uint32_t height) : width_(width), height_(height), pixels_(size_t{width} * height, kPaper) {}

  void fill(uint32_t left, uint32_t top, uint32_t width, uint32_t height, Color color) {
    for (uint32_t y = top; y < std::min(top + height, height_); ++y) {
      for (uint32_t x = left; x < std::min(left + width, width_); ++x) pixels_[size_t{y} * width_ + x] = color;
    }
  }

  void write(uint32_t left, uint32_t top, std::string text) {
    struct Vertex {
      float x, y, z, color;
    };
    std::vector<std::array<Vertex, 4>> quads(text.size() * 16);
    const int count =
        stb_easy_font_print(0, 0, text.data(), nullptr, quads.data(), static_cast<int>(quads.size() * sizeof quads[0]));
    quads.resize(static_cast<size_t>(count));
    const auto scaled = [](float value) { return static_cast<uint32_t>(value) * kLabelScale; };
    for (const auto& [first, second, opposite, last] : quads) {
      fill(left + scaled(first.x), top + scaled(first.y), scaled(opposite.x - first.x), scaled(opposite.y - first.y),
           kDark);
    }
  }

  void save(const std::filesystem::path& path) const {
    if (stbi_write_png(path.string().c_str(), static_cast<int>(width_), static_cast<int>(height_), 3, pixels_.data(),
                       0) == 0) {
      throw std::runtime_error("cannot write " + quote(path.string()));
    }
  }

 private:
  uint32_t width_;
  uint32_t height_;
  std::vector<Color> pixels_;
};

}  // namespace

Picture Picture::fromArt(const std::vector<std::string>& rows, VkExtent2D size) {
  Picture picture(size);
  for (uint32_t y = 0; y < size.height; ++y) {
    const std::string& row = rows[y * rows.size() / size.height];
    for (uint32_t x = 0; x < size.width; ++x) picture.at(x, y) = row[x * row.size() / size.width];
  }
  return picture;
}

Picture& Picture::fill(char ink, const VkRect2D& rect) {
  for (uint32_t y = 0; y < rect.extent.height; ++y) {
    std::fill_n(&at(static_cast<uint32_t>(rect.offset.x), static_cast<uint32_t>(rect.offset.y) + y), rect.extent.width,
                ink);
  }
  return *this;
}

std::ostream& operator<<(std::ostream& stream, const Picture& picture) {
  const auto row = [&](uint32_t y) {
    std::string text;
    for (uint32_t x = 0; x < picture.size().width; ++x)
      text += std::isgraph(picture.at(x, y)) != 0 ? picture.at(x, y) : '?';
    return text;
  };
  for (uint32_t first = 0, last = 0; first < picture.size().height; first = ++last) {
    while (last + 1 < picture.size().height && row(last + 1) == row(first)) ++last;
    stream << "\n  rows " << std::setw(3) << first << " to " << std::setw(3) << last << "  " << row(first);
  }
  return stream << '\n';
}

void savePng(const std::filesystem::path& path, const std::vector<Panel>& panels, uint32_t scale) {
  uint32_t width = kMargin;
  uint32_t height = 0;
  for (const Panel& panel : panels) {
    width += panel.picture.size().width * scale + kMargin;
    height = std::max(height, panel.picture.size().height * scale);
  }
  Canvas canvas(width, height + kLabelHeight + 2 * kMargin);
  uint32_t left = kMargin;
  for (const auto& [label, picture] : panels) {
    canvas.write(left, kMargin, label);
    for (uint32_t y = 0; y < picture.size().height; ++y) {
      for (uint32_t x = 0; x < picture.size().width; ++x) {
        canvas.fill(left + x * scale, kMargin + kLabelHeight + y * scale, scale, scale, colorOf(picture.at(x, y)));
      }
    }
    left += picture.size().width * scale + kMargin;
  }
  canvas.save(path);
}

}  // namespace rectify::test
