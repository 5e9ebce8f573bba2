#include "conformance/model.h"

#include <algorithm>
#include <cmath>
#include <utility>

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

// Whether a pixel's centre lies between two clip-space coordinates. An edge on the centre counts if it is the lower
// one.
bool covers(double origin, double size, double from, double to, int64_t pixel) {
  const double a = origin + (from + 1) / 2 * size;
  const double b = origin + (to + 1) / 2 * size;
  const double centre = static_cast<double>(pixel) + 0.5;
  return centre >= std::min(a, b) && centre < std::max(a, b);
}

VkViewport withDirect3D9Depths(VkViewport v) {
  v.maxDepth = std::clamp(v.maxDepth <= v.minDepth ? v.minDepth + 0.001F : v.maxDepth, 0.0F, 1.0F);
  v.minDepth = std::clamp(v.minDepth, 0.0F, 1.0F);
  return v;
}

// The tables of docs/porting.md.
SettingValues withPreset(SettingValues settings) {
  const std::map<std::string, SettingValues> rows{
      {"port d3d12", {{"depth_clamp", "on"}}},
      {"port d3d11", {{"state_scope", "device"}, {"depth_clamp", "on"}}},
      {"port d3d9", {{"state_scope", "device"}, {"target_reset", "new_target"}, {"half_pixel", "on"}}},
      {"translator d3d12", {{"flip_y", "on"}, {"depth_clamp", "on"}}},
      {"translator d3d11",
       {{"flip_y", "on"}, {"depth_clamp", "on"}, {"state_scope", "device"}, {"scissor_test", "off"}}},
      {"translator d3d9",
       {{"flip_y", "on"},
        {"half_pixel", "on"},
        {"state_scope", "device"},
        {"scissor_test", "off"},
        {"target_reset", "api_only"}}},
      {"translator metal", {{"flip_y", "on"}}}};
  std::erase_if(settings, [](const auto& setting) { return setting.second.empty(); });
  const auto row = rows.find(settings.at("preset") + " " + settings.at("profile").substr(0, 5));
  if (row != rows.end()) settings.insert(row->second.begin(), row->second.end());
  settings.insert({{"scissor_test", "auto"},
                   {"flip_y", "off"},
                   {"half_pixel", "off"},
                   {"state_scope", "command_buffer"},
                   {"target_reset", "every_pass"},
                   {"depth_clamp", "off"},
                   {"direct3d_calls", "off"}});
  return settings;
}

}  // namespace

Model::Model(const SettingValues& settings) : ofDevice_(withPreset(settings)), settings_(ofDevice_) { clearState(); }

void Model::adopt(const State& state) {
  live_ = state;
  settings_ = state.dialect;
  settings_.insert(ofDevice_.begin(), ofDevice_.end());
}

void Model::setState(const State& state, bool isDeferred) {
  isDeferred_ |= isDeferred;
  adopt(state);
  apply({true, true, true, state});
}

bool Model::is(std::initializer_list<std::string_view> profiles) const {
  return std::ranges::find(profiles, isPlainVulkan() ? "vulkan" : settings_.at("profile")) != profiles.end();
}

bool Model::insideBox(const VkViewport& v, int64_t x, int64_t y) const {
  const auto low = [](float edge) { return static_cast<int64_t>(std::floor(edge)); };
  const auto high = [&](float edge) { return is({"d3d11_fl10"}) ? static_cast<int64_t>(std::ceil(edge)) : low(edge); };
  return isPlainVulkan() || inside({low(v.x), low(std::min(v.y, v.y + v.height)), high(v.x + v.width),
                                    high(std::max(v.y, v.y + v.height))},
                                   x, y);
}

bool Model::accepts(const VkViewport& v) const {
  const bool isOfAGame = isOn("direct3d_calls");
  if (!std::isfinite(v.x + v.y + v.width + v.height) || v.width < 0) return false;
  if (isOfAGame && is({"d3d9"})) return !std::isnan(v.minDepth) && !std::isnan(v.maxDepth);
  if (!std::isfinite(v.minDepth + v.maxDepth)) return false;
  if (isOfAGame && v.height < 0 && is({"d3d11", "d3d11_fl10", "d3d11_fl9"})) return false;
  const auto [lowest, highest] = std::minmax({v.x, v.y, v.x + v.width, v.y + v.height});
  const float range = is({"d3d11_fl10"}) && !isOfAGame ? 16384 : 32768;
  if (lowest < (is({"d3d11_fl9"}) ? 0 : -range) || highest > range - 1) return false;
  if (is({"d3d9"})) return true;
  if (std::min(v.minDepth, v.maxDepth) < 0 || std::max(v.minDepth, v.maxDepth) > 1) return false;
  return v.minDepth <= v.maxDepth || is({"d3d12", "metal", "vulkan"});
}

