#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

// GCC's and Clang's portable vectors, which become SSE2 or NEON. A rect, or a viewport without its depths, fills one.
#include "support/compiler.h"

namespace rectify {

using Floats [[gnu::vector_size(16)]] = float;
using Integers [[gnu::vector_size(16)]] = int32_t;
// Unsigned, so that sums may wrap.
using Words [[gnu::vector_size(16)]] = uint32_t;
using Shorts [[gnu::vector_size(16)]] = int16_t;
using Halves [[gnu::vector_size(16)]] = uint64_t;

template <typename Vector, typename T>
RECTIFY_ALWAYS_INLINE Vector leadingWordsOf(const T& value) {
  static_assert(sizeof(T) >= sizeof(Vector));
  Vector words;
  std::memcpy(&words, &value, sizeof words);
  return words;
}

// From (x, y, width, height), gives (0, 0, x, y).
inline Words originUnderSize(Words rect) { return __builtin_shufflevector(Words{}, rect, 0, 1, 4, 5); }

inline bool anyIsNegative(Words words) {
#ifdef __SSE2__
  return __builtin_ia32_movmskps(std::bit_cast<Floats>(words)) != 0;
#else
  const auto signs = std::bit_cast<Halves>(words >> 31U);
  return (signs[0] | signs[1]) != 0;
#endif
}

// In the first four lanes, each held to 16 bits.
inline Shorts saturated(Integers values) {
#ifdef __SSE2__
  return __builtin_ia32_packssdw128(values, values);
#else
  const Integers raised = values > INT16_MIN ? values : Integers{} + INT16_MIN;
  const auto held = std::bit_cast<Shorts>(raised < INT16_MAX ? raised : Integers{} + INT16_MAX);
  return __builtin_shufflevector(held, held, 0, 2, 4, 6, 0, 2, 4, 6);
#endif
}

// GCC finds the instructions for these three only by their names.
inline Shorts greatest(Shorts a, Shorts b) {
#if defined(__SSE2__) && !defined(__clang__)
  return __builtin_ia32_pmaxsw128(a, b);
#else
  return a > b ? a : b;
#endif
}

inline Floats greatest(Floats a, Floats b) {
#if defined(__SSE2__) && !defined(__clang__)
  return __builtin_ia32_maxps(a, b);
#else
  return a > b ? a : b;
#endif
}

inline Floats least(Floats a, Floats b) {
#if defined(__SSE2__) && !defined(__clang__)
  return __builtin_ia32_minps(a, b);
#else
  return a < b ? a : b;
#endif
}

// Of the first four lanes.
inline Integers widened(Shorts lanes) {
  return std::bit_cast<Integers>(__builtin_shufflevector(lanes, lanes, 0, 8, 1, 9, 2, 10, 3, 11)) >> 16;
}

// A comparison gives all ones where it holds.
template <typename Comparison>
bool allHold(Comparison results) {
#ifdef __SSE2__
  return __builtin_ia32_movmskps(std::bit_cast<Floats>(results)) == 0xF;
#else
  return !anyIsNegative(~std::bit_cast<Words>(results));
#endif
}

}  // namespace rectify
