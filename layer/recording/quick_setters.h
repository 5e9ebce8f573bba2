#pragma once

#include "recording/enforcer.h"
#include "support/compiler.h"

namespace rectify {

// The fast paths of an Enforcer's setters, for a call from slot 0 with 1 to 16 values that names just the slots that
// are set. Only values change then, and each way takes the calls that the one before it cannot:
//
//   direct    plain values, which go to the driver in the program's own array
//   passed    plain values that need a flip, a count, or copies of slot 0
//   derived   moderate viewports, and any scissors: each slot's box is cut in vectors
//
// A gate remembers the way of its last call, so that the next asks only about its values. The steps are separate
// functions with the same arguments, so that each ends in a jump to the next and none needs a stack frame.
template <typename T>
class QuickSetter {
 public:
  RECTIFY_ALWAYS_INLINE static void setOne(VkCommandBuffer handle, Enforcer& enforcer, SetterForm form,
                                           const T* value) {
    if (sameBits(*enforcer.stored_.liveValues<T>(), *value) && takes(enforcer, 1)) return;
    if (enforcer.fast_.gate<T>().way != 1) [[unlikely]]
      return deriveOne(enforcer, form, 1, value);
    if (!arePlain(enforcer, {value, 1})) [[unlikely]]
      return findWayOfOne(enforcer, form, 1, value);
    passDirectly(handle, enforcer, 1, value);
  }

  RECTIFY_NOINLINE RECTIFY_FLATTEN static void setSeveral(Enforcer& enforcer, SetterForm form, uint32_t count,
                                                          const T* values);

  static bool takes(Enforcer& enforcer, uint32_t count) { return count == enforcer.fast_.gate<T>().length; }

 private:
  RECTIFY_ALWAYS_INLINE static bool arePlain(const Enforcer& enforcer, std::span<const T> values) {
    if constexpr (kIsViewport<T>) {
      return enforcer.rules().plainViewports.include(values);
    } else {
      return enforcer.fast_.plainScissors.include(values);
    }
  }

  template <typename Convert>
  RECTIFY_ALWAYS_INLINE static void store(Enforcer& enforcer, SlotRange range, const T* values, Convert convert) {
    if (range.empty()) __builtin_unreachable();
    T* const stored = enforcer.stored_.liveValues<T>();
    T* const held = enforcer.slots_.array<T>().driver.knownSlots();
#pragma GCC unroll 2
    for (size_t slot = range.first; slot != range.end; ++slot) {
      const T value = values[slot];
      const auto fields = leadingWordsOf<Floats>(values[slot]);
      copyWith(stored[slot], value, fields);
      copyWith(held[slot], value, convert(fields));
    }
  }

  RECTIFY_ALWAYS_INLINE static void passDirectly(VkCommandBuffer handle, Enforcer& enforcer, uint32_t count,
                                                 const T* values) {
    store(enforcer, {0, count}, values, [](Floats fields) { return fields; });
    enforcer.slots_.array<T>().driver.passOn(handle, count, values);
  }

  RECTIFY_NOINLINE RECTIFY_FLATTEN static void deriveOne(Enforcer& enforcer, SetterForm form, uint32_t count,
                                                         const T* values);
  RECTIFY_NOINLINE RECTIFY_FLATTEN static void findWayOfOne(Enforcer& enforcer, SetterForm form, uint32_t count,
                                                            const T* values);
  RECTIFY_NOINLINE RECTIFY_FLATTEN static void findWayOfSeveral(Enforcer& enforcer, SetterForm form, uint32_t count,
                                                                const T* values);
  RECTIFY_NOINLINE RECTIFY_FLATTEN static void setDifferingSlots(Enforcer& enforcer, SetterForm form, uint32_t count,
                                                                 const T* values);
  RECTIFY_NOINLINE RECTIFY_FLATTEN static void deriveSeveral(Enforcer& enforcer, SetterForm form, uint32_t count,
                                                             const T* values);
  RECTIFY_NOINLINE static void setInGeneral(Enforcer& enforcer, SetterForm form, uint32_t count, const T* values);
  RECTIFY_NOINLINE static void resendFirstSlot(Enforcer& enforcer);

  static bool changesBothEnds(Enforcer& enforcer, uint32_t count, const T* values);
  static bool pass(Enforcer& enforcer, uint32_t count, SlotRange range, const T* values);
  static bool prepareToDerive(Enforcer& enforcer);
  static bool isDerivable(const Enforcer& enforcer, const T& value);
  // Returns whether the driver's scissor changes.
  static bool derive(Enforcer& enforcer, size_t slot, const T& value);
  static ShortBox place(Enforcer& enforcer, size_t slot, const VkViewport& viewport);
  static ShortBox scissorOf(Enforcer& enforcer, size_t slot);
};

}  // namespace rectify
