#pragma once

#include "recording/enforcer.h"

// The calls that an Enforcer can deal with short of its general path: a setter that repeats the state, one whose values
// the rules would at most flip, and a bind that asks nothing new of the arrays. They are inline, for the hooks.
namespace rectify {

RECTIFY_ALWAYS_INLINE bool Enforcer::skipsBindOf(const PipelineFacts* facts) const {
  return facts == binding_.facts() && shortcuts_.skipsBinds && checkShortcut();
}

RECTIFY_ALWAYS_INLINE bool Enforcer::bindCompatible(const PipelineFacts* facts) {
  if (!shortcuts_.skipsBinds || !facts->isCompatibleWith(*binding_.facts())) return false;
  const uint32_t count = slotsOf(*facts);
  if ((slots_.stale() & firstSlots(count)) != 0) return false;
  slots_.use(count);
  binding_.bindPipeline(facts);
  return checkShortcut();
}

template <typename T>
RECTIFY_ALWAYS_INLINE bool Enforcer::setByShortcut(uint32_t count, const T* values) {
  const Shortcuts::Lengths& longest = kIsViewport<T> ? shortcuts_.viewports : shortcuts_.scissors;
  const SlotArray<T>& stored = stored_.liveArray<T>();
  // Only values may change, so the call must name just the slots that are set.
  if (count != 1 && count - 1 >= longest.toRepeat) return false;
  if (stored.set != (SlotMask{1} << count) - 1 || scissorCountMismatches(rules().profile, drawStateOf(stored_.live())))
    return false;

  SlotRange changed{0, count};
  while (sameBits(stored.items[changed.first], values[changed.first])) {
    if (++changed.first == count) return count <= longest.toRepeat && checkShortcut();
  }
  while (count != 1 && RECTIFY_UNLIKELY(sameBits(stored.items[changed.end - 1], values[changed.end - 1])))
    --changed.end;
  if (count > longest.toPassOn || (count != 1 && count > slots_.count()) ||
      !areUnchangedByRules(count, changed, values))
    return false;
  passOn(count, changed, values);
  return checkShortcut();
}

// Whether such a call decides a slot whose scissor is cut to its viewport's box.
RECTIFY_ALWAYS_INLINE bool Enforcer::decidesCutSlot(uint32_t count) const {
  const SlotMask decided = shortcuts_.decidedBySlotZero | ((SlotMask{1} << count) - 2);
  return RECTIFY_UNLIKELY((slots_.cutToViewport() & decided) != 0) &&
         (slots_.cutToViewport() & decided & slots_.inUse()) != 0;
}

RECTIFY_ALWAYS_INLINE bool Enforcer::areUnchangedByRules(uint32_t count, SlotRange range,
                                                         const VkViewport* viewports) const {
  if (decidesCutSlot(count)) return false;
  const VkViewport* const end = viewports + range.end;
  for (const VkViewport* viewport = viewports + range.first;
       RECTIFY_LIKELY(rules().unchangedViewports.include(*viewport));) {
    if (++viewport == end) return true;
  }
  return false;
}

RECTIFY_ALWAYS_INLINE bool Enforcer::areUnchangedByRules(uint32_t count, SlotRange range,
                                                         const VkRect2D* scissors) const {
  if (decidesCutSlot(count)) {
    const RectVector edges = RectVector::ofIntegers(scissors).edges();
    if (slots_.count() != 1 || !(intersect(edges, slots_.clipOfSlotZero()) == edges)) return false;
  }
  return shortcuts_.unchangedScissors.include(scissors + range.first, scissors + range.end);
}

template <typename T>
RECTIFY_ALWAYS_INLINE void Enforcer::passOn(uint32_t count, SlotRange range, const T* values) {
  DriverSlots::Array<T>& own = slots_.array<T>();
  T* const stored = stored_.liveArray<T>().items.data();
  T* const held = own.driver.heldValues();
  const auto storeAll = [&](bool flips) {
    size_t slot = range.first;
    do {
      const RectVector rect = RectVector::ofFloats(&values[slot]);
      std::memcpy(&stored[slot], &values[slot], sizeof(T));
      std::memcpy(&held[slot], &stored[slot], sizeof(T));
      if (flips) rect.upsideDown().storeAsFloats(&held[slot]);
    } while (++slot != range.end);
  };
  kIsViewport<T>&& rules().dialect.flipY ? storeAll(true) : storeAll(false);
  if (RECTIFY_UNLIKELY(shortcuts_.decidedBySlotZero != 1) && range.first == 0) {
    own.stale = ~slots_.inUse();
    if (count != slots_.count()) return own.driver.sendWithSlotZeroIn(handle_, {count, slots_.count()});
  }
  own.driver.send(handle_, range);
}

}  // namespace rectify
