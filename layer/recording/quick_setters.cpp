#include "recording/quick_setters.h"

namespace rectify {

template <typename T>
void QuickSetter<T>::setInGeneral(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values) {
  enforcer.set({form, 0, count, values});
}

template <typename T>
void QuickSetter<T>::deriveOne(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values) {
  if (enforcer.fast_.gate<T>().way != FastPaths::kDerivesOne) return findWayOfOne(enforcer, form, count, values);
  if (!isDerivable(enforcer, *values)) [[unlikely]]
    return setInGeneral(enforcer, form, count, values);
  copyWith(*enforcer.stored_.liveValues<T>(), *values, leadingWordsOf<Words>(*values));
  const bool recuts = derive(enforcer, 0, *values);
  if (kIsViewport<T> && recuts) return resendFirstSlot(enforcer);
  if (kIsViewport<T> || recuts) enforcer.slots_.array<T>().driver.resend(enforcer.handle(), {0, 1});
}

template <typename T>
void QuickSetter<T>::resendFirstSlot(Enforcer& enforcer) {
  enforcer.slots_.viewports.driver.resend(enforcer.handle(), {0, 1});
  enforcer.slots_.scissors.driver.resend(enforcer.handle(), {0, 1});
}

template <typename T>
void QuickSetter<T>::findWayOfOne(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values) {
  if (!takes(enforcer, 1)) return setInGeneral(enforcer, form, count, values);
  if (pass(enforcer, 1, {0, 1}, values)) return;
  if (!prepareToDerive(enforcer)) return setInGeneral(enforcer, form, count, values);
  enforcer.fast_.gate<T>().way = FastPaths::kDerivesOne;
  deriveOne(enforcer, form, count, values);
}

// Most calls change every slot or none.
template <typename T>
inline bool QuickSetter<T>::changesBothEnds(Enforcer& enforcer, uint32_t count, const T* values) {
  if (count < 2 || count > kSlotCount) __builtin_unreachable();
  const T* stored = enforcer.stored_.liveValues<T>();
  return !sameBits(stored[0], values[0]) && !sameBits(stored[count - 1], values[count - 1]);
}

template <typename T>
void QuickSetter<T>::setSeveral(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values) {
  if (int64_t{count} != enforcer.fast_.gate<T>().way) return findWayOfSeveral(enforcer, form, count, values);
  if (!changesBothEnds(enforcer, count, values) || !arePlain(enforcer, {values, count})) [[unlikely]]
    return setDifferingSlots(enforcer, form, count, values);
  passDirectly(enforcer.handle(), enforcer, count, values);
}

template <typename T>
void QuickSetter<T>::findWayOfSeveral(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values) {
  if (!takes(enforcer, count)) return setInGeneral(enforcer, form, count, values);
  if (!changesBothEnds(enforcer, count, values)) return setDifferingSlots(enforcer, form, count, values);
  if (!pass(enforcer, count, {0, count}, values)) deriveSeveral(enforcer, form, count, values);
}

template <typename T>
void QuickSetter<T>::setDifferingSlots(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values) {
  const SlotRange range = differingSlots(enforcer.stored_.liveValues<T>(), values, count);
  if (!range.empty() && !pass(enforcer, count, range, values)) deriveSeveral(enforcer, form, count, values);
}

template <typename T>
void QuickSetter<T>::deriveSeveral(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values) {
  T* const stored = enforcer.stored_.liveValues<T>();
  SlotRange range = differingSlots(stored, values, count);
  const auto canDerive = [&](const T& value) { return isDerivable(enforcer, value); };
  if (!std::all_of(values + range.first, values + range.end, canDerive) || !prepareToDerive(enforcer)) {
    return setInGeneral(enforcer, form, count, values);
  }
  for (size_t slot = range.first; slot != range.end; ++slot) {
    copyWith(stored[slot], values[slot], leadingWordsOf<Words>(values[slot]));
  }

  DriverSlots& slots = enforcer.slots_;
  slots.array<T>().stale |= range.mask() & ~slots.inUse();
  range.end = std::min<size_t>(range.end, slots.count());
  SlotRange recut{kSlotCount, 0};
  for (size_t slot = range.first; slot < range.end; ++slot) {
    if (derive(enforcer, slot, values[slot])) recut = {std::min(recut.first, slot), slot + 1};
  }
  if (kIsViewport<T> && range.first < range.end) slots.viewports.driver.resend(enforcer.handle(), range);
  if (recut.end != 0) slots.scissors.driver.resend(enforcer.handle(), recut);
}

template <typename T>
inline bool QuickSetter<T>::pass(Enforcer& enforcer, uint32_t count, SlotRange range, const T* values) {
  DriverSlots& slots = enforcer.slots_;
  FastPaths& fast = enforcer.fast_;
  if ((slots.boxed() & firstSlots(count)) != 0 || (count != 1 && count > slots.count())) return false;
  // Where slot 0 serves others, one call can change them all.
  if (fast.hasCopies && (slots.boxed() & slots.inUse()) != 0) return false;
  if (!arePlain(enforcer, {values + range.first, range.count()})) return false;

  const bool flips = kIsViewport<T> && enforcer.rules().options.flipY;
  if (flips) {
    store(enforcer, range, values, [](Floats fields) { return flipped(fields); });
  } else {
    store(enforcer, range, values, [](Floats fields) { return fields; });
  }

  DriverSlots::Array<T>& own = slots.array<T>();
  const bool changesCopies = fast.hasCopies && range.first == 0;
  if (changesCopies) own.stale = ~slots.inUse();
  if (changesCopies && count != slots.count()) {
    own.driver.repeatSlotZero(enforcer.handle(), count, slots.count());
    return true;
  }
  if (!flips && own.driver.dynamicCount() == 0 && changesCopies == fast.hasCopies) {
    fast.gate<T>().way = static_cast<int8_t>(count);
  }
  own.driver.resend(enforcer.handle(), range);
  return true;
}

template <typename T>
inline bool QuickSetter<T>::prepareToDerive(Enforcer& enforcer) {
  const uint32_t ownSlots = enforcer.fast_.gate<T>().derivableSlots;
  if (enforcer.slots_.count() > ownSlots) return false;
  // Slot 0 may serve the others.
  enforcer.slots_.array<T>().stale |= ~firstSlots(ownSlots);
  // A slot may now get a box.
  if constexpr (kIsViewport<T>) enforcer.fast_.forgetWays();
  return true;
}

template <typename T>
inline bool QuickSetter<T>::isDerivable(const Enforcer& enforcer, const T& value) {
  if constexpr (kIsViewport<T>) {
    return enforcer.rules().plainViewports.isModerate(value);
  } else {
    return true;
  }
}

template <typename T>
inline bool QuickSetter<T>::derive(Enforcer& enforcer, size_t slot, const T& value) {
  ShortBox clip = enforcer.slots_.clipOf(slot);
  if constexpr (kIsViewport<T>) clip = place(enforcer, slot, value);
  const Words cut = cutScissor(scissorOf(enforcer, slot), clip);
  VkRect2D& held = enforcer.slots_.scissors.driver.knownSlots()[slot];
  if (allHold(cut == leadingWordsOf<Words>(held))) return false;
  copyWith(held, held, cut);
  return true;
}

template <typename T>
inline ShortBox QuickSetter<T>::place(Enforcer& enforcer, size_t slot, const VkViewport& viewport) {
  DriverSlots& slots = enforcer.slots_;
  const Rules& rules = enforcer.rules();
  const Floats fields = fieldsInForce(rules.profile, viewport);
  copyWith(slots.viewports.driver.knownSlots()[slot], viewport, moved(rules.options, fields));
  const ShortBox area(enforcer.fast_.area);
  if (!slots.demand().spills && clipsToBox(rules, fields)) [[unlikely]] {
    // The direct way may serve again.
    enforcer.fast_.forgetWays();
    slots.setClip(slot, area, false);
    return area;
  }
  const ShortBox clip = intersect(area, ShortBox(boxEdgesOf(rules.profile.box, fields)));
  slots.setClip(slot, clip, true);
  return clip;
}

template <typename T>
inline ShortBox QuickSetter<T>::scissorOf(Enforcer& enforcer, size_t slot) {
  if (kIsViewport<T> && slot >= enforcer.fast_.scissors.length) [[unlikely]] {
    if (slot == 0) return ShortBox(enforcer.fast_.firstScissor);
    return ShortBox(scissorOfSlot(enforcer.rules().profile, enforcer.drawState(), static_cast<uint32_t>(slot)));
  }
  return ShortBox(enforcer.stored_.liveValues<VkRect2D>()[slot]);
}

template class QuickSetter<VkViewport>;
template class QuickSetter<VkRect2D>;

}  // namespace rectify
