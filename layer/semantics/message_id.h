#pragma once

#include <cstddef>
#include <cstdint>

namespace rectify {

// Only the names in message_catalog.cpp reach users, so the order here is free.
enum class MessageId : uint8_t {
  SlotOutOfRange,
  NullArray,
  ViewportNotFinite,
  ViewportNegativeWidth,
  ViewportOutOfRange,
  ViewportNegativeCorner,
  DepthOutOfRange,
  DepthReversed,
  OneSlotProfile,
  OneSlotDevice,
  ViewportOverLimit,
  NegativeHeightUnsupported,
  ScissorCountMismatch,
  ScissorPastTarget,
  SecondaryStateUnset,
  SecondaryRenderArea,
  InheritedStateFixed,
  DeviceGroupState,
  UnknownStructure,
  ShaderNotParsed,
  ShaderTooLarge,
  ShaderNotGuarded,
  FragmentIndexGuarded,
  FeedbackIndexGuarded,
  IndexReadBack,
  ViewportMaskUnchecked,
  SpareSlotsWithheld,
  PerViewRenderArea,
  StateInherited,
  PreprocessedState,
  GraphNodeStatic,
  DepthClampUnsupported,
  ApiMisuse,
  ApiNotInProfile,
  EmptyCall,
  StaleSlot,
  UnsetSlot,
  StateLost,
  CountMismatch,
  SetterForm,
  StaticStateSet,
  IndexOutOfRange,
  ViewportEmpty,
  ViewportBox,
  ViewportAdjusted,
  ScissorNegative,
  ScissorWrapped,
  ScissorOutsideArea,
  ScissorTestOff,
  ScissorShared,
  PassReset,
  ClearOutsideArea,
  ClearClipped,
  DepthNotClamped,
  SettingUnknown,
  SettingBadValue,
  SettingsFileRefused,
  FileNotWritten,
  Active,
  Summary,
};

inline constexpr size_t kMessageIdCount = static_cast<size_t>(MessageId::Summary) + 1;

}  // namespace rectify
