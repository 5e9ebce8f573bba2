// Random call sequences, played through the layer or a value, and through the model.

#include <cmath>
#include <random>

#include "conformance/model.h"
#include "harness/testing.h"
#include "messages/describe.h"

namespace rectify::test {
namespace {

constexpr uint32_t kSequencesPerConfiguration = 14;
constexpr int kCallsPerSequence = 120;

// One sequence. It draws numbers straight from the generator, since the distributions differ between libraries.
class Player {
 public:
  Player(Rig& rig, const Route& route, const SettingValues& settings, uint32_t seed)
      : random_(seed),
        model_(settings),
        checksDepth_(model_.setting("depth_clamp") == "on"),
        scene_(rig, route, {.size = {32, 32}, .layout = {.depth = checksDepth_}}),
        value_(scene_.value()),
        api_(thisRun().withLayer && value_ == nullptr ? rig.gpu.api() : RectifyApi{}),
        targets_{&scene_.target(), &scene_.addTarget({.size = {16, 24}, .layout = {.depth = checksDepth_}})},
        expected_{Model::Canvas({32, 32}), Model::Canvas({16, 24})},
        hasSlots_(rig.gpu.features.multiViewport != VK_FALSE),
        hasStaticState_(route.build < Build::ShaderObjects && value_ == nullptr),
        length_(seed % 16 + 1),
        replays_(route.replays) {
    scene_.endPass();
    if (value_ != nullptr && oneIn(2)) takeCallsOfAGame();
    // An earlier sequence may have left state on the device.
    if (api_.cmdSetState == nullptr) return;
    const RectifyStateInfo info = stateInfoOf(settings);
    RectifyState first;
    rectifyStateInit(&first, &info);
    EXPECT_EQ(api_.cmdSetState(scene_.commands(), &first, 0), VK_SUCCESS);
    model_.setState(Model::State(model_.state()), false);
  }

  void playAndCompare() {
    for (int call = 0; call < kCallsPerSequence; ++call) step();
    scene_.render();
    for (size_t i = 0; i < targets_.size(); ++i) {
      EXPECT_THAT(targets_[i]->color(), Is(expected_[i].color));
      const uint32_t width = expected_[i].color.size().width;
      for (uint32_t pixel = 0; checksDepth_ && thisRun().withPixels && pixel < expected_[i].depths.size(); ++pixel) {
        ASSERT_EQ(targets_[i]->depth(pixel % width, pixel / width), expected_[i].depths[pixel])
            << "depth of pixel " << pixel;
      }
    }
  }

 private:
  uint32_t below(size_t bound) { return static_cast<uint32_t>(random_() % bound); }
  int32_t between(int32_t low, int32_t high) {
    return low + static_cast<int32_t>(below(static_cast<size_t>(high - low) + 1));
  }
  bool oneIn(uint32_t odds) { return below(odds) == 0; }
  template <typename T>
  T oneOf(std::initializer_list<T> choices) {
    return std::data(choices)[below(choices.size())];
  }

  // Sizes are even and origins never on a half, so that only half_pixel puts an edge on a pixel's centre.
  VkViewport randomViewport() {
    const auto origin = [&] { return static_cast<float>(between(-2, 20)) + (oneIn(5) ? oneOf({0.25F, 0.75F}) : 0); };
    const auto size = [&] { return static_cast<float>(2 * between(0, 16)); };
    VkViewport v{origin(), origin(), size(), size(), oneOf({0.0F, 0.0F, 0.25F}), oneOf({1.0F, 1.0F, 0.75F})};
    if (oneIn(5)) v = viewport(v.x, v.y + v.height, v.width, -v.height, v.minDepth, v.maxDepth);
    if (!oneIn(12)) return v;
    return oneOf({viewport(NAN, 0, 8, 8), viewport(8, 0, -8, 8), viewport(0, 40000, 8, 8), viewport(0, 16380, 8, 8),
                  viewport(0, 0, 8, 8, 0, 2), viewport(4, 4, 8, 8, 1, 0), viewport(2, 2, 8, 8, 0, INFINITY)});
  }

  VkRect2D randomRect() {
    const auto extent = [&] {
      return oneIn(8) ? oneOf<uint32_t>({0, INT32_MAX, 0x80000000, UINT32_MAX - 5, UINT32_MAX}) : 4 + below(36);
    };
    const auto offset = [&] { return oneIn(4) ? 0 : between(-8, 20); };
    return {{offset(), offset()}, {extent(), extent()}};
  }

