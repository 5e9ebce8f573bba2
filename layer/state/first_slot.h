#pragma once

#include <rectify/state.h>

#include "semantics/derive.h"

// The short way of rectifyStateResolve, for a pipeline with one slot. A unit test holds it to the long one.
namespace rectify {

// Vulkan's least limits are far above this. What is below was not filled in.
inline bool areUsable(const RectifyLimits& limits) {
  return allHold(leadingWordsOf<Floats>(limits) * Floats{1, 1, -1, 1} >= 2);
}

// Whether R7 and R11 leave such a viewport alone.
inline bool fits(const RectifyLimits& limits, Floats fields) {
  const auto bounds = leadingWordsOf<Floats>(limits);
  const auto magnitudes = std::bit_cast<Floats>(std::bit_cast<Words>(fields) & Words{0, 0, ~0U >> 1U, ~0U >> 1U});
  // Lanes 2 and 3 compare the sizes, and the others nothing.
  const auto mostSizes = std::bit_cast<Floats>(originUnderSize(std::bit_cast<Words>(bounds)));
  const Floats edges = edgesOf(fields);
  if (!allHold((edges >= bounds[2]) & (edges <= bounds[3]) & (magnitudes > Floats{-1, -1, 0, 0}) &
               (magnitudes <= mostSizes)))
    return false;
  if ((limits.negativeHeight & limits.fractions) != VK_FALSE) [[likely]]
    return true;
  return (limits.negativeHeight != VK_FALSE || fields[3] > 0) &&
         (limits.fractions != VK_FALSE || allHold(fields == truncated(fields)));
}

// Cuts `clip` to the scissor that serves slot 0. False if that needs R6's saturation or a message.
inline bool cutToFirstScissor(const Profile& profile, const SlotState& state, const VkExtent2D& size, ShortBox& clip) {
  const DrawState drawn{state.viewports, state.scissors, state.scissorTest};
  if (!scissorTestIsOn(profile, drawn)) return true;
  if (profile.oneScissorServesAll && state.scissors.set > 1) return false;
  if (!state.scissors.has(0)) [[unlikely]] {
    clip = intersect(clip, ShortBox(wantedScissor(profile, drawn, 0)));
    return true;
  }
  const auto fields = leadingWordsOf<Words>(state.scissors.items[0]);
  const Words edges = fields + originUnderSize(fields);
  if (profile.warnsOfScissorPastTarget) {
    const auto corner = std::bit_cast<Words>(Halves{} + std::bit_cast<uint64_t>(size));
    if (anyIsNegative(fields | edges | corner | (corner - edges))) return false;
  } else if (anyIsNegative(fields | edges)) [[unlikely]] {
    // Marked edges are right as they are, and so is a negative offset with a size that has not wrapped.
    const Words wraps = (fields | (edges & ~originUnderSize(fields))) & Words{0, 0, ~0U, ~0U};
    if (!hasSlot(state.scissors.packedEdges, 0) && anyIsNegative(wraps)) return false;
  }
  clip = intersect(clip, ShortBox(std::bit_cast<Integers>(edges)));
  return true;
}

// The steps of deriveSlot() that slot 0 needs where there is nothing to say. Otherwise false, with nothing written.
inline bool resolveFirstSlot(const Profile& profile, const SlotState& state, const RectifyTarget& target,
                             const RectifyLimits& limits, VkViewport& viewport, VkRect2D& scissor) {
  const auto area = leadingWordsOf<Words>(target.renderArea);
  const Words areaEdges = area + originUnderSize(area);
  ShortBox clip(std::bit_cast<Integers>(areaEdges));
  if (anyIsNegative(area | areaEdges) || !cutToFirstScissor(profile, state, target.size, clip)) return false;

  const VkViewport* stored = state.viewports.items.data();
  Floats fields = fieldsInForce(profile, *stored);
  if (!state.viewports.has(0)) [[unlikely]] {
    fields = profile.defaultsToWholeTarget ? fieldsOf(wholeTargetViewport(target.size)) : Floats{};
    // For its depths, which are those of the whole target too.
    stored = &kDisabledViewport;
  }
  const Floats sent = moved(withDialect({}, state.dialect), fields);
  if (!fits(limits, sent)) [[unlikely]] {
    if ((fields[2] != 0 && fields[3] != 0) || !areUsable(limits)) return false;
    viewport = kDisabledViewport;
    scissor = {};
    return true;
  }
  copyWith(scissor, scissor, cutScissor(clip, ShortBox(boxEdgesOf(profile.box, fields))));
  copyWith(viewport, *stored, sent);
  if (profile.reversedDepth == ReversedDepth::Widened) widenDepths(viewport);
  return true;
}

}  // namespace rectify
