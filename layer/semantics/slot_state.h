#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "semantics/box.h"
#include "semantics/rules.h"

namespace rectify {

// Bit i stands for slot i.
using SlotMask = uint32_t;

constexpr SlotMask firstSlots(uint32_t count) { return (SlotMask{1} << std::min(count, kSlotCount)) - 1; }
inline constexpr SlotMask kAllSlots = firstSlots(kSlotCount);
constexpr bool hasSlot(SlotMask mask, uint32_t slot) { return ((mask >> slot) & 1U) != 0; }

template <typename T>
struct SlotArray {
  std::array<T, kSlotCount> items{};
  SlotMask set = 0;

  bool has(uint32_t slot) const { return hasSlot(set, slot); }
  uint32_t length() const { return static_cast<uint32_t>(std::bit_width(set)); }

  // Vulkan's own rule; slots from `slots` on are dropped. Returns the slots whose bits changed.
  SlotMask overwrite(uint32_t first, std::span<const T> values, uint32_t slots = kSlotCount) {
    SlotMask changed = 0;
    for (uint32_t slot = first; slot < slots && slot - first < values.size(); ++slot) {
      const SlotMask bit = SlotMask{1} << slot;
      set |= bit;
      if (sameBits(items[slot], values[slot - first])) continue;
      items[slot] = values[slot - first];
      changed |= bit;
    }
    return changed;
  }

  // R1. Returns the slots that may now draw differently: all, if other slots are set than before.
  SlotMask replace(const Rules& rules, uint32_t first, std::span<const T> values) {
    const SlotMask before = set;
    if (first == 0 || !rules.options.mergePartialUpdates) set = 0;
    const SlotMask changed = overwrite(first, values, rules.profile.slots);
    const bool slotZeroServesOthers = hasSlot(changed, 0) && rules.profile.missingViewportUsesSlotZero;
    return set != before || slotZeroServesOthers ? kAllSlots : changed;
  }

  bool operator==(const SlotArray& other) const { return sameBits(*this, other); }
};

using ViewportArray = SlotArray<VkViewport>;

// Edges given through the C API are kept modulo 2^32, which loses nothing. They need a mark because R6 would misread
// them: left 0 with right -1 is empty, but has the extent that means "everything".
constexpr VkRect2D packEdges(const Box& edges) {
  return {{edges.left, edges.top},
          {static_cast<uint32_t>(edges.right) - static_cast<uint32_t>(edges.left),
           static_cast<uint32_t>(edges.bottom) - static_cast<uint32_t>(edges.top)}};
}

constexpr Box unpackEdges(const VkRect2D& packed) {
  return {packed.offset.x, packed.offset.y,
          static_cast<int32_t>(static_cast<uint32_t>(packed.offset.x) + packed.extent.width),
          static_cast<int32_t>(static_cast<uint32_t>(packed.offset.y) + packed.extent.height)};
}

struct ScissorArray : SlotArray<VkRect2D> {
  SlotMask packedEdges = 0;

  Box box(uint32_t slot) const { return hasSlot(packedEdges, slot) ? unpackEdges(items[slot]) : boxOf(items[slot]); }

  // As stored, or for edges, a rect that R6 reads as the same pixels of any target.
  VkRect2D rect(uint32_t slot) const {
    if (!hasSlot(packedEdges, slot)) return items[slot];
    const Box edges = box(slot);
    if (edges.empty()) return {items[slot].offset, {0, 0}};
    return boxOf(items[slot]) == edges ? items[slot] : rectOf(intersect(edges, kEverything));
  }

  SlotMask replace(const Rules& rules, uint32_t first, std::span<const VkRect2D> rects, bool arePackedEdges = false) {
    const SlotMask before = packedEdges;
    const SlotMask changed = SlotArray::replace(rules, first, rects);
    const SlotMask written = firstSlots(first + static_cast<uint32_t>(rects.size())) & ~firstSlots(first);
    packedEdges = set & (arePackedEdges ? before | written : before & ~written);
    return packedEdges != before ? kAllSlots : changed;
  }

  bool operator==(const ScissorArray& other) const { return sameBits(*this, other); }
};

// What the application asked for, exactly as it gave it.
struct SlotState {
  ViewportArray viewports;
  ScissorArray scissors;
  ScissorTest scissorTest = ScissorTest::Auto;

  void unsetArrays() {
    viewports.set = 0;
    scissors.set = 0;
  }

  void reset(const Rules& rules) {
    unsetArrays();
    scissorTest = rules.options.scissorTest;
  }
};

// The arrays in force for a draw: the application's, or the bound pipeline's static ones (R9).
struct DrawState {
  const ViewportArray& viewports;
  const ScissorArray& scissors;
  ScissorTest scissorTest;
};

inline bool scissorTestIsOn(const Profile& profile, const DrawState& state) {
  if (!profile.hasScissorSwitch) return true;
  return state.scissorTest == ScissorTest::Auto ? state.scissors.set != 0 : state.scissorTest == ScissorTest::On;
}

}  // namespace rectify