template <typename T>
void Model::replace(std::map<uint32_t, T>& slots, uint32_t first, const std::vector<T>& values,
                    const std::string& updates) const {
  if (updates == "replace" || (first == 0 && (updates == "merge" || values.empty()))) slots.clear();
  for (uint32_t i = 0; i < values.size(); ++i) {
    const bool isPromised = first + i < std::stoul(settings_.at("max_viewports"));
    if (first + i == 0 || (isPromised && !is({"d3d11_fl9", "d3d9"}))) slots[first + i] = values[i];
  }
}

void Model::setViewports(uint32_t first, const Viewports& values) {
  if (!values.empty() && first + values.size() > 16) return;
  if (!std::ranges::all_of(values, [&](const VkViewport& v) { return accepts(v); })) return;
  if (recording_) recording_->viewports = true;
  replace((recording_ ? recording_->state : live_).viewports, first, values, updates());
  noteSet(freshViewports_, first, values.size());
}

void Model::setScissors(uint32_t first, const Scissors& values) { storeScissors(first, edgesOf(values), updates()); }

void Model::setScissorEdges(std::vector<Edges> values) {
  const std::map<uint32_t, Edges>& old = (recording_ ? recording_->state : live_).scissors;
  for (uint32_t slot = 0; slot < values.size(); ++slot) {
    Edges& edges = values[slot];
    const bool isInverted = edges.right < edges.left || edges.bottom < edges.top;
    if (isInverted && isOn("direct3d_calls") && is({"d3d11", "d3d11_fl10", "d3d11_fl9"}))
      edges = old.contains(slot) ? old.at(slot) : Edges{};
  }
  storeScissors(0, values, "replace");
}

void Model::storeScissors(uint32_t first, const std::vector<Edges>& values, const std::string& how) {
  if (!values.empty() && first + values.size() > 16) return;
  if (recording_) recording_->scissors = true;
  replace((recording_ ? recording_->state : live_).scissors, first, values, how);
  noteSet(freshScissors_, first, values.size());
}

void Model::setSwitch(bool on) {
  if (recording_) recording_->scissorSwitch = true;
  (recording_ ? recording_->state : live_).scissorSwitch = on;
}

void Model::clearState() {
  live_ = {.dialect = live_.dialect};
  if (settings_.at("scissor_test") != "auto") live_.scissorSwitch = settings_.at("scissor_test") == "on";
}

void Model::noteSet(std::set<uint32_t>& fresh, uint32_t first, size_t count) const {
  for (uint32_t i = 0; i < count && !isInPass_ && !recording_ && !isPlainVulkan(); ++i) fresh.insert(first + i);
}

void Model::apply(const Block& block) {
  copy(block, block.state, live_);
  const auto isLacking = [&](const auto& slot) { return slot.first != 0 && is({"d3d11_fl9", "d3d9"}); };
  std::erase_if(live_.viewports, isLacking);
  std::erase_if(live_.scissors, isLacking);
  noteSet(freshViewports_, 0, block.viewports ? 16 : 0);
  noteSet(freshScissors_, 0, block.scissors ? 16 : 0);
}

void Model::resetToTarget(VkExtent2D size, bool keepsDepths) {
  VkViewport whole = keepsDepths && live_.viewports.contains(0) ? live_.viewports.at(0) : viewport(0, 0, 0, 0);
  whole =
      viewport(0, 0, static_cast<float>(size.width), static_cast<float>(size.height), whole.minDepth, whole.maxDepth);
  apply({true, true, false, {{{0, whole}}, {{0, {0, 0, size.width, size.height}}}, {}}});
}

void Model::beginPlainVulkan() {
  setAside_.push_back(live_);
  if (settings_.at("profile") != "d3d9" || setAside_.size() > 1) return;
  for (auto& [slot, each] : live_.viewports) each = withDirect3D9Depths(each);
}

void Model::endPlainVulkan() {
  live_ = setAside_.back();
  setAside_.pop_back();
}

void Model::nextCommandBuffer() {
  if (settings_.at("state_scope") != "device") {
    adopt({});
    clearState();
  } else if (std::exchange(isDeferred_, false)) {
    adopt(carried_.live);
    std::tie(freshViewports_, freshScissors_, lastTarget_) =
        std::tie(carried_.freshViewports, carried_.freshScissors, carried_.lastTarget);
  }
  carried_ = {live_, freshViewports_, freshScissors_, lastTarget_};
  bind({}, {});
}

void Model::enterSecondary() {
  ofPrimary_ = live_;
  if (is({"d3d12", "metal", "d3d9"}) || settings_.at("secondaries") == "inline") return;
  adopt({});
  clearState();
}