  // Mostly the one slot and the repeats of real programs, which take the layer's shortcuts.
  template <typename T>
  std::vector<T> randomArray(std::vector<T>& last, T (Player::*make)()) {
    if (oneIn(5)) return last;
    last.resize(oneIn(3) ? oneOf<size_t>({0, 2, 2, 3, 3, 16, 17}) : 1);
    for (T& item : last) item = (this->*make)();
    return last;
  }

  VkExtent2D randomSize() { return {2 * (4 + below(12)), 2 * (4 + below(12))}; }
  uint32_t randomFirst() { return oneIn(10) ? oneOf({1U, 1U, 2U, 15U}) : 0; }

  void step() {
    if (oneIn(60) && !model_.isPlainVulkan()) return nextCommandBuffer();
    if (inSecondary_ && !model_.isPlainVulkan() && oneIn(6)) return leaveSecondary();
    if (oneIn(40)) return changeArraysOfOneLength();
    const uint32_t choice = below(20);
    if (choice < 4) return setViewports();
    if (choice < 8) return setScissors();
    if (choice < 14) return draw();
    if (choice < 16) return bind();
    if (choice < 17) return oneIn(2) ? clear() : endPass();
    if (value_ != nullptr) return callValue();
    if (thisRun().withLayer) callApi();
  }

  void setViewports() {
    const uint32_t first = randomFirst();
    const Viewports values = randomArray(lastViewports_, &Player::randomViewport);
    scene_.viewports(values, first);
    model_.setViewports(first, values);
  }

  void setScissors() {
    const uint32_t first = randomFirst();
    const Scissors values = randomArray(lastScissors_, &Player::randomRect);
    scene_.scissors(values, first);
    model_.setScissors(first, values);
  }

  // The layer has a shortcut for a call that is as long as the last, and whose values no rule changes. Each sequence
  // takes it at one length, leaves it with one awkward value, and comes back.
  void changeArraysOfOneLength() {
    bind(hasSlots_ && !oneIn(4), false);
    const bool hasFractions = oneIn(3);
    lastViewports_.assign(length_, viewport(0, 0, 8, 8));
    lastScissors_.assign(length_, rect(4, 6, 2, 2));
    for (int round = 0; round < 6; ++round) {
      const bool changesAll = round < 2;
      for (uint32_t slot = 0; slot < length_; ++slot) {
        if (!changesAll && !oneIn(3)) continue;
        const float fraction = hasFractions && oneIn(2) ? oneOf({0.25F, -0.25F}) : 0;
        lastViewports_[slot] = viewport(static_cast<float>(below(6)) + fraction, static_cast<float>(below(8)), 12, 16);
        // Inside every render area.
        lastScissors_[slot] = rect(between(3, 6), between(5, 9), 4 + below(5), 4 + below(9));
      }
      if (round == 3) lastViewports_[below(length_)] = randomViewport();
      if (round == 4) lastScissors_[below(length_)] = randomRect();
      scene_.viewports(lastViewports_).scissors(lastScissors_);
      model_.setViewports(0, lastViewports_);
      model_.setScissors(0, lastScissors_);
      draw();
    }
  }

  void ensurePass() {
    if (!std::exchange(inPass_, true)) beginPass();
    if (!replays_ || std::exchange(inSecondary_, true)) return;
    scene_.enterSecondary();
    model_.enterSecondary();
  }

  void leaveSecondary() {
    if (!std::exchange(inSecondary_, false)) return;
    scene_.leaveSecondary();
    model_.leaveSecondary();
    isBound_ = false;
  }

  void beginPass() {
    const size_t index = oneIn(4) ? 1 : 0;
    const VkRect2D area = oneIn(3) ? rect(3, 5, 11, 17) : VkRect2D{{0, 0}, expected_[index].color.size()};
    scene_.beginPass({.target = targets_[index], .area = area});
    if (replays_) scene_.endSecondary();
    model_.beginPass(expected_[index], area);
  }

  void endPass() {
    if ((replays_ && model_.isPlainVulkan()) || !std::exchange(inPass_, false)) return;
    leaveSecondary();
    scene_.endPass();
    model_.endPass();
  }

  void bind() { bind(hasSlots_ && oneIn(3), hasStaticState_); }

