#include "semantics/check.h"

namespace rectify {
namespace {

std::optional<Finding> faultOfRange(uint32_t first, uint32_t count, const void* values) {
  if (count == 0) return std::nullopt;
  if (!areSlots(first, count)) return Finding{MessageId::SlotOutOfRange, first};
  if (values == nullptr) return Finding{MessageId::NullArray, first};
  return std::nullopt;
}

}  // namespace

std::optional<Finding> faultOfCall(const Rules& rules, uint32_t first, uint32_t count, const VkViewport* viewports) {
  if (const auto fault = faultOfRange(first, count, viewports)) return fault;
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
  if (first + count > rules.profile.slots) {
    return rules.profile.slots == rules.options.maxViewports ? MessageId::OverMaxViewports : MessageId::OneSlotProfile;
  }
  if (first + count > rules.limits.slots) return MessageId::OneSlotDevice;
  return std::nullopt;
}

}  // namespace rectify
