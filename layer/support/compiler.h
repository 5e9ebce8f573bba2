#pragma once

// All that Rectify asks of a compiler beyond standard C++. With RECTIFY_PORTABLE, or a compiler other than GCC and
// Clang, the hints are left out and the rules use no vector instructions.

#include <cstdint>

#if defined(__GNUC__) && !defined(RECTIFY_PORTABLE)
#define RECTIFY_HAS_BUILTINS
#define RECTIFY_ALWAYS_INLINE [[gnu::always_inline]] inline
#define RECTIFY_FLATTEN [[gnu::flatten]]
#define RECTIFY_COLD [[gnu::cold]]
#define RECTIFY_LIKELY(condition) (__builtin_expect(static_cast<bool>(condition), true) != 0)
#define RECTIFY_UNLIKELY(condition) (__builtin_expect(static_cast<bool>(condition), false) != 0)
#else
#define RECTIFY_ALWAYS_INLINE inline
#define RECTIFY_FLATTEN
#define RECTIFY_COLD
#define RECTIFY_LIKELY(condition) static_cast<bool>(condition)
#define RECTIFY_UNLIKELY(condition) static_cast<bool>(condition)
#endif

// The layer cannot do without these, and so needs GCC or Clang. The rules can.
#ifdef __GNUC__
#define RECTIFY_NOINLINE [[gnu::noinline]]
#define RECTIFY_EXPORT [[gnu::visibility("default")]]
#define RECTIFY_WEAK_AND_HIDDEN [[gnu::weak, gnu::visibility("hidden")]]
#define RECTIFY_NAKED [[gnu::naked]]
#define RECTIFY_NOT_SANITIZED __attribute__((no_sanitize("address", "thread")))
#define RECTIFY_FRAME_ADDRESS() __builtin_frame_address(0)
// Unlike std::memcpy, it is no call even without optimisation.
#define RECTIFY_INLINE_MEMCPY __builtin_memcpy
#else
#define RECTIFY_NOINLINE
#endif

namespace rectify {

// The positions of the lowest and the highest bit of a word that is not 0.
inline uint32_t lowestBit(uint32_t word) {
#ifdef RECTIFY_HAS_BUILTINS
  return static_cast<uint32_t>(__builtin_ctz(word));
#else
  return (word & 1U) != 0 ? 0 : 1 + lowestBit(word >> 1U);
#endif
}

inline uint32_t highestBit(uint32_t word) {
#ifdef RECTIFY_HAS_BUILTINS
  return static_cast<uint32_t>(31 - __builtin_clz(word));
#else
  return word == 1 ? 0 : 1 + highestBit(word >> 1U);
#endif
}

}  // namespace rectify