  void bind(bool writesIndex, bool mayBeStatic) {
    ensurePass();
    std::optional<Viewports> viewports;
    std::optional<Scissors> scissors;
    if (mayBeStatic && oneIn(6)) viewports = {{viewport(2, 4, 20, 12), viewport(10.25F, 0, 8, 30)}};
    if (mayBeStatic && oneIn(6)) scissors = {{rect(-3, 6, 15, 40)}};
    writesIndex_ = writesIndex;
    // That shader takes its index modulo 6, so its pipeline gets six slots.
    isBounded_ = writesIndex && oneIn(3);
    isBound_ = true;
    scene_.bind({.slot = writesIndex_ ? std::optional(0U) : std::nullopt, .pipeline = [&](PipelineSpec& p) {
                   p.declaredCount = 1;
                   if (isBounded_) p.shaders[0].name = "bounded1.vert";
                   if (checksDepth_) p.shaders.back().name = "depth.frag";
                   p.staticViewports = viewports;
                   p.staticScissors = scissors;
                 }});
    model_.bind(viewports, scissors);
  }

  char nextInk() { return static_cast<char>('a' + inks_++ % 26); }

  void draw() {
    ensurePass();
    if (!isBound_) bind();
    DrawSpec spec;
    if (writesIndex_)
      spec.slot = oneOf({0U, 0U, 1U, 2U, below(length_), below(length_), length_, 15U, 16U, UINT32_MAX});
    if (isBounded_) spec.slot = spec.slot.value_or(0) % 6;
    // Without hooks, the guard is the program's.
    if (value_ != nullptr && spec.slot >= 16U) spec.slot = 0;
    if (value_ != nullptr && !writesIndex_ && !model_.isPlainVulkan() && oneIn(4)) {
      EXPECT_EQ(describe(value_->drawBox()), describe(model_.reachOfSlotZero()));
    }
    if (oneIn(2)) spec.shape = oneOf<std::array<float, 4>>({{-1, -1, 0, 0}, {0, -1, 1, 0}, {-1, 0, 0, 1}});
    spec.depth = oneOf({0.125F, 0.5F, 0.875F});
    if (!model_.defines(spec)) return;
    const char ink = nextInk();
    scene_.drawBound(ink, spec);
    model_.draw(ink, spec);
  }

  void clear() {
    ensurePass();
    const VkRect2D area = randomRect();
    const char ink = nextInk();
    scene_.clear(ink, {area});
    model_.clear(ink, area);
  }

  void callApi() {
    const uint32_t choice = below(23);
    if (choice >= 18) return exchangeValue();
    if (choice >= 15) return recordPlainVulkan();
    if (choice == 14) return resetToTarget();
    if (choice < 3) return setSwitch();
    if (choice < 5) return setEdges();
    if (choice < 6) {
      EXPECT_EQ(api_.cmdClearState(scene_.commands()), VK_SUCCESS);
      return model_.clearState();
    }
    if (choice < 9 || blocks_.empty()) return makeBlock();
    auto& [handle, block] = blocks_[below(blocks_.size())];
    const bool captures = choice < 11 && !inSecondary_;
    EXPECT_EQ((captures ? api_.captureStateBlock : api_.cmdApplyStateBlock)(scene_.commands(), handle), VK_SUCCESS);
    captures ? model_.capture(block) : model_.apply(block);
  }

  void exchangeValue() {
    if (model_.isPlainVulkan()) return;
    if (replays_ && oneIn(2)) ensurePass();
    // A secondary's value has only what it set itself.
    if (!inSecondary_ && oneIn(3)) {
      EXPECT_EQ(api_.getState(scene_.commands(), &saved_.emplace_back(RectifyState{}, model_.state()).first),
                VK_SUCCESS);
      return;
    }
    const bool isDeferred = mayBeDeferred_ && !inSecondary_ && oneIn(4);
    RectifyState value;
    if (saved_.empty() || oneIn(2)) {
      value = newValue(isDeferred);
    } else {
      const auto& [saved, state] = saved_[below(saved_.size())];
      value = saved;
      model_.setState(state, isDeferred);
    }
    EXPECT_EQ(api_.cmdSetState(scene_.commands(), &value, isDeferred ? RECTIFY_SET_STATE_DEFERRED_BIT : 0), VK_SUCCESS);
  }

