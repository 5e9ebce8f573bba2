#include "conformance/model.h"

#include <algorithm>
#include <cmath>

namespace rectify::test {
namespace {

Model::Edges edgesOf(const VkRect2D& rect) {
  const auto end = [](int64_t offset, int64_t extent) {
    const bool wrapped = extent >= (int64_t{1} << 31) && !(offset == 0 && extent == UINT32_MAX);
    return wrapped ? offset : offset + extent;
  };
  return {rect.offset.x, rect.offset.y, end(rect.offset.x, rect.extent.width), end(rect.offset.y, rect.extent.height)};
}

std::vector<Model::Edges> edgesOf(const Scissors& rects) {
  std::vector<Model::Edges> edges(rects.size());
  std::ranges::transform(rects, edges.begin(), [](const VkRect2D& rect) { return edgesOf(rect); });
  return edges;
}

bool inside(const Model::Edges& edges, int64_t x, int64_t y) {
  return x >= edges.left && x < edges.right && y >= edges.top && y < edges.bottom;
}

bool insideBox(const VkViewport& v, int64_t x, int64_t y) {
  const auto floor = [](float edge) { return static_cast<int64_t>(std::floor(edge)); };
  return inside(
      {floor(v.x), floor(std::min(v.y, v.y + v.height)), floor(v.x + v.width), floor(std::max(v.y, v.y + v.height))}, x,
      y);
}

// Whether a pixel's centre lies between two clip-space coordinates. An edge on the centre counts if it is the lower
// one.
bool covers(double origin, double size, double from, double to, int64_t pixel) {
  const double a = origin + (from + 1) / 2 * size;
  const double b = origin + (to + 1) / 2 * size;
  const double centre = static_cast<double>(pixel) + 0.5;
  return centre >= std::min(a, b) && centre < std::max(a, b);
}

}  // namespace

Model::Model(SettingValues settings) : settings_(std::move(settings)) { clearState(); }

bool Model::is(std::initializer_list<std::string_view> profiles) const {
  return std::ranges::find(profiles, settings_.at("profile")) != profiles.end();
}

bool Model::accepts(const VkViewport& v) const {
  if (!std::isfinite(v.x + v.y + v.width + v.height + v.minDepth + v.maxDepth) || v.width < 0) return false;
  const auto [lowest, highest] = std::minmax({v.x, v.y, v.x + v.width, v.y + v.height});
  if (lowest < (is({"d3d11_fl9"}) ? 0.0F : -32768.0F) || highest > 32767) return false;
  if (is({"d3d9"})) return true;
  if (std::min(v.minDepth, v.maxDepth) < 0 || std::max(v.minDepth, v.maxDepth) > 1) return false;
  return v.minDepth <= v.maxDepth || is({"d3d12", "metal"});
}

template <typename T>
void Model::replace(std::map<uint32_t, T>& slots, uint32_t first, const std::vector<T>& values) const {
  if (first == 0 || settings_.at("partial_updates") == "replace") slots.clear();
  for (uint32_t i = 0; i < values.size(); ++i) {
    if (first + i == 0 || !is({"d3d11_fl9", "d3d9"})) slots[first + i] = values[i];
  }
}

void Model::setViewports(uint32_t first, const Viewports& values) {
  if (!values.empty() && first + values.size() > 16) return;
  if (!std::ranges::all_of(values, [&](const VkViewport& v) { return accepts(v); })) return;
  if (recording_) recording_->viewports = true;
  replace((recording_ ? recording_->state : live_).viewports, first, values);
}

void Model::setScissors(uint32_t first, const Scissors& values) { setScissorEdges(first, edgesOf(values)); }

void Model::setScissorEdges(uint32_t first, const std::vector<Edges>& values) {
  if (!values.empty() && first + values.size() > 16) return;
  if (recording_) recording_->scissors = true;
  replace((recording_ ? recording_->state : live_).scissors, first, values);
}

void Model::setSwitch(bool on) {
  if (recording_) recording_->scissorSwitch = true;
  (recording_ ? recording_->state : live_).scissorSwitch = on;
}

void Model::clearState() {
  live_ = {};
  if (settings_.at("scissor_test") != "auto") live_.scissorSwitch = isOn("scissor_test");
}

void Model::beginPass(Picture& target, const VkRect2D& area) {
  target_ = &target;
  area_ = area;
}

void Model::endPass() {
  if (is({"d3d9", "metal"})) live_ = {{}, {}, live_.scissorSwitch};
}

void Model::bind(const std::optional<Viewports>& staticViewports, const std::optional<Scissors>& staticScissors) {
  staticViewports_ = staticViewports;
  staticScissors_ = staticScissors;
}

Model::State Model::effectiveState() const {
  State state = live_;
  if (staticViewports_) replace(state.viewports, 0, *staticViewports_);
  if (staticScissors_) replace(state.scissors, 0, edgesOf(*staticScissors_));
  return state;
}

std::optional<VkViewport> Model::viewportOf(const State& state, uint32_t slot) const {
  if (!state.viewports.contains(slot)) {
    if (!is({"d3d9", "metal"})) return std::nullopt;
    return viewport(0, 0, static_cast<float>(target_->size().width), static_cast<float>(target_->size().height));
  }
  const VkViewport& v = state.viewports.at(slot);
  return is({"d3d11_fl9"}) ? viewport(std::trunc(v.x), std::trunc(v.y), std::trunc(v.width), std::trunc(v.height)) : v;
}

bool Model::passesScissor(const State& state, uint32_t slot, int64_t x, int64_t y) const {
  if (hasSwitch() && !state.scissorSwitch.value_or(!state.scissors.empty())) return true;
  if (is({"metal"}) && state.scissors.size() == 1 && state.scissors.contains(0)) slot = 0;
  return state.scissors.contains(slot) ? inside(state.scissors.at(slot), x, y) : is({"d3d9", "metal"});
}

void Model::paint(char ink, const std::function<bool(int64_t, int64_t)>& coversPixel) {
  for (uint32_t y = 0; y < target_->size().height; ++y) {
    for (uint32_t x = 0; x < target_->size().width; ++x) {
      if (inside(edgesOf(area_), x, y) && coversPixel(x, y)) target_->at(x, y) = ink;
    }
  }
}

void Model::draw(char ink, const DrawSpec& spec) {
  const State state = effectiveState();
  uint32_t slot = spec.slot.value_or(0);
  if (slot >= 16 || (!state.viewports.contains(slot) && !is({"d3d12", "d3d11"}))) slot = 0;
  const std::optional<VkViewport> found = viewportOf(state, slot);
  if (!found) return;
  const VkViewport v = *found;
  const double shift = isOn("half_pixel") ? 0.5 : 0;
  const double up = isOn("flip_y") ? -1 : 1;
  paint(ink, [&](int64_t x, int64_t y) {
    return covers(v.x + shift, v.width, spec.shape[0], spec.shape[2], x) &&
           covers(v.y + shift, v.height, spec.shape[1] * up, spec.shape[3] * up, y) && insideBox(v, x, y) &&
           passesScissor(state, slot, x, y);
  });
}

void Model::clear(char ink, const VkRect2D& rect) {
  const State state = effectiveState();
  const VkViewport v = viewportOf(state, 0).value_or(VkViewport{});
  paint(ink, [&](int64_t x, int64_t y) {
    return inside(edgesOf(rect), x, y) && (!is({"d3d9"}) || (insideBox(v, x, y) && passesScissor(state, 0, x, y)));
  });
}

Model::Block Model::createBlock(RectifyStateBlockType type) const {
  return {type == RECTIFY_STATE_BLOCK_ALL, type == RECTIFY_STATE_BLOCK_ALL, type != RECTIFY_STATE_BLOCK_VERTEX_STATE,
          live_};
}

Model::Block Model::endBlock() {
  Block block = recording_.value_or(Block{});
  recording_.reset();
  return block;
}

void Model::copy(const Block& held, const State& from, State& to) {
  if (held.viewports) to.viewports = from.viewports;
  if (held.scissors) to.scissors = from.scissors;
  if (held.scissorSwitch) to.scissorSwitch = from.scissorSwitch;
}

}  // namespace rectify::test
