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
  };

  struct Block {
    bool viewports;
    bool scissors;
    bool scissorSwitch;
    State state;
  };

  explicit Model(SettingValues settings);

  bool hasSwitch() const { return is({"d3d11", "d3d11_fl9", "d3d9"}); }

  void setViewports(uint32_t first, const Viewports& values);
  void setScissors(uint32_t first, const Scissors& values);
  void setScissorEdges(uint32_t first, const std::vector<Edges>& values);
  void setSwitch(bool on);
  void clearState();
  void beginPass(Picture& target, const VkRect2D& area);
  void endPass();
  void bind(const std::optional<Viewports>& staticViewports, const std::optional<Scissors>& staticScissors);
  void draw(char ink, const DrawSpec& spec);
  void clear(char ink, const VkRect2D& rect);

  Block createBlock(RectifyStateBlockType type) const;
  void beginBlock() { recording_ = Block{}; }
  Block endBlock();
  void capture(Block& block) const { copy(block, live_, block.state); }
  void apply(const Block& block) { copy(block, block.state, live_); }

 private:
  bool is(std::initializer_list<std::string_view> profiles) const;
  bool isOn(const std::string& key) const { return settings_.at(key) == "on"; }
  bool accepts(const VkViewport& viewport) const;
  template <typename T>
  void replace(std::map<uint32_t, T>& slots, uint32_t first, const std::vector<T>& values) const;
  static void copy(const Block& held, const State& from, State& to);
  State effectiveState() const;
  std::optional<VkViewport> viewportOf(const State& state, uint32_t slot) const;
  bool passesScissor(const State& state, uint32_t slot, int64_t x, int64_t y) const;
  void paint(char ink, const std::function<bool(int64_t, int64_t)>& coversPixel);

  SettingValues settings_;
  State live_;
  std::optional<Block> recording_;
  std::optional<Viewports> staticViewports_;
  std::optional<Scissors> staticScissors_;
  Picture* target_ = nullptr;
  VkRect2D area_{};
};

}  // namespace rectify::test