  // With a feature level and options of its own. The model gets it too.
  RectifyState newValue(bool isDeferred) {
    SettingValues dialect{{"profile", model_.setting("profile")},
                          {"scissor_test", oneOf({"auto", "on", "off"})},
                          {"partial_updates", oneOf({"replace", "merge", "keep"})},
                          {"flip_y", oneOf({"off", "on"})},
                          {"half_pixel", oneOf({"off", "on"})},
                          {"direct3d_calls", oneOf({"off", "on"})}};
    if (dialect["profile"].starts_with("d3d11")) dialect["profile"] = oneOf({"d3d11", "d3d11_fl10", "d3d11_fl9"});
    RectifyState value = valueOf(dialect);
    const Viewports viewports = randomArray(lastViewports_, &Player::randomViewport);
    const Scissors scissors = randomArray(lastScissors_, &Player::randomRect);
    rectifyStateSetViewports(&value, 0, countOf(viewports), viewports.data());
    rectifyStateSetScissors(&value, 0, countOf(scissors), scissors.data());
    model_.setState({.dialect = dialect}, isDeferred);
    model_.clearState();
    model_.setViewports(0, viewports);
    model_.setScissors(0, scissors);
    if (!oneIn(3)) return packedAndUnpacked(value, {});
    const auto [size, keepsDepths] = resetValue(value);
    model_.resetToTarget(size, keepsDepths);
    return value;
  }

  static RectifyState valueOf(SettingValues dialect) {
    const bool isOfAGame = dialect.extract("direct3d_calls").mapped() == "on";
    const RectifyStateInfo info = stateInfoOf(dialect);
    RectifyState value;
    rectifyStateInit2(&value, &info, isOfAGame ? RectifyStateFlags{RECTIFY_STATE_DIRECT3D_CALLS_BIT} : 0);
    return value;
  }

  void takeCallsOfAGame() {
    SettingValues dialect{{"direct3d_calls", "on"}};
    for (const char* key : {"profile", "scissor_test", "partial_updates", "flip_y", "half_pixel"})
      dialect[key] = model_.setting(key);
    value_->state = valueOf(dialect);
    model_.setState({.dialect = dialect}, false);
    model_.clearState();
  }

  static RectifyState packedAndUnpacked(const RectifyState& value, RectifyState received) {
    std::array<std::byte, RECTIFY_MAX_PACKED_STATE_SIZE> bytes{};
    uint32_t size = countOf(bytes);
    EXPECT_TRUE(rectifyStatePack(&value, &size, bytes.data()).taken);
    EXPECT_TRUE(rectifyStateUnpack(&received, size, bytes.data()).taken);
    EXPECT_TRUE(rectifyStateEqual(&received, &value));
    return received;
  }

  // Gives the size, which may be that of no target, and whether the depths were kept.
  std::pair<VkExtent2D, bool> resetValue(RectifyState& value) {
    const VkExtent2D size = oneIn(4) ? VkExtent2D{} : randomSize();
    const RectifyResetFlags flags = below(2);
    EXPECT_TRUE(rectifyStateResetToTarget2(&value, size, flags).taken);
    return {size, flags == RECTIFY_RESET_KEEP_DEPTHS_BIT};
  }

  // The translator's own draw, from a value with Vulkan's rules.
  void blit() {
    ensurePass();
    const RectifyState ofGame =
        std::exchange(value_->state, rectifyMakeState(RECTIFY_PROFILE_VULKAN, RECTIFY_PRESET_NONE, 0));
    model_.beginPlainVulkan();
    model_.setViewports(0, {});
    model_.setScissors(0, {});
    for (uint32_t calls = below(6); calls != 0; --calls) oneIn(2) ? setViewports() : setScissors();
    draw();
    model_.endPlainVulkan();
    value_->state = ofGame;
  }

