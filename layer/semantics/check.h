#pragma once

#include <cfloat>
#include <optional>
#include <type_traits>

#include "semantics/derive.h"
#include "semantics/finding.h"

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "R8 must be able to see a NaN, so compile this without -ffast-math"
#endif

namespace rectify {

// R8: why a call with this viewport must be ignored, if it must. A NaN or an infinity fails one of the comparisons,
// and is then named as the reason.
RECTIFY_ALWAYS_INLINE std::optional<MessageId> faultOf(const Profile& profile, bool unrestrictedDepth,
                                                       const VkViewport& viewport) {
  const auto isFinite = [&] {
    return rectVectorOf(viewport).isWithin(RectVector(-FLT_MAX), RectVector(FLT_MAX)) &&
           std::fabs(viewport.minDepth) <= FLT_MAX && std::fabs(viewport.maxDepth) <= FLT_MAX;
  };
  const auto fault = [&](MessageId id) { return isFinite() ? id : MessageId::ViewportNotFinite; };
  const RectVector edges = rectVectorOf(viewport).edges();
  if (RECTIFY_UNLIKELY(viewport.width < 0)) return fault(MessageId::ViewportNegativeWidth);
  if (profile.refusesNegativeHeight && RECTIFY_UNLIKELY(viewport.height < 0))
    return fault(MessageId::ViewportNegativeHeight);
  if (RECTIFY_UNLIKELY(!edges.isWithin(RectVector(profile.lowestEdge), RectVector(profile.highestEdge))))
    return fault(MessageId::ViewportOutOfRange);
  if (RECTIFY_UNLIKELY(profile.wholePixelViewports) && !edges.isAtLeast(RectVector(0)))
    return fault(MessageId::ViewportNegativeCorner);

  const float min = viewport.minDepth;
  const float max = viewport.maxDepth;
  if (RECTIFY_LIKELY(0 <= min && min <= max && max <= 1)) return std::nullopt;
  if (profile.takesInfiniteDepths ? std::isunordered(min, max) : !isFinite()) return MessageId::ViewportNotFinite;
  const bool takesAnyDepth = unrestrictedDepth || profile.reversedDepth == ReversedDepth::Widened;
  if (!takesAnyDepth && (std::min(min, max) < 0 || std::max(min, max) > 1)) return MessageId::DepthOutOfRange;
  if (min > max && profile.reversedDepth == ReversedDepth::Rejected) return MessageId::DepthReversed;
  return std::nullopt;
}

// R8 for a whole call, of viewports or of any kind of scissor.
template <typename T>
RECTIFY_ALWAYS_INLINE std::optional<Finding> faultOfCall(const Profile& profile, bool unrestrictedDepth, uint32_t first,
                                                         uint32_t count, const T* values) {
  if (count == 0) return std::nullopt;
  if (RECTIFY_UNLIKELY(!areSlots(first, count))) return Finding{MessageId::SlotOutOfRange, first};
  if (RECTIFY_UNLIKELY(values == nullptr)) return Finding{MessageId::NullArray, first};
  if constexpr (std::is_same_v<T, VkViewport>) {
    for (uint32_t i = 0; i < count; ++i) {
      if (const auto fault = faultOf(profile, unrestrictedDepth, values[i])) return Finding{*fault, first + i};
    }
  }
  return std::nullopt;
}

// Whether a call that passed R8 names more than that many slots.
constexpr bool hasSurplus(uint32_t slots, uint32_t first, uint32_t count) {
  return count != 0 && first + count > slots;
}

// Whether the arrays can be reset to a target of that size.
inline bool canBeTarget(const Profile& profile, VkExtent2D size) {
  return size.width != 0 && size.height != 0 && !faultOf(profile, false, wholeTargetViewport(size));
}

// R11.
constexpr MessageId messageOf(Fit misfit) {
  if (misfit == Fit::Rounded) return MessageId::FractionUnsupported;
  return misfit == Fit::Unflipped ? MessageId::NegativeHeightUnsupported : MessageId::ViewportOverLimit;
}

// Metal takes one scissor, or one for each viewport.
inline bool scissorCountMismatches(const Profile& profile, const DrawState& state) {
  return state.scissors.set > 1 && profile.oneScissorServesAll && state.scissors.set != (state.viewports.set | 1U);
}

RECTIFY_ALWAYS_INLINE bool scissorPassesTarget(const Profile& profile, const VkExtent2D& size, RectVector scissor) {
  if (!profile.warnsOfScissorPastTarget || size.width == 0) return false;
  return !(intersect(scissor, edgesOf(VkRect2D{{0, 0}, size})) == scissor) && scissor.originAndSize().hasArea();
}

}  // namespace rectify
