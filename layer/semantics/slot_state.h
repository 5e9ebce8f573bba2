#pragma once

#include "semantics/viewport.h"

namespace rectify {

// Whether partial_updates makes an exception to R1 for such a call.
constexpr bool keepsOtherSlots(PartialUpdates updates, uint32_t first, uint32_t count) {
  return first != 0 ? updates != PartialUpdates::Replace : updates == PartialUpdates::Keep && count != 0;
}

// Each function that changes one gives the slots that were set, unset or given another value.
template <typename T>
struct SlotArray {
  // Those of unset slots mean nothing.
  std::array<T, kSlotCount> items{};
  SlotMask set = 0;

  bool has(uint32_t slot) const { return hasSlot(set, slot); }
  uint32_t length() const { return lengthOf(set); }

  RECTIFY_ALWAYS_INLINE SlotMask put(uint32_t slot, const T& value) {
    if (has(slot) && sameBits(items[slot], value)) return 0;
    items[slot] = value;
    set |= SlotMask{1} << slot;
    return SlotMask{1} << slot;
  }

  SlotMask keepOnly(SlotMask slots) {
    const SlotMask dropped = set & ~slots;
    set &= slots;
    return dropped;
  }

  // Vulkan's own rule. Slots from `slots` on are dropped.
  RECTIFY_ALWAYS_INLINE SlotMask overwrite(uint32_t first, uint32_t count, const T* values,
                                           uint32_t slots = kSlotCount) {
    SlotMask changed = 0;
    for (uint32_t i = 0; i < count && first + i < slots; ++i) changed |= put(first + i, values[i]);
    return changed;
  }

  // R1: a call replaces the whole array, so every slot that it does not name becomes unset.
  RECTIFY_ALWAYS_INLINE SlotMask replace(PartialUpdates updates, uint32_t slots, uint32_t first, uint32_t count,
                                         const T* values) {
    const SlotMask unset = keepsOtherSlots(updates, first, count) ? 0 : keepOnly(slotsOfCall(first, count));
    return unset | overwrite(first, count, values, slots);
  }

  RECTIFY_ALWAYS_INLINE SlotMask assign(const SlotArray& other) {
    SlotMask changed = keepOnly(other.set);
    forEachSlot(other.set, [&](uint32_t slot) { changed |= put(slot, other.items[slot]); });
    return changed;
  }

  bool operator==(const SlotArray& other) const {
    bool isSame = set == other.set;
    forEachSlot(set, [&](uint32_t slot) { isSame = isSame && sameBits(items[slot], other.items[slot]); });
    return isSame;
  }
};

using ViewportArray = SlotArray<VkViewport>;

// Scissors that were given as edges, in the form in which they are stored: as rects, with sizes modulo 2^32, which
// loses nothing.
struct EdgeRects {
  // For at most kSlotCount.
  RECTIFY_ALWAYS_INLINE EdgeRects(uint32_t count, const RectifyRect* edges) {
    for (uint32_t slot = 0; slot < count; ++slot) {
      const auto [left, top, right, bottom] = edges[slot];
      const uint32_t width = static_cast<uint32_t>(right) - static_cast<uint32_t>(left);
      const uint32_t height = static_cast<uint32_t>(bottom) - static_cast<uint32_t>(top);
      rects[slot] = {{left, top}, {width, height}};
      if (RECTIFY_UNLIKELY(right < left || bottom < top || width > INT32_MAX || height > INT32_MAX)) {
        irregular |= SlotMask{1} << slot;
        if (right < left || bottom < top) inverted |= SlotMask{1} << slot;
      }
    }
  }

  // Only the first `count` are set.
  std::array<VkRect2D, kSlotCount> rects;
  // Those that are inverted or larger than an int32_t, which R6 would misread: left 0 with right -1 is empty, but has
  // the extent that means everything.
  SlotMask irregular = 0;
  SlotMask inverted = 0;
};

struct ScissorArray : SlotArray<VkRect2D> {
  // As in EdgeRects. The bits of unset slots mean nothing.
  SlotMask irregular = 0;

  Box box(uint32_t slot) const {
    const auto& [offset, extent] = items[slot];
    if (!hasSlot(irregular, slot)) return boxOf(items[slot]);
    return {offset.x, offset.y, static_cast<int32_t>(static_cast<uint32_t>(offset.x) + extent.width),
            static_cast<int32_t>(static_cast<uint32_t>(offset.y) + extent.height)};
  }

  RECTIFY_ALWAYS_INLINE RectVector edges(uint32_t slot) const {
    return RECTIFY_UNLIKELY(hasSlot(irregular, slot)) ? edgesOf(box(slot)) : edgesOf(items[slot]);
  }

  // As stored, or for irregular edges, a rect that R6 reads as the same pixels of any target.
  VkRect2D rect(uint32_t slot) const {
    if (!hasSlot(irregular, slot)) return items[slot];
    return box(slot).empty() ? VkRect2D{items[slot].offset, {0, 0}} : rectOf(intersect(box(slot), kEverything));
  }

