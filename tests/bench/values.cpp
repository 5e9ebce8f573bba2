#include "bench/values.h"

#include <stdexcept>

namespace rectify::test {
namespace {

ValueCase caseOf(std::string name, RectifyProfile profile, const VkViewport& viewport, bool isSet = true) {
  ValueCase made{std::move(name), {}, viewport};
  const RectifyStateInfo info = rectifyPresetInfo(profile, RECTIFY_PRESET_TRANSLATOR);
  const RectifyRect scissor{4, 4, 40, 40};
  rectifyStateInit(&made.state, &info);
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
  for (uint32_t round = 1; round < rounds; ++round) call();
  if (call().taken == VK_FALSE) throw std::runtime_error("the value refused a call");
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
  repeat(rounds, calls, [&] { return rectifyStateSetViewports(&each.state, 0, 1, &each.viewport); });
}

void resolveOneSlot(const ValueCase& each, uint32_t rounds, bool calls) {
  const RectifyTarget target{{64, 64}, {{2, 2}, {60, 60}}};
  const RectifyLimits limits{16384, 16384, -32768, 32767, VK_TRUE, VK_TRUE};
  VkViewport viewport;
  VkRect2D scissor;
  repeat(rounds, calls, [&] { return rectifyStateResolve(&each.state, &target, &limits, 1, &viewport, &scissor); });
}

}  // namespace rectify::test
