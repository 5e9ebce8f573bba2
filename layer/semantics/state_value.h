#pragma once

#include <rectify/state.h>

#include <cstddef>

#include "semantics/slot_state.h"
#include "support/compiler.h"

namespace rectify {

// What a RectifyState holds. A program links one release's library, and hands the value to a later release's layer and
// back. So this layout is a format: a change needs a new tag, and the layer must go on reading and writing this one.
struct StateValue {
  static constexpr uint32_t kTag = 0x31435452;

  uint32_t tag = kTag;
  VkBool32 unrestrictedDepth = VK_FALSE;
  SlotState state;

  // Null if it was never initialised. This much keeps every access in bounds, whatever else the bytes are.
  template <typename Opaque>
  RECTIFY_ALWAYS_INLINE static auto* in(Opaque* opaque) {
    auto* value = reinterpret_cast<std::conditional_t<std::is_const_v<Opaque>, const StateValue, StateValue>*>(opaque);
    return value != nullptr && value->tag == kTag && value->state.dialect.profile < kProfiles.size() ? value : nullptr;
  }

  const Profile& profile() const { return kProfiles[state.dialect.profile]; }
  DrawState drawState() const { return {state.viewports, state.scissors, state.scissorTest}; }

  void saveTo(RectifyState& opaque) const {
    opaque = {};
    std::memcpy(&opaque, this, sizeof *this);
  }

  // Whether the bytes are ones that the library can have written, leaving R8 aside.
  bool isIntact() const {
    const auto bytes = std::bit_cast<std::array<uint8_t, sizeof(Dialect)>>(state.dialect);
    return bytes[1] <= 2 && bytes[2] <= 2 && bytes[3] <= 1 && bytes[4] <= 1 && state.scissorTest <= ScissorTest::Off &&
           ((state.viewports.set | state.scissors.set) & ~firstSlots(profile().slots)) == 0;
  }
};

static_assert(sizeof(StateValue) == 668 && sizeof(StateValue) <= sizeof(RectifyState) && sizeof(RectifyState) <= 1024);
static_assert(alignof(StateValue) <= alignof(RectifyState) && std::is_trivially_copyable_v<StateValue>);

}  // namespace rectify
