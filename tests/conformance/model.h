#pragma once

#include "harness/scene.h"

namespace rectify::test {

// The rules of docs/rules.md, decided for one pixel at a time. It shares no code with the layer, on purpose.
class Model {
 public:
  struct Edges {
    int64_t left, top, right, bottom;
  };

  struct State {
    std::map<uint32_t, VkViewport> viewports;
    std::map<uint32_t, Edges> scissors;
    // None for automatic.
    std::optional<bool> scissorSwitch;
    // The settings that a value has put in place of the device's, and its flag as "direct3d_calls".
    SettingValues dialect;
  };

  struct Block {
    bool viewports;
    bool scissors;
    bool scissorSwitch;
    State state;
  };

  // What a target should hold.
  struct Canvas {
    explicit Canvas(VkExtent2D size) : color(size), depths(size_t{size.width} * size.height, 1) {}

    Picture color;
    // Right only with depth_clamp, and a fragment shader that writes the draw's depth.
    std::vector<float> depths;
  };

  // An empty value is left to the preset.
  explicit Model(const SettingValues& settings);

  bool hasSwitch() const { return is({"d3d11", "d3d11_fl10", "d3d11_fl9", "d3d9"}); }
  const std::string& setting(const std::string& key) const { return settings_.at(key); }
  bool isPlainVulkan() const { return !setAside_.empty(); }
  // Plain Vulkan leaves a draw to a slot without a viewport undefined.
  bool defines(const DrawSpec& spec) const;

  void setViewports(uint32_t first, const Viewports& values);
  void setScissors(uint32_t first, const Scissors& values);
  void setScissorEdges(std::vector<Edges> values);
  void setSwitch(bool on);
  void clearState();
  void resetToTarget(VkExtent2D size, bool keepsDepths = false);
  const State& state() const { return live_; }
  // cmdSetState.
  void setState(const State& state, bool isDeferred);
  void beginPlainVulkan();
  void endPlainVulkan();
  void nextCommandBuffer();
  // With secondaries = replay or inline.
  void enterSecondary();
  void leaveSecondary();
  void beginPass(Canvas& target, const VkRect2D& area);
  void endPass();
  void bind(const std::optional<Viewports>& staticViewports, const std::optional<Scissors>& staticScissors);
  void draw(char ink, const DrawSpec& spec);
  // The least rect around all that a draw to slot 0 can touch.
  VkRect2D reachOfSlotZero() const;
  void clear(char ink, const VkRect2D& rect);

  Block createBlock(RectifyStateBlockType type) const;
  void beginBlock() { recording_ = Block{}; }
  Block endBlock();
  void capture(Block& block) const { copy(block, live_, block.state); }
  void apply(const Block& block);

 private:
  // What a primary begins with.
  struct Carried {
    State live;
    std::set<uint32_t> freshViewports;
    std::set<uint32_t> freshScissors;
    const Canvas* lastTarget = nullptr;
  };

  void adopt(const State& state);
  bool is(std::initializer_list<std::string_view> profiles) const;
  bool isOn(const std::string& key) const { return !isPlainVulkan() && settings_.at(key) == "on"; }
  bool resets(const char* when) const { return is({"d3d9", "metal"}) && settings_.at("target_reset") == when; }
  bool insideBox(const VkViewport& viewport, int64_t x, int64_t y) const;
  void noteSet(std::set<uint32_t>& fresh, uint32_t first, size_t count) const;
  bool accepts(const VkViewport& viewport) const;
  template <typename T>
  void replace(std::map<uint32_t, T>& slots, uint32_t first, const std::vector<T>& values,
               const std::string& updates = "replace") const;
  std::string updates() const { return isPlainVulkan() ? "keep" : settings_.at("partial_updates"); }
  void storeScissors(uint32_t first, const std::vector<Edges>& values, const std::string& how);
  static void copy(const Block& held, const State& from, State& to);
  State effectiveState() const;
  std::optional<VkViewport> viewportOf(const State& state, uint32_t slot) const;
  bool passesScissor(const State& state, uint32_t slot, int64_t x, int64_t y) const;
  void paint(char ink, float depth, const std::function<bool(int64_t, int64_t)>& coversPixel);

  SettingValues ofDevice_;
  SettingValues settings_;
  Carried carried_;
  bool isDeferred_ = false;
  State live_;
  std::optional<Block> recording_;
  std::optional<Viewports> staticViewports_;
  std::optional<Scissors> staticScissors_;
  std::vector<State> setAside_;
  State ofPrimary_;
  // The slots set since the last pass.
  std::set<uint32_t> freshViewports_;
  std::set<uint32_t> freshScissors_;
  bool isInPass_ = false;
  const Canvas* lastTarget_ = nullptr;
  Canvas* target_ = nullptr;
  VkRect2D area_{};
};

}  // namespace rectify::test
