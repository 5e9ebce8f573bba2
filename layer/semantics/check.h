#pragma once

#include <optional>

#include "semantics/derive.h"
#include "semantics/finding.h"
#include "support/compiler.h"

namespace rectify {

// R8: why a call must be ignored, if it must.
RECTIFY_ALWAYS_INLINE std::optional<MessageId> faultOf(const Rules& rules, const VkViewport& viewport) {
  const Floats fields = fieldsOf(viewport);
  const Floats edges = edgesOf(fields);
  const Floats depths{viewport.minDepth, viewport.maxDepth, 0, 0};
  // Only a finite number times 0 is 0.
  if (!allHold(fields * 0 + depths * 0 == 0)) return MessageId::ViewportNotFinite;
  if (viewport.width < 0) return MessageId::ViewportNegativeWidth;
  if (!allHold((edges >= -rules.profile.edgeRange) & (edges <= rules.profile.edgeRange - 1)))
    return MessageId::ViewportOutOfRange;
  if (rules.profile.wholePixelViewports && !allHold(edges >= 0)) return MessageId::ViewportNegativeCorner;
  if (rules.profile.reversedDepth == ReversedDepth::Widened) return std::nullopt;
  if (!allHold((depths >= 0) & (depths <= 1)) && !rules.limits.unrestrictedDepth) return MessageId::DepthOutOfRange;
  if (viewport.minDepth > viewport.maxDepth && rules.profile.reversedDepth == ReversedDepth::Rejected) {
    return MessageId::DepthReversed;
  }
  return std::nullopt;
}

// Whether the arrays can be reset to a target of that size.
inline bool canBeTarget(const Rules& rules, VkExtent2D size) {
  return size.width != 0 && size.height != 0 && !faultOf(rules, wholeTargetViewport(size));
}

std::optional<Finding> faultOfCall(const Rules& rules, uint32_t first, uint32_t count, const VkViewport* viewports);
std::optional<Finding> faultOfCall(const Rules& rules, uint32_t first, uint32_t count, const VkRect2D* rects);

// For a good call that names slots which the profile or the device lacks.
std::optional<MessageId> surplusOfCall(const Rules& rules, uint32_t first, uint32_t count);

// R11.
constexpr MessageId messageOf(Fit misfit) {
  if (misfit == Fit::Rounded) return MessageId::FractionUnsupported;
  return misfit == Fit::Unflipped ? MessageId::NegativeHeightUnsupported : MessageId::ViewportOverLimit;
}

// Metal takes one scissor, or one for each viewport.
inline bool scissorCountMismatches(const Profile& profile, const DrawState& state) {
  return profile.oneScissorServesAll && state.scissors.set > 1 && state.scissors.set != (state.viewports.set | 1U);
}

inline bool scissorPassesTarget(const Profile& profile, const Target& target, const Box& scissor) {
  return profile.warnsOfScissorPastTarget && target.sizeIsKnown() && !contains(boxOf(target.size), scissor);
}

// A scissor inside this needs neither a cut nor a message.
inline Box quietScissorBounds(const Profile& profile, const Target& target) {
  return scissorPassesTarget(profile, target, target.area) ? intersect(target.area, boxOf(target.size)) : target.area;
}

}  // namespace rectify
