#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "semantics/box.h"
#include "semantics/rules.h"
#include "semantics/slot_mask.h"
#include "semantics/viewport.h"
#include "support/compiler.h"

namespace rectify {

constexpr bool keepsOtherSlots(PartialUpdates updates, uint32_t first, size_t count) {
  return first != 0 ? updates != PartialUpdates::Replace : updates == PartialUpdates::Keep && count != 0;
}

template <typename T>
struct SlotArray {
  std::array<T, kSlotCount> items{};
  SlotMask set = 0;

  bool has(uint32_t slot) const { return hasSlot(set, slot); }
  uint32_t length() const { return static_cast<uint32_t>(std::bit_width(set)); }

  // The length if no slot before the last is unset, else 0.
  uint32_t gaplessLength() const { return (set & (set + 1)) == 0 ? length() : 0; }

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

  // R1. Returns the slots whose bits changed, or all if other slots are set than before.
  SlotMask replace(PartialUpdates updates, uint32_t slots, uint32_t first, std::span<const T> values) {
    const SlotMask before = set;
    if (!keepsOtherSlots(updates, first, values.size())) set = 0;
    const SlotMask changed = overwrite(first, values, slots);
    return set != before ? kAllSlots : changed;
  }

  // replace() for one value at slot 0, where nobody asks what changed.
  RECTIFY_ALWAYS_INLINE void replaceFirst(PartialUpdates updates, const T& value) {
    copyWith(items[0], value, leadingWordsOf<Words>(value));
    set = keepsOtherSlots(updates, 0, 1) ? set | 1U : 1U;
  }

  bool operator==(const SlotArray& other) const { return sameBits(*this, other); }
};

using ViewportArray = SlotArray<VkViewport>;

// Edges given through the C API are kept modulo 2^32, which loses nothing. Some need a mark because R6 would misread
// them: left 0 with right -1 is empty, but has the extent that means "everything".
struct PackedEdges {
  // At most kSlotCount of them, of a type that is laid out like Box.
  template <typename Edges>
  RECTIFY_ALWAYS_INLINE explicit PackedEdges(std::span<const Edges> boxes) {
    static_assert(sizeof(Edges) == sizeof(Words));
    Words signs{};
    for (size_t slot = 0; slot < boxes.size(); ++slot) {
      const auto edges = leadingWordsOf<Words>(boxes[slot]);
      const Words rect = edges - originUnderSize(edges);
      std::memcpy(&rects[slot], &rect, sizeof rect);
      signs |= edges | (rect - Words{0, 0, 1, 1});
    }
    if (!anyIsNegative(signs)) [[likely]]
      return;
    for (size_t slot = 0; slot < boxes.size(); ++slot) {
      const auto edges = std::bit_cast<Box>(boxes[slot]);
      if (edges.empty() || boxOf(rects[slot]) != edges) marked |= SlotMask{1} << slot;
    }
  }

  // Set only as far as the edges went, since the fast path has no time for the rest.
  std::array<VkRect2D, kSlotCount> rects;
  SlotMask marked = 0;
};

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

  SlotMask replace(PartialUpdates updates, uint32_t slots, uint32_t first, std::span<const VkRect2D> rects,
                   SlotMask marked = 0) {
    const SlotMask before = packedEdges;
    const SlotMask changed = SlotArray::replace(updates, slots, first, rects);
    const SlotMask written = firstSlots(first + static_cast<uint32_t>(rects.size())) & ~firstSlots(first);
    packedEdges = set & ((before & ~written) | marked);
    return packedEdges != before ? kAllSlots : changed;
  }

  bool operator==(const ScissorArray& other) const { return sameBits(*this, other); }
};

// What one context asked for, exactly as it gave it. A RectifyState holds one, and so does each command buffer.
struct SlotState {
  ViewportArray viewports;
  ScissorArray scissors;
  ScissorTest scissorTest = ScissorTest::Auto;
  Dialect dialect{};

  void unsetArrays() {
    viewports.set = 0;
    scissors.set = 0;
  }

  void reset(const Rules& rules) {
    unsetArrays();
    scissorTest = rules.options.scissorTest;
  }

  void start(const Rules& rules) {
    reset(rules);
    dialect = rules.dialect();
  }

  // SetRenderTarget.
  void resetToTarget(VkExtent2D size) {
    viewports.items[0] = wholeTargetViewport(size);
    scissors.items[0] = {{0, 0}, size};
    viewports.set = scissors.set = 1;
    scissors.packedEdges = 0;
  }

  void cutTo(uint32_t slots) {
    viewports.set &= firstSlots(slots);
    scissors.set &= firstSlots(slots);
  }
};

// Its parts, as bits. The first three are those of RectifyStateParts.
using StateParts = uint8_t;
inline constexpr StateParts kViewportsPart = 1;
inline constexpr StateParts kScissorsPart = 2;
inline constexpr StateParts kSwitchPart = 4;
inline constexpr StateParts kDialectPart = 8;
inline constexpr StateParts kArraysAndSwitch = 7;
inline constexpr StateParts kAllParts = 15;

inline void copyParts(StateParts parts, const SlotState& from, SlotState& to) {
  if ((parts & kViewportsPart) != 0) to.viewports = from.viewports;
  if ((parts & kScissorsPart) != 0) to.scissors = from.scissors;
  if ((parts & kSwitchPart) != 0) to.scissorTest = from.scissorTest;
  if ((parts & kDialectPart) != 0) to.dialect = from.dialect;
}

// As the profile's own API has it. `rules` are the device's.
inline SlotState stateAtStartOfSecondary(const Rules& rules, SlotState ofPrimary) {
  if (rules.profile.inheritance == Inheritance::None) ofPrimary.start(rules);
  return ofPrimary;
}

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
