#pragma once

#include <cstddef>
#include <new>
#include <type_traits>

#include "semantics/slot_state.h"

namespace rectify {

// What a RectifyState holds. A program links one release's library, and hands the value to a later release's layer and
// back. So this layout is a format: a change needs a new tag, and the layer must go on reading and writing this one.
struct StateValue {
  static constexpr uint32_t kTag = 0x31435452;

  uint32_t tag = kTag;
  VkBool32 unrestrictedDepth = VK_FALSE;
  SlotState state;

  // Makes one in the bytes of a RectifyState, and zeroes the others.
  static StateValue& makeIn(RectifyState& opaque) {
    std::memset(&opaque, 0, sizeof opaque);
    return *new (opaque.opaque) StateValue;
  }

  // Null if it was never initialised. This much keeps every access in bounds, whatever else the bytes are.
  template <typename Opaque>
  RECTIFY_ALWAYS_INLINE static auto* in(Opaque* opaque) {
    using Value = std::conditional_t<std::is_const_v<Opaque>, const StateValue, StateValue>;
    Value* value = opaque != nullptr ? std::launder(reinterpret_cast<Value*>(opaque->opaque)) : nullptr;
    return value != nullptr && value->tag == kTag && kProfilesById[value->state.dialect.profileId] != nullptr ? value
                                                                                                              : nullptr;
  }

  const Profile& profile() const { return state.dialect.profile(); }

  // Whether the bytes are ones that the library can have written, leaving R8 aside.
  bool isIntact() const {
    return areIntact(state.dialect, state.scissorTest, state.viewports.set | state.scissors.set);
  }

  static bool areIntact(const Dialect& dialect, ScissorTest scissorTest, SlotMask slots) {
    std::array<uint8_t, sizeof dialect> bytes{};
    std::memcpy(&bytes, &dialect, sizeof bytes);
    return bytes[1] <= 2 && bytes[2] <= 2 && bytes[3] <= 1 && bytes[4] <= 1 && scissorTest <= ScissorTest::Off &&
           kProfilesById[bytes[0]] != nullptr && slots >> dialect.profile().slots == 0;
  }
};

static_assert(sizeof(StateValue) == 668 && sizeof(RectifyState) == 768);
static_assert(alignof(StateValue) <= alignof(RectifyState) && std::is_trivially_copyable_v<StateValue>);

}  // namespace rectify