  void callValue() {
    const uint32_t choice = below(16);
    if (choice == 15) return blit();
    if (choice == 14) {
      const auto [size, keepsDepths] = resetValue(value_->state);
      return model_.resetToTarget(size, keepsDepths);
    }
    if (choice >= 12) {
      // Into a value that has other state in it.
      value_->state = packedAndUnpacked(value_->state, saved_.empty() ? RectifyState{} : saved_.back().first);
      return;
    }
    if (choice < 3) return setSwitch();
    if (choice < 5) return setEdges();
    if (choice < 6) return resetToTarget();
    if (choice < 7) {
      value_->change(rectifyStateClear);
      return model_.clearState();
    }
    if (choice < 9 || saved_.empty()) return saved_.push_back({value_->state, model_.state()});
    const auto& [saved, state] = saved_[below(saved_.size())];
    const uint32_t parts = below(8);
    EXPECT_TRUE(value_->change(rectifyStateCopyParts, &saved, parts).taken);
    model_.apply({(parts & 1U) != 0, (parts & 2U) != 0, (parts & 4U) != 0, state});
  }

  // Makes a call that the C API and the value both have.
  template <typename OfApi, typename OfValue, typename... Arguments>
  bool callEither(OfApi ofApi, OfValue ofValue, Arguments... arguments) {
    if (value_ == nullptr) return ofApi(scene_.commands(), arguments...) == VK_SUCCESS;
    return value_->change(ofValue, arguments...).taken != VK_FALSE;
  }

  void nextCommandBuffer() {
    // What the first began with is an earlier sequence's.
    mayBeDeferred_ = true;
    endPass();
    scene_.recordAgain().endPass();
    model_.nextCommandBuffer();
    isBound_ = false;
  }

  void resetToTarget() {
    const VkExtent2D size = randomSize();
    EXPECT_TRUE(callEither(api_.cmdResetToTarget, rectifyStateResetToTarget, size));
    model_.resetToTarget(size);
  }

  void recordPlainVulkan() {
    if (replays_) ensurePass();
    EXPECT_EQ(api_.cmdBeginPlainVulkan(scene_.commands()), VK_SUCCESS);
    model_.beginPlainVulkan();
    for (uint32_t calls = below(10); calls != 0; --calls) step();
    EXPECT_EQ(api_.cmdEndPlainVulkan(scene_.commands()), VK_SUCCESS);
    model_.endPlainVulkan();
  }

  void setSwitch() {
    const bool on = !oneIn(3);
    EXPECT_EQ(callEither(api_.cmdSetScissorTestEnable, rectifyStateSetScissorTestEnable, on ? VK_TRUE : VK_FALSE),
              model_.hasSwitch());
    if (model_.hasSwitch()) model_.setSwitch(on);
  }

  void setEdges() {
    std::vector<RectifyRect> edges(oneIn(2) ? 1 : length_);
    std::vector<Model::Edges> modelled;
    const bool areAwkward = oneIn(2);
    for (RectifyRect& each : edges) {
      each = {between(3, 6), between(5, 9), between(8, 14), between(12, 22)};
      if (areAwkward)
        each = {between(-4, 12), oneOf({0, 5, INT32_MIN}), between(-1, 36), oneOf({-1, 20, 28, INT32_MAX})};
      modelled.push_back({each.left, each.top, each.right, each.bottom});
    }
    EXPECT_TRUE(callEither(api_.cmdSetScissorRects, rectifyStateSetScissorRects, countOf(edges), edges.data()));
    model_.setScissorEdges(modelled);
  }

  // A secondary's blocks see only what it set itself, so there they are recorded and not captured.
  void makeBlock() {
    if (inSecondary_ && model_.isPlainVulkan()) return;
    if (replays_ && oneIn(2)) ensurePass();
    auto& [handle, block] = blocks_.emplace_back();
    if (!inSecondary_ && (oneIn(2) || model_.isPlainVulkan() || replays_)) {
      const auto type =
          oneOf({RECTIFY_STATE_BLOCK_ALL, RECTIFY_STATE_BLOCK_PIXEL_STATE, RECTIFY_STATE_BLOCK_VERTEX_STATE});
      EXPECT_EQ(api_.createStateBlock(scene_.commands(), type, &handle), VK_SUCCESS);
      block = model_.createBlock(type);
      return;
    }
    EXPECT_EQ(api_.beginStateBlock(scene_.commands()), VK_SUCCESS);
    model_.beginBlock();
    for (const auto call : {&Player::setViewports, &Player::setScissors, &Player::setSwitch, &Player::draw}) {
      if (oneIn(2)) (this->*call)();
    }
    EXPECT_EQ(api_.endStateBlock(scene_.commands(), &handle), VK_SUCCESS);
    block = model_.endBlock();
  }

