#include "report/late_draws.h"

namespace rectify {

// One entry stands for all the draws from a place, since a bundle may have thousands.
void LateDraws::add(const DrawCall& call, const NativeState& native, const StateBlock& own, Source source) {
  constexpr size_t kMost = 64;
  const auto known = std::ranges::find_if(draws_, [&](const LateDraw& late) {
    return late.call.origin.stack == call.origin.stack && late.call.facts == call.facts;
  });
  if (known == draws_.end() && draws_.size() < kMost) return draws_.push_back({call, native, own, source});
  (known != draws_.end() ? *known : draws_.back()).call.times += call.times;
}

void LateDraws::judge(const Executor& executor) const {
  for (const LateDraw& late : draws_) judge(late, executor);
}

void LateDraws::judge(const LateDraw& late, const Executor& executor) {
  const bool inheritsInVulkan = late.source == Source::Vulkan;
  SlotState state = executor.own.state;
  if (!inheritsInVulkan) state = stateAtStartOfSecondary(executor.device.rules, state);
  late.own.applyTo(state);
  const bool executorInherits = inheritsInVulkan ? executor.continuation.inheritsViewports()
                                                 : executor.rules.profile.inheritance != Inheritance::None;
  if (executor.continuation.active() && executorInherits) {
    const auto parts = static_cast<StateParts>(executor.own.parts | late.own.parts);
    return executor.lateDraws.add(late.call, late.native, {parts, state}, late.source);
  }
  judgeCall(executor.device, late.call, state, inheritsInVulkan ? executor.native : late.native, executor.target,
            [&](const Draw& draw, const Verdict& verdict) {
              // The rest of what it set itself was judged when it drew.
              if (inheritsInVulkan || verdict.id == MessageId::SecondaryStateUnset)
                reportVerdict(executor.device, late.call, draw, verdict);
            });
}

}  // namespace rectify
