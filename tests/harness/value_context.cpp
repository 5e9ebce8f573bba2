#include "harness/value_context.h"

#include "semantics/box.h"
#include "settings/settings.h"

namespace rectify::test {
namespace {

Settings settingsOf(const SettingValues& values) {
  Settings settings;
  for (const auto& [key, value] : values) {
    if (!value.empty()) settings.assign({key, value, "the test"});
  }
  return settings;
}

}  // namespace

RectifyStateInfo stateInfoOf(const SettingValues& settings) {
  const Settings parsed = settingsOf(settings);
  const Options options = parsed.options();
  return {static_cast<RectifyProfile>(parsed.profile().number), static_cast<RectifyScissorTest>(options.scissorTest),
          static_cast<RectifyPartialUpdates>(options.partialUpdates), options.flipY ? VK_TRUE : VK_FALSE,
          options.halfPixel ? VK_TRUE : VK_FALSE};
}

ValueContext::ValueContext(const Gpu& gpu)
    : gpu_(gpu), limits_(rectifyLimitsOf(&gpu.properties, gpu.apiVersion >= VK_API_VERSION_1_1 ? VK_TRUE : VK_FALSE)) {
  const Settings settings = settingsOf(gpu.settings);
  passEndResets_ = settings.profile().passEndResets && settings.options().targetReset == TargetReset::EveryPass;
  const RectifyStateInfo info = stateInfoOf(gpu.settings);
  hear(rectifyStateInit(&state, &info));
}

void ValueContext::hear(const RectifyOutcome& outcome) const {
  std::vector<HeardMessage>& heard = *gpu_.instance.heard();
  if (outcome.messageId == nullptr || std::ranges::count(heard, outcome.messageId, &HeardMessage::id) != 0) return;
  heard.push_back({outcome.messageId, "from the value", false});
}

void ValueContext::set(uint32_t first, const Viewports& values) {
  hear(change(rectifyStateSetViewports, first, countOf(values), values.data()));
}

void ValueContext::set(uint32_t first, const Scissors& values) {
  hear(change(rectifyStateSetScissors, first, countOf(values), values.data()));
}

void ValueContext::endPass() {
  if (!passEndResets_) return;
  set(0, Viewports());
  set(0, Scissors());
}

void ValueContext::send(VkCommandBuffer commands) const {
  Viewports viewports(slotCount_);
  Scissors scissors(slotCount_);
  hear(rectifyStateResolve(&state, &target_, &limits_, slotCount_, viewports.data(), scissors.data()));
  gpu_.vk.vkCmdSetViewport(commands, 0, slotCount_, viewports.data());
  gpu_.vk.vkCmdSetScissor(commands, 0, slotCount_, scissors.data());
}

VkRect2D ValueContext::drawBox() const {
  VkRect2D box{};
  hear(rectifyStateGetDrawBox(&state, &target_, slotCount_, &box));
  return box;
}

VkRect2D ValueContext::clearRect(const VkRect2D& asked) const {
  const auto edges = std::bit_cast<RectifyRect>(boxOf(asked));
  VkRect2D cut{};
  hear(rectifyStateGetClearRect(&state, &target_, &edges, &cut));
  return cut;
}

}  // namespace rectify::test
