#pragma once

#include "semantics/check.h"
#include "semantics/state_value.h"

// What the functions of <rectify/state.h> share.
namespace rectify {

// Those that these functions can give. A unit test holds them to the layer's catalogue, which is many times the size.
RECTIFY_COLD RECTIFY_NOINLINE inline const char* publicNameOf(MessageId id) {
  switch (id) {
    case MessageId::SlotOutOfRange: return "rectify-slot-out-of-range";
    case MessageId::NullArray: return "rectify-null-array";
    case MessageId::ViewportNotFinite: return "rectify-viewport-not-finite";
    case MessageId::ViewportNegativeWidth: return "rectify-viewport-negative-width";
    case MessageId::ViewportNegativeHeight: return "rectify-viewport-negative-height";
    case MessageId::ViewportOutOfRange: return "rectify-viewport-out-of-range";
    case MessageId::ViewportNegativeCorner: return "rectify-viewport-negative-corner";
    case MessageId::DepthOutOfRange: return "rectify-depth-out-of-range";
    case MessageId::DepthReversed: return "rectify-depth-reversed";
    case MessageId::OneSlotProfile: return "rectify-one-slot-profile";
    case MessageId::ViewportOverLimit: return "rectify-viewport-over-limit";
    case MessageId::NegativeHeightUnsupported: return "rectify-negative-height-unsupported";
    case MessageId::FractionUnsupported: return "rectify-fraction-unsupported";
    case MessageId::ScissorCountMismatch: return "rectify-scissor-count-mismatch";
    case MessageId::ScissorPastTarget: return "rectify-scissor-past-target";
    case MessageId::ClearLosesPixels: return "rectify-clear-loses-pixels";
    case MessageId::ApiNotInProfile: return "rectify-api-not-in-profile";
    default: return "rectify-api-misuse";
  }
}

constexpr VkBool32 bool32(bool value) { return value ? VK_TRUE : VK_FALSE; }

inline RectifyOutcome taken(bool changed = false) { return {VK_TRUE, {bool32(changed)}, nullptr}; }
inline RectifyOutcome takenWith(MessageId remark, bool changed = false) {
  return {VK_TRUE, {bool32(changed)}, publicNameOf(remark)};
}
RECTIFY_COLD RECTIFY_NOINLINE inline RectifyOutcome refused(MessageId id = MessageId::ApiMisuse) {
  return {VK_FALSE, {VK_FALSE}, publicNameOf(id)};
}

}  // namespace rectify
