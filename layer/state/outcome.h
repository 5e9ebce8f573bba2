#pragma once

#include "messages/message_rows.h"
#include "semantics/check.h"
#include "semantics/state_value.h"
#include "support/compiler.h"

// What the functions of <rectify/state.h> share.
namespace rectify {

// Without the rest of the catalogue, which is many times the size.
inline constexpr auto kMessageNames = [] {
  std::array<const char*, kMessageIdCount> names{};
  std::ranges::transform(message_rows::kCatalog, names.begin(), &MessageKind::name);
  return names;
}();

inline constexpr RectifyOutcome kTaken{VK_TRUE, 0, nullptr};

RECTIFY_COLD RECTIFY_NOINLINE inline RectifyOutcome refused(MessageId id = MessageId::ApiMisuse) {
  return {VK_FALSE, 0, kMessageNames[static_cast<size_t>(id)]};
}

inline RectifyOutcome taken(std::optional<MessageId> remark) {
  return {VK_TRUE, 0, remark ? kMessageNames[static_cast<size_t>(*remark)] : nullptr};
}

// For the functions that no device has a say in: these cut no viewport that passed R8.
inline constexpr Limits kNoLimits{.maxWidth = 65536, .maxHeight = 65536, .lowestEdge = -65536, .highestEdge = 65536};

// Made anew for each call. Inlined, only what that call reads is worked out.
RECTIFY_ALWAYS_INLINE Rules rulesOf(const StateValue& value, Limits limits = kNoLimits) {
  limits.unrestrictedDepth = value.unrestrictedDepth != VK_FALSE;
  return {value.profile(), withDialect({}, value.state.dialect), limits};
}

}  // namespace rectify
