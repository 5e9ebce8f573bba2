#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

// GCC's and Clang's portable vectors, which become SSE2 or NEON. A rect, or a viewport without its depths, fills one.
namespace rectify {

using Floats [[gnu::vector_size(16)]] = float;
using Integers [[gnu::vector_size(16)]] = int32_t;
// Unsigned, so that sums may wrap.
using Words [[gnu::vector_size(16)]] = uint32_t;

template <typename Vector, typename T>
[[gnu::always_inline]] inline Vector leadingWordsOf(const T& value) {
  static_assert(sizeof(T) >= sizeof(Vector));
  Vector vector;
  std::memcpy(&vector, &value, sizeof vector);
  return vector;
}

// From (x, y, width, height), gives (0, 0, x, y).
inline Words originUnderSize(Words rect) { return __builtin_shufflevector(Words{}, rect, 0, 1, 4, 5); }

inline bool anyBitIsSet(Words words) {
  const auto halves = std::bit_cast<std::array<uint64_t, 2>>(words);
  return (halves[0] | halves[1]) != 0;
}

inline bool anyIsNegative(Words words) {
#ifdef __SSE2__
  return __builtin_ia32_movmskps(std::bit_cast<Floats>(words)) != 0;
#else
  return anyBitIsSet(words >> 31U);
#endif
}

// A comparison gives all ones where it holds.
template <typename Comparison>
bool allHold(Comparison results) {
  return !anyIsNegative(~std::bit_cast<Words>(results));
}

}  // namespace rectify