void Model::leaveSecondary() {
  if (!is({"d3d12"}) && settings_.at("secondaries") != "inline") adopt(ofPrimary_);
  bind({}, {});
}

void Model::beginPass(Canvas& target, const VkRect2D& area) {
  target_ = &target;
  area_ = area;
  isInPass_ = true;
  if (isPlainVulkan()) return;
  if (std::exchange(lastTarget_, &target) != &target && resets("new_target")) {
    std::erase_if(live_.viewports, [&](const auto& slot) { return !freshViewports_.contains(slot.first); });
    std::erase_if(live_.scissors, [&](const auto& slot) { return !freshScissors_.contains(slot.first); });
  }
  freshViewports_.clear();
  freshScissors_.clear();
}

void Model::endPass() {
  isInPass_ = false;
  if (resets("every_pass")) live_ = {{}, {}, live_.scissorSwitch, live_.dialect};
}

bool Model::defines(const DrawSpec& spec) const {
  const uint32_t slot = spec.slot.value_or(0);
  return !isPlainVulkan() || effectiveState().viewports.contains(slot < 16 ? slot : 0);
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
    return viewport(0, 0, static_cast<float>(target_->color.size().width),
                    static_cast<float>(target_->color.size().height));
  }
  const VkViewport& v = state.viewports.at(slot);
  if (is({"d3d9"})) return withDirect3D9Depths(v);
  if (!is({"d3d11_fl9"})) return v;
  return viewport(std::trunc(v.x), std::trunc(v.y), std::trunc(v.width), std::trunc(v.height), v.minDepth, v.maxDepth);
}

bool Model::passesScissor(const State& state, uint32_t slot, int64_t x, int64_t y) const {
  if (hasSwitch() && !state.scissorSwitch.value_or(!state.scissors.empty())) return true;
  if (is({"metal"}) && state.scissors.size() == 1 && state.scissors.contains(0)) slot = 0;
  return state.scissors.contains(slot) ? inside(state.scissors.at(slot), x, y) : is({"d3d9", "metal", "vulkan"});
}

void Model::paint(char ink, float depth, const std::function<bool(int64_t, int64_t)>& coversPixel) {
  for (uint32_t y = 0; y < target_->color.size().height; ++y) {
    for (uint32_t x = 0; x < target_->color.size().width; ++x) {
      if (!inside(edgesOf(area_), x, y) || !coversPixel(x, y)) continue;
      target_->color.at(x, y) = ink;
      target_->depths[y * target_->color.size().width + x] = depth;
    }
  }
}

void Model::draw(char ink, const DrawSpec& spec) {
  const State state = effectiveState();
  uint32_t slot = spec.slot.value_or(0);
  if (slot >= 16 || (!state.viewports.contains(slot) && !is({"d3d12", "d3d11", "d3d11_fl10"}))) slot = 0;
  const std::optional<VkViewport> found = viewportOf(state, slot);
  if (!found) return;
  const VkViewport v = *found;
  const double shift = isOn("half_pixel") ? 0.5 : 0;
  const double up = isOn("flip_y") ? -1 : 1;
  const float depth = std::clamp(spec.depth, std::min(v.minDepth, v.maxDepth), std::max(v.minDepth, v.maxDepth));
  paint(ink, depth, [&](int64_t x, int64_t y) {
    return covers(v.x + shift, v.width, spec.shape[0], spec.shape[2], x) &&
           covers(v.y + shift, v.height, spec.shape[1] * up, spec.shape[3] * up, y) && insideBox(v, x, y) &&
           passesScissor(state, slot, x, y);
  });
}

VkRect2D Model::reachOfSlotZero() const {
  const VkViewport v = viewportOf(live_, 0).value_or(VkViewport{});
  if (v.width == 0 || v.height == 0) return {};
  Edges reach{INT32_MAX, INT32_MAX, 0, 0};
  const Edges area = edgesOf(area_);
  for (int64_t y = area.top; y < area.bottom; ++y) {
    for (int64_t x = area.left; x < area.right; ++x) {
      if (!insideBox(v, x, y) || !passesScissor(live_, 0, x, y)) continue;
      reach = {std::min(reach.left, x), std::min(reach.top, y), std::max(reach.right, x + 1), y + 1};
    }
  }
  if (reach.right == 0) return {};
  return rect(static_cast<int32_t>(reach.left), static_cast<int32_t>(reach.top),
              static_cast<uint32_t>(reach.right - reach.left), static_cast<uint32_t>(reach.bottom - reach.top));
}

void Model::clear(char ink, const VkRect2D& rect) {
  const State state = effectiveState();
  const VkViewport v = viewportOf(state, 0).value_or(VkViewport{});
  paint(ink, 0.5F, [&](int64_t x, int64_t y) {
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