  std::mt19937 random_;
  Model model_;
  bool checksDepth_;
  Scene scene_;
  // Only on the route without hooks.
  ValueContext* value_;
  RectifyApi api_;
  std::array<Target*, 2> targets_;
  std::array<Model::Canvas, 2> expected_;
  bool hasSlots_;
  bool hasStaticState_;
  uint32_t length_;
  // Then every draw and clear is in a secondary, and other calls are in either.
  bool replays_;
  bool inSecondary_ = false;
  bool inPass_ = false;
  bool isBound_ = false;
  bool writesIndex_ = false;
  bool isBounded_ = false;
  bool mayBeDeferred_ = false;
  uint32_t inks_ = 0;
  Viewports lastViewports_;
  Scissors lastScissors_;
  std::vector<std::pair<RectifyStateBlock, Model::Block>> blocks_;
  std::vector<std::pair<RectifyState, Model::State>> saved_;
};

class RandomCalls : public testing::TestWithParam<std::tuple<std::string, Route>> {};
INSTANTIATE_TEST_SUITE_P(, RandomCalls,
                         testing::Combine(testing::Values("d3d12", "d3d11", "d3d11_fl10", "d3d11_fl9", "d3d9", "metal"),
                                          testing::ValuesIn(routesNamed({"Classic", "DynamicWithCount", "ShaderObjects",
                                                                         "Replay", "DynamicReplay", "Value"}))),
                         [](const auto& test) { return std::get<0>(test.param) + "_" + std::get<1>(test.param).name; });

TEST_P(RandomCalls, DrawWhatTheModelDraws) {
  const auto& [profile, route] = GetParam();
  constexpr std::array kKeys{"scissor_test", "partial_updates", "flip_y",        "half_pixel", "state_scope",
                             "target_reset", "depth_clamp",     "max_viewports", "preset",     "secondaries"};
  constexpr std::array<std::array<const char*, kKeys.size()>, 7> kOptions{{
      {"auto", "replace", "off", "off", "command_buffer", "every_pass", "off", "16", "none", "replay"},
      {"on", "merge", "on", "off", "device", "new_target", "off", "16", "none", "replay"},
      {"off", "replace", "off", "on", "device", "every_pass", "off", "3", "none", "inline"},
      {"auto", "merge", "on", "on", "command_buffer", "api_only", "off", "16", "none", "replay"},
      {"auto", "keep", "off", "off", "command_buffer", "new_target", "on", "5", "none", "replay"},
      {"", "replace", "", "", "", "", "", "16", "translator", "inline"},
      {"", "replace", "on", "", "", "", "", "16", "port", "inline"},
  }};
  auto seed = static_cast<uint32_t>(std::max(GTEST_FLAG_GET(random_seed), 1));
  for (const auto& values : kOptions) {
    SettingValues settings{{"profile", profile}};
    for (size_t i = 0; i < kKeys.size(); ++i) settings[kKeys[i]] = values[i];
    if (!route.replays) settings["secondaries"] = "direct";
    if (route.setters == Setters::Value) {
      // A value lasts as long as its owner keeps it, and has no say in pipelines.
      if (settings["target_reset"] != "every_pass") settings["target_reset"] = "api_only";
      settings["state_scope"] = "device";
      settings["depth_clamp"] = "off";
      settings["max_viewports"] = "16";
    }
    if (!sharedRig(route).gpu.offers("VK_EXT_depth_clip_enable")) settings["depth_clamp"] = "off";
    // For one row the settings are the device's own and locked, and the variables ask for others.
    std::optional<Rig> locked;
    if (settings["preset"] == "port" && route.name == "Classic" && thisRun().withLayer) {
      GpuSpec spec = specFor(route, {{"scissor_test", "on"}, {"max_viewports", "2"}, {"preset", "translator"}});
      std::ranges::copy_if(settings, std::inserter(spec.deviceSettings, spec.deviceSettings.end()),
                           [](const auto& setting) { return !setting.second.empty(); });
      spec.deviceSettings["locked"] = "on";
      locked.emplace(spec);
    }
    for (uint32_t i = 0; i < kSequencesPerConfiguration && !HasFailure(); ++i, ++seed) {
      SCOPED_TRACE("seed " + std::to_string(seed) + " with " + testing::PrintToString(settings));
      Player(locked ? *locked : sharedRig(route, settings), route, settings, seed).playAndCompare();
    }
  }
}

}  // namespace
}  // namespace rectify::test
