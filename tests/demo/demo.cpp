// A split screen written with the habits of another API, rendered without the layer and with it.

#include <iostream>

#include "harness/scene.h"
#include "settings/settings.h"

namespace rectify::test {
namespace {

constexpr VkExtent2D kSize{240, 160};
constexpr VkRect2D kScreen = rect(0, 0, 240, 160);
constexpr VkViewport kFullScreen = viewport(0, 0, 240, 160);
constexpr std::array kHalves{viewport(0, 0, 118, 160), viewport(122, 0, 118, 160)};

struct Look {
  char sky;
  char ground;
  char player;
};
// The last two players have left, and whatever their slots still draw is a fault.
constexpr std::array<Look, 4> kLooks{{{'a', 'c', 'b'}, {'a', 'c', 'd'}, {'E', 'e', 'G'}, {'E', 'e', 'G'}}};

void drawView(Scene& scene, const Look& look, std::optional<uint32_t> slot, bool withSky = true) {
  const auto box = [&](char ink, std::array<float, 4> shape) { scene.draw(ink, {.slot = slot, .shape = shape}); };
  if (withSky) box(look.sky, {-1, -1, 1, 1});
  box('f', {0.45F, -0.85F, 0.8F, -0.6F});
  box(look.ground, {-1, 0.45F, 1, 1});
  box('B', {-0.68F, 0.1F, -0.56F, 0.5F});
  box('C', {-0.85F, -0.3F, -0.39F, 0.12F});
  box('h', {0.08F, -0.12F, 0.32F, 0.08F});
  box(look.player, {0, 0.08F, 0.4F, 0.45F});
  box(look.player, {0.02F, 0.45F, 0.15F, 0.7F});
  box(look.player, {0.25F, 0.45F, 0.38F, 0.7F});
}

// The lobby had four players. Two remain, and the shorter arrays are expected to end the other two views.
void drawWithSlots(Scene& scene, bool isMetal) {
  scene.viewports(
      {viewport(0, 0, 118, 78), viewport(122, 0, 118, 78), viewport(0, 82, 118, 78), viewport(122, 82, 118, 78)});
  scene.scissors({rect(0, 0, 118, 78), rect(122, 0, 118, 78), rect(0, 82, 118, 78), rect(122, 82, 118, 78)});
  scene.viewports({kHalves[0], kHalves[1]});
  // Metal takes one scissor for all viewports, and sends a slot without a viewport to slot 0.
  scene.scissors(Scissors(isMetal ? 1 : 2, kScreen));
  for (uint32_t slot = 0; slot < (isMetal ? 2 : 4); ++slot) drawView(scene, kLooks[slot], slot);
}

// Direct3D 9 clears only the viewport, so each player's sky is a clear of everything. Feature level 9 drops the
// fraction of a viewport's origin.
void drawViewByView(Scene& scene, bool skyIsAClear) {
  scene.scissors({kScreen});
  for (size_t player = 0; player < kHalves.size(); ++player) {
    VkViewport half = kHalves[player];
    if (!skyIsAClear) half.x += 0.75F;
    scene.viewports({half});
    if (skyIsAClear) scene.clear(kLooks[player].sky, {kScreen});
    drawView(scene, kLooks[player], std::nullopt, !skyIsAClear);
  }
}

// A health bar that is sliding in, so its scissor starts left of the screen.
void drawHealthBar(Scene& scene) {
  scene.viewports({kFullScreen}).scissors({rect(-30, 8, 100, 14)}).draw('h').scissors({rect(-30, 11, 80, 8)}).draw('e');
}

Picture render(const std::string& profile, bool withLayer) {
  thisRun().withLayer = withLayer;
  Rig rig({.instance = {.settings = {{"profile", profile}, {"mode", "enforce"}}}});
  Scene scene(rig, {}, {.size = kSize});
  if (profile == "d3d9" || profile == "d3d11_fl9") {
    drawViewByView(scene, profile == "d3d9");
  } else {
    drawWithSlots(scene, profile == "metal");
  }
  drawHealthBar(scene);
  return scene.render();
}

}  // namespace
}  // namespace rectify::test

int main(int argc, char** argv) try {
  using namespace rectify;
  using namespace rectify::test;
  if (argc != 3) throw std::runtime_error("usage: rectify-demo PROFILE FILE.png");
  Settings settings;
  settings.assign({"profile", argv[1], "the first argument"});
  if (!settings.problems().empty()) throw std::runtime_error(settings.problems().front().detail);
  const std::string& profile = settings.value(Key::Profile);

  prepareEnvironment();
  thisRun().withValidation = false;
  const Picture bare = render(profile, false);
  const Picture rectified = render(profile, true);
  savePng(argv[2], {{"Without the layer", bare}, {"With Rectify (" + profile + ")", rectified}}, 2);
  std::cout << "Wrote " << argv[2]
            << (bare == rectified ? ": both pictures are the same\n" : ": the pictures differ\n");
  return 0;
} catch (const std::exception& error) {
  std::cerr << "rectify-demo: " << error.what() << '\n';
  return 1;
}
