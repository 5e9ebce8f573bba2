#include "semantics/check.h"

#include <cmath>

namespace rectify {
namespace {

bool isEdge(float edge) { return edge >= kLowestEdge && edge <= kHighestEdge; }
bool isUnitDepth(float depth) { return depth >= 0 && depth <= 1; }

std::optional<Finding> faultOfRange(uint32_t first, uint32_t count, const void* values) {
  if (count == 0) return std::nullopt;
  if (first >= kSlotCount || count > kSlotCount - first) return Finding{MessageId::SlotOutOfRange, first};
  if (values == nullptr) return Finding{MessageId::NullArray, first};
  return std::nullopt;
}

std::optional<MessageId> faultOfDepths(const Rules& rules, float minDepth, float maxDepth) {
  if (rules.profile.reversedDepth == ReversedDepth::Widened) return std::nullopt;
  if (!rules.limits.unrestrictedDepth && !(isUnitDepth(minDepth) && isUnitDepth(maxDepth))) {
    return MessageId::DepthOutOfRange;
  }
  if (rules.profile.reversedDepth == ReversedDepth::Rejected && minDepth > maxDepth) return MessageId::DepthReversed;
  return std::nullopt;
}

}  // namespace

std::optional<MessageId> faultOf(const Rules& rules, const VkViewport& viewport) {
  const auto [x, y, width, height, minDepth, maxDepth] = viewport;
  for (const float field : {x, y, width, height, minDepth, maxDepth}) {
    if (!std::isfinite(field)) return MessageId::ViewportNotFinite;
  }
  if (width < 0) return MessageId::ViewportNegativeWidth;
  if (!(isEdge(x) && isEdge(y) && isEdge(x + width) && isEdge(y + height))) return MessageId::ViewportOutOfRange;
  if (rules.profile.wholePixelViewports && (x < 0 || y < 0 || y + height < 0)) return MessageId::ViewportNegativeCorner;
  return faultOfDepths(rules, minDepth, maxDepth);
}

std::optional<Finding> faultOfCall(const Rules& rules, uint32_t first, uint32_t count, const VkViewport* viewports) {
  if (const auto fault = faultOfRange(first, count, viewports)) return fault;
  if (rules.plainViewports.include({viewports, count})) return std::nullopt;
  for (uint32_t i = 0; i < count; ++i) {
    if (const auto fault = faultOf(rules, viewports[i])) return Finding{*fault, first + i};
  }
  return std::nullopt;
}

std::optional<Finding> faultOfCall(const Rules& /*rules*/, uint32_t first, uint32_t count, const VkRect2D* rects) {
  return faultOfRange(first, count, rects);
}

std::optional<MessageId> surplusOfCall(const Rules& rules, uint32_t first, uint32_t count) {
  if (count == 0) return std::nullopt;
  if (first + count > rules.profile.slots) return MessageId::OneSlotProfile;
  if (first + count > rules.limits.slots) return MessageId::OneSlotDevice;
  return std::nullopt;
}

}  // namespace rectify
