#include "launcher/pictures.h"

#include <optional>
#include <sstream>

namespace rectify::launcher {
namespace {

struct Edges {
  double left, top, right, bottom;

  bool empty() const { return right <= left || bottom <= top; }
};
using Shape = std::optional<Edges>;

// From [x, y, width, height]. Only a viewport's height may be negative.
Shape shapeOf(const Json& rect, bool mayBeFlipped = false) {
  if (!rect.is_array() || !std::all_of(rect.begin(), rect.end(), [](const Json& field) { return field.is_number(); }))
    return {};
  const auto [x, y, width, height] = rect.get<std::array<double, 4>>();
  const Edges edges{x, mayBeFlipped ? std::min(y, y + height) : y, x + width,
                    mayBeFlipped ? std::max(y, y + height) : y + height};
  return edges.empty() ? Shape() : edges;
}

Shape cut(const Shape& shape, const Edges& bounds) {
  if (!shape) return {};
  const Edges edges{std::max(shape->left, bounds.left), std::max(shape->top, bounds.top),
                    std::min(shape->right, bounds.right), std::min(shape->bottom, bounds.bottom)};
  return edges.empty() ? Shape() : edges;
}

Edges widened(const Edges& edges, const Shape& other) {
  if (!other) return edges;
  return {std::min(edges.left, other->left), std::min(edges.top, other->top), std::max(edges.right, other->right),
          std::max(edges.bottom, other->bottom)};
}

Edges grown(const Edges& edges, double share) {
  const double margin = share * std::max(edges.right - edges.left, edges.bottom - edges.top);
  return {edges.left - margin, edges.top - margin, edges.right + margin, edges.bottom + margin};
}

std::string outlineOf(const Shape& shape) {
  if (!shape) return {};
  std::ostringstream path;
  path << 'M' << shape->left << ' ' << shape->top << 'H' << shape->right << 'V' << shape->bottom << 'H' << shape->left
       << 'Z';
  return path.str();
}

std::string pathOf(const char* kind, const std::string& outline) {
  return outline.empty() ? "" : std::string("<path class=\"") + kind + "\" d=\"" + outline + "\"/>";
}

std::string captionOf(const Json& side) {
  std::ostringstream caption;
  for (const char* name : {"viewport", "scissor"}) {
    if (!side.at(name).is_array()) continue;
    caption << "<br>" << name;
    for (const Json& field : side[name]) caption << ' ' << (field.is_number() ? field.dump() : "?");
  }
  return caption.str();
}

class Pictures {
 public:
  explicit Pictures(const Json& geometry)
      : vulkan_(geometry.at("vulkan")), profile_(geometry.at("profile")), area_(shapeOf(geometry.at("area"))) {
    if (const Json& size = geometry.at("target"); size.is_array()) target_ = Edges{0, 0, size.at(0), size.at(1)};
    Edges core = target_.value_or(area_.value_or(Edges{0, 0, 1, 1}));
    core = widened(core, area_);
    for (const Json* side : {&vulkan_, &profile_}) {
      if (!target_ && !area_) core = widened(core, shapeOf(side->at("viewport"), true));
    }
    // What reaches far outside must not shrink the target to a dot.
    view_ = core;
    for (const Json* side : {&vulkan_, &profile_}) {
      view_ = widened(view_, cut(shapeOf(side->at("viewport"), true), grown(core, 0.5)));
      view_ = widened(view_, cut(shapeOf(side->at("scissor")), grown(core, 0.2)));
    }
    view_ = grown(view_, 0.04);
  }

  std::string figureOf(bool isVulkan, const std::string& title) const {
    const Json& side = isVulkan ? vulkan_ : profile_;
    const Shape own = pixelsOf(side);
    const Shape other = pixelsOf(isVulkan ? profile_ : vulkan_);
    // Under another viewport, even a pixel that both cover shows another part of the scene.
    const bool allDiffer = vulkan_.at("viewport").is_array() && vulkan_["viewport"] != profile_.at("viewport");
    const std::string differing = allDiffer ? pathOf("differs", outlineOf(own)) + pathOf("differs", outlineOf(other))
                                            : pathOf("differs", outlineOf(own) + outlineOf(other));
    const Edges reach = grown(view_, 0.1);
    std::ostringstream figure;
    figure << R"(<figure><svg role="img" aria-label=")" << title << R"(" viewBox=")" << view_.left << ' ' << view_.top
           << ' ' << view_.right - view_.left << ' ' << view_.bottom - view_.top << "\">"
           << pathOf("target", outlineOf(target_)) << pathOf("drawn", outlineOf(own)) << differing
           << pathOf("area", outlineOf(area_))
           << pathOf("viewport", outlineOf(cut(shapeOf(side.at("viewport"), true), reach)))
           << pathOf("scissor", outlineOf(cut(shapeOf(side.at("scissor")), reach))) << "</svg><figcaption><b>" << title
           << "</b>" << (side.at("pixels").is_null() ? ": undefined" : (own ? "" : ": draws nothing"))
           << captionOf(side) << "</figcaption></figure>";
    return figure.str();
  }

 private:
  Shape pixelsOf(const Json& side) const { return cut(shapeOf(side.at("pixels")), view_); }

  const Json& vulkan_;
  const Json& profile_;
  Shape area_;
  Shape target_;
  Edges view_{};
};

}  // namespace

std::string picturesOf(const Json& geometry, const std::string& profile) {
  const Pictures pictures(geometry);
  return pictures.figureOf(true, "Vulkan") + pictures.figureOf(false, profile);
}

}  // namespace rectify::launcher
