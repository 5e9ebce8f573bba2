#include "bench/values.h"

#include <array>
#include <stdexcept>

namespace rectify::test {
namespace {

constexpr RectifyTarget kTarget{{64, 64}, {{2, 2}, {60, 60}}};
constexpr RectifyLimits kLimits{16384, 16384, -32768, 32767, VK_TRUE, VK_TRUE};

ValueCase caseOf(std::string name, RectifyProfile profile, const VkViewport& viewport, bool isSet = true) {
  ValueCase made{std::move(name), {}, viewport};
  const RectifyRect scissor{4, 4, 40, 40};
  made.state = rectifyMakeState(profile, RECTIFY_PRESET_TRANSLATOR, RECTIFY_STATE_DIRECT3D_CALLS_BIT);
  rectifyStateSetViewports(&made.state, 0, isSet ? 1 : 0, &viewport);
  rectifyStateSetScissorRects(&made.state, 1, &scissor);
  rectifyStateSetScissorTestEnable(&made.state, VK_TRUE);
  return made;
}

template <typename Call>
void repeat(uint32_t rounds, bool calls, Call call) {
  if (!calls) {
    for (uint32_t round = 0; round < rounds; ++round) asm volatile("");
    return;
  }
  for (uint32_t round = 1; round < rounds; ++round) call(round);
  if (call(0).taken == VK_FALSE) throw std::runtime_error("the value refused a call");
}

}  // namespace

std::vector<ValueCase> valueCases() {
  return {caseOf("d3d11", RECTIFY_PROFILE_D3D11, {0, 0, 64, 48, 0, 1}),
          caseOf("d3d12", RECTIFY_PROFILE_D3D12, {-0.25F, 48, 64, -48, 1, 0}),
          caseOf("fl10", RECTIFY_PROFILE_D3D11_FL10, {-0.25F, 0, 64, 48, 0, 1}),
          caseOf("fl9", RECTIFY_PROFILE_D3D11_FL9, {0.25F, 0, 64, 48, 0, 1}),
          caseOf("d3d9", RECTIFY_PROFILE_D3D9, {0, 0, 64, 48, 0.7F, 0.2F}),
          caseOf("metal", RECTIFY_PROFILE_METAL, {-0.25F, 0, 64, 48, 0, 1}),
          caseOf("unset", RECTIFY_PROFILE_METAL, {0, 0, 64, 48, 0, 1}, false)};
}

void setOneViewport(ValueCase& each, uint32_t rounds, bool calls) {
  std::array viewports{each.viewport, each.viewport};
  viewports[1].x += 1;
  repeat(rounds, calls,
         [&](uint32_t round) { return rectifyStateSetViewports(&each.state, 0, 1, &viewports[round % 2]); });
}

void resolveOneSlot(const ValueCase& each, uint32_t rounds, bool calls) {
  VkViewport viewport;
  VkRect2D scissor;
  repeat(rounds, calls, [&](uint32_t /*round*/) {
    return rectifyStateResolve(&each.state, &kTarget, &kLimits, 1, &viewport, &scissor);
  });
}

void translateOneDraw(bool hasNewState, uint32_t rounds, bool calls) {
  const std::array<VkViewport, 2> viewports{{{0, 0, 32, 48, 0, 1}, {1, 0, 32, 48, 0, 1}}};
  const std::array<RectifyRect, 2> rects{{{0, 4, 40, 44}, {1, 4, 41, 44}}};
  RectifyState ofGame = valueCases().front().state;
  RectifyState ofRecorder = ofGame;
  std::array<std::byte, RECTIFY_MAX_PACKED_STATE_SIZE> bytes{};
  VkViewport viewport;
  VkRect2D scissor;
  repeat(rounds, calls, [&](uint32_t round) {
    const uint32_t which = hasNewState ? round % 2 : 0;
    const RectifyOutcome ofViewport = rectifyStateSetViewports(&ofGame, 0, 1, &viewports[which]);
    const RectifyOutcome ofScissor = rectifyStateSetScissorRects(&ofGame, 1, &rects[which]);
    if ((ofViewport.changed | ofScissor.changed) == VK_FALSE) return ofScissor;
    uint32_t size = bytes.size();
    rectifyStatePack(&ofGame, &size, bytes.data());
    rectifyStateUnpack(&ofRecorder, size, bytes.data());
    return rectifyStateResolve(&ofRecorder, &kTarget, &kLimits, 1, &viewport, &scissor);
  });
}

}  // namespace rectify::test
