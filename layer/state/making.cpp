// <rectify/state.h>: making a value, and its packed form.

#include "state/outcome.h"

namespace rectify {
namespace {

// An enumerator from C may be any number.
template <typename Enum>
uint32_t numberOf(const Enum& given) {
  uint32_t number = 0;
  std::memcpy(&number, &given, sizeof number);
  return number;
}

const Profile* findProfile(const RectifyProfile& profile) {
  if (numberOf(profile) == RECTIFY_PROFILE_VULKAN) return &kPlainVulkan;
  return numberOf(profile) < kProfiles.size() ? &kProfiles[numberOf(profile)] : nullptr;
}

// The viewports follow it, up to the last that is set, and then the scissors.
struct PackedHeader {
  static constexpr uint16_t kTag = 0x5031;

  uint16_t tag;
  uint16_t unrestrictedDepth;
  uint16_t viewports;
  uint16_t scissors;
  uint16_t irregular;
  ScissorTest scissorTest;
  Dialect dialect;
};
static_assert(sizeof(PackedHeader) == RECTIFY_PACKED_STATE_SIZE(0, 0) && kSlotCount == RECTIFY_SLOT_COUNT);

// Item by item, since for the usual single one a call of memcpy would cost more than the copy.
template <typename T>
RECTIFY_ALWAYS_INLINE void copyItems(void* to, const void* from, SlotMask set) {
  for (size_t at = 0; set != 0; set >>= 1U, at += sizeof(T))
    std::memcpy(static_cast<unsigned char*>(to) + at, static_cast<const unsigned char*>(from) + at, sizeof(T));
}

}  // namespace

extern "C" {

RectifyStateInfo VKAPI_CALL rectifyPresetInfo(RectifyProfile profile, RectifyPreset preset) {
  RectifyStateInfo info{};
  info.profile = RECTIFY_PROFILE_MAX_ENUM;
  if (findProfile(profile) == nullptr || numberOf(preset) > RECTIFY_PRESET_TRANSLATOR) return info;
  const Options options = optionsOf(static_cast<Preset>(preset), *findProfile(profile));
  return {profile,
          static_cast<RectifyScissorTest>(options.scissorTest),
          static_cast<RectifyPartialUpdates>(options.partialUpdates),
          bool32(options.flipY),
          bool32(options.halfPixel),
          VK_FALSE};
}

RectifyOutcome VKAPI_CALL rectifyStateInit2(RectifyState* state, const RectifyStateInfo* info,
                                            RectifyStateFlags flags) {
  const Profile* profile = info != nullptr ? findProfile(info->profile) : nullptr;
  if (state == nullptr || profile == nullptr || numberOf(info->scissorTest) > RECTIFY_SCISSOR_TEST_OFF ||
      numberOf(info->partialUpdates) > RECTIFY_PARTIAL_UPDATES_KEEP || flags > RECTIFY_STATE_DIRECT3D_CALLS_BIT) {
    return refused();
  }
  if (flags != 0 && profile->isPlainVulkan) return refused(MessageId::ApiNotInProfile);
  const RectifyStateInfo options =
      profile->isPlainVulkan ? rectifyPresetInfo(info->profile, RECTIFY_PRESET_NONE) : *info;
  const VkBool32 unrestrictedDepth = bool32(info->unrestrictedDepth != VK_FALSE);
  StateValue& value = StateValue::makeIn(*state);
  value.unrestrictedDepth = unrestrictedDepth;
  value.state.start({flags != 0 ? kDirect3DCallProfiles[profile->number].id() : profile->id(),
                     static_cast<ScissorTest>(options.scissorTest), static_cast<PartialUpdates>(options.partialUpdates),
                     options.flipY != VK_FALSE, options.halfPixel != VK_FALSE});
  return taken(true);
}

RectifyOutcome VKAPI_CALL rectifyStateInit(RectifyState* state, const RectifyStateInfo* info) {
  return rectifyStateInit2(state, info, 0);
}

RectifyState VKAPI_CALL rectifyMakeState(RectifyProfile profile, RectifyPreset preset, RectifyStateFlags flags) {
  const RectifyStateInfo info = rectifyPresetInfo(profile, preset);
  RectifyState state{};
  rectifyStateInit2(&state, &info, flags);
  return state;
}

RectifyOutcome VKAPI_CALL rectifyStatePack(const RectifyState* state, uint32_t* size, void* bytes) {
  const StateValue* value = StateValue::in(state);
  if (RECTIFY_UNLIKELY(value == nullptr || size == nullptr)) return refused();
  const SlotState& from = value->state;
  const PackedHeader header{PackedHeader::kTag,
                            static_cast<uint16_t>(value->unrestrictedDepth),
                            static_cast<uint16_t>(from.viewports.set),
                            static_cast<uint16_t>(from.scissors.set),
                            static_cast<uint16_t>(from.scissors.irregular),
                            from.scissorTest,
                            from.dialect};
  const uint32_t scissorsAt = RECTIFY_PACKED_STATE_SIZE(lengthOf(header.viewports), 0);
  const uint32_t needed = RECTIFY_PACKED_STATE_SIZE(lengthOf(header.viewports), lengthOf(header.scissors));
  if (RECTIFY_LIKELY(bytes != nullptr)) {
    if (RECTIFY_UNLIKELY(*size < needed)) return refused();
    auto* const to = static_cast<unsigned char*>(bytes);
    std::memcpy(to, &header, sizeof header);
    copyItems<VkViewport>(to + sizeof header, &from.viewports.items, header.viewports);
    copyItems<VkRect2D>(to + scissorsAt, &from.scissors.items, header.scissors);
  }
  *size = needed;
  return taken();
}

RectifyOutcome VKAPI_CALL rectifyStateUnpack(RectifyState* state, uint32_t size, const void* bytes) {
  PackedHeader header{};
  if (RECTIFY_UNLIKELY(state == nullptr || bytes == nullptr || size < sizeof header)) return refused();
  const auto* const from = static_cast<const unsigned char*>(bytes);
  std::memcpy(&header, from, sizeof header);
  const uint32_t scissorsAt = RECTIFY_PACKED_STATE_SIZE(lengthOf(header.viewports), 0);
  if (RECTIFY_UNLIKELY(
          header.tag != PackedHeader::kTag ||
          size != RECTIFY_PACKED_STATE_SIZE(lengthOf(header.viewports), lengthOf(header.scissors)) ||
          !StateValue::areIntact(header.dialect, header.scissorTest, SlotMask{header.viewports} | header.scissors))) {
    return refused();
  }
  StateValue* value = StateValue::in(state);
  if (RECTIFY_UNLIKELY(value == nullptr)) value = &StateValue::makeIn(*state);
  value->unrestrictedDepth = header.unrestrictedDepth;
  SlotState& to = value->state;
  to.viewports.set = header.viewports;
  to.scissors.set = header.scissors;
  to.scissors.irregular = header.irregular;
  to.scissorTest = header.scissorTest;
  to.dialect = header.dialect;
  copyItems<VkViewport>(&to.viewports.items, from + sizeof header, header.viewports);
  copyItems<VkRect2D>(&to.scissors.items, from + scissorsAt, header.scissors);
  return taken(true);
}

}  // extern "C"
}  // namespace rectify