  RECTIFY_ALWAYS_INLINE SlotMask replace(PartialUpdates updates, uint32_t slots, uint32_t first, uint32_t count,
                                         const VkRect2D* rects, SlotMask irregularRects = 0) {
    const SlotMask changed = SlotArray::replace(updates, slots, first, count, rects);
    return changed | markIrregular((irregular & ~slotsOfCall(first, count)) | irregularRects);
  }

  // This is Direct3D's own call, so it replaces the array whatever partial_updates says.
  RECTIFY_ALWAYS_INLINE SlotMask replace(const Profile& profile, uint32_t count, const EdgeRects& edges) {
    if (RECTIFY_UNLIKELY(edges.inverted != 0) && profile.ignoresInvertedScissors)
      return replaceAllButInverted(profile, count, edges);
    return replace(PartialUpdates::Replace, profile.slots, 0, count, edges.rects.data(), edges.irregular);
  }

  // The slot of an inverted rect keeps its old one. If it was unset, it gets an empty one.
  RECTIFY_NOINLINE SlotMask replaceAllButInverted(const Profile& profile, uint32_t count, const EdgeRects& edges) {
    std::array<VkRect2D, kSlotCount> rects{};
    for (uint32_t slot = 0; slot < count; ++slot) {
      if (!hasSlot(edges.inverted, slot)) rects[slot] = edges.rects[slot];
      if (hasSlot(edges.inverted & set, slot)) rects[slot] = items[slot];
    }
    const SlotMask kept = edges.inverted & set;
    return replace(PartialUpdates::Replace, profile.slots, 0, count, rects.data(),
                   (edges.irregular & ~edges.inverted) | (irregular & kept));
  }

  RECTIFY_ALWAYS_INLINE SlotMask assign(const ScissorArray& other) {
    const SlotMask changed = SlotArray::assign(other);
    return changed | markIrregular(other.irregular);
  }

  SlotMask markIrregular(SlotMask slots) {
    const SlotMask changed = (irregular ^ slots) & set;
    irregular = slots & set;
    return changed;
  }

  bool operator==(const ScissorArray& other) const {
    return SlotArray::operator==(other) && ((irregular ^ other.irregular) & set) == 0;
  }
};

// What one context asked for, exactly as it gave it. A RectifyState holds one, and so does each command buffer.
struct SlotState {
  ViewportArray viewports;
  ScissorArray scissors;
  ScissorTest scissorTest = ScissorTest::Auto;
  Dialect dialect{};

  void cutTo(uint32_t slots) {
    viewports.keepOnly(firstSlots(slots));
    scissors.keepOnly(firstSlots(slots));
  }

  // Unsets both arrays, and gives the switch its start value.
  void start(const Dialect& chosen) {
    cutTo(0);
    scissorTest = chosen.scissorTest;
    dialect = chosen;
  }

  // SetRenderTarget, or with `keepsDepths` Direct3D 9Ex's Reset. Gives the slots that changed.
  SlotMask resetToTarget(VkExtent2D size, bool keepsDepths = false) {
    VkViewport viewport = wholeTargetViewport(size);
    if (keepsDepths && viewports.has(0)) {
      viewport.minDepth = viewports.items[0].minDepth;
      viewport.maxDepth = viewports.items[0].maxDepth;
    }
    const VkRect2D scissor{{0, 0}, size};
    return viewports.replace(PartialUpdates::Replace, 1, 0, 1, &viewport) |
           scissors.replace(PartialUpdates::Replace, 1, 0, 1, &scissor);
  }

  bool operator==(const SlotState& other) const {
    return viewports == other.viewports && scissors == other.scissors && scissorTest == other.scissorTest &&
           dialect == other.dialect;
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

// Gives the slots that changed, or all of them for another switch or dialect.
RECTIFY_ALWAYS_INLINE SlotMask copyParts(StateParts parts, const SlotState& from, SlotState& to) {
  SlotMask changed = 0;
  const auto copy = [&](auto& own, const auto& other) {
    if (!(own == other)) changed = kAllSlots;
    own = other;
  };
  if ((parts & kViewportsPart) != 0) changed |= to.viewports.assign(from.viewports);
  if ((parts & kScissorsPart) != 0) changed |= to.scissors.assign(from.scissors);
  if ((parts & kSwitchPart) != 0) copy(to.scissorTest, from.scissorTest);
  if ((parts & kDialectPart) != 0) copy(to.dialect, from.dialect);
  return changed;
}

// The arrays in force for a draw: the application's, or the bound pipeline's static ones (R9).
struct DrawState {
  const ViewportArray& viewports;
  const ScissorArray& scissors;
  ScissorTest scissorTest;
};

inline DrawState drawStateOf(const SlotState& state) { return {state.viewports, state.scissors, state.scissorTest}; }

inline bool scissorTestIsOn(const Profile& profile, ScissorTest test, bool hasScissors) {
  return (test == ScissorTest::Auto ? hasScissors : test == ScissorTest::On) || !profile.hasScissorSwitch;
}

inline bool scissorTestIsOn(const Profile& profile, const DrawState& state) {
  return scissorTestIsOn(profile, state.scissorTest, state.scissors.set != 0);
}

}  // namespace rectify
