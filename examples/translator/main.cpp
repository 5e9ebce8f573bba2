// A tiny Direct3D 11 game on the contexts beside this file. It saves what it draws as a picture.
// docs/state.md has the commands that build and run it.

#define RECTIFY_STATE_IMPLEMENTATION
#include <rectify/state_single.h>

#include <iostream>

#include "direct3d11_context.h"
#include "renderer.h"

namespace {

// Three triangles that point up: a red one on the left, a green one without its tip, and a small white one.
void playGame(direct3d11::ImmediateContext& context, const Renderer& renderer) {
  const auto triangle = [&](uint32_t color) { return [&renderer, color] { renderer.drawTriangle(color); }; };

  // No scissor is set, and the test is off.
  context.RSSetViewports(std::array{VkViewport{0, 0, 256, 256, 0, 1}});
  context.Draw(triangle(0xFF0000));

  context.RSSetViewports(std::array{VkViewport{256, 0, 256, 256, 0, 1}});
  context.RSSetScissorRects(std::array{RectifyRect{-100, 96, 9999, 9999}});
  context.RSSetState(true);
  // Direct3D ignores this call.
  context.RSSetViewports(std::array{VkViewport{0, 256, 256, -256, 0, 1}});
  context.Draw(triangle(0x00FF00));

  // A deferred context has state of its own, so the scissor does not cut this one.
  direct3d11::DeferredContext deferred(RECTIFY_PROFILE_D3D11);
  deferred.RSSetViewports(std::array{VkViewport{224, 16, 64, 64, 0, 1}});
  deferred.Draw(triangle(0xFFFFFF));
  context.ExecuteCommandList(deferred.FinishCommandList(false), true);
  context.Flush();
}

}  // namespace

int main(int argc, char** argv) {
  const char* path = argc > 1 ? argv[1] : "translator.bmp";
  try {
    Renderer renderer({512, 256});
    {
      direct3d11::ImmediateContext context(
          RECTIFY_PROFILE_D3D11, {rectifyLimitsOf(&renderer.properties(), VK_TRUE),
                                  {renderer.size(), {{0, 0}, renderer.size()}},
                                  [&](auto viewports, auto scissors) { renderer.setDynamicState(viewports, scissors); },
                                  [&] { renderer.submit(); }});
      playGame(context, renderer);
    }
    renderer.saveBitmap(path);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  std::cout << "Saved " << path << '\n';
  return 0;
}
