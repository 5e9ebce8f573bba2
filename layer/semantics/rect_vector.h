#pragma once

#include <array>
#include <cmath>
#include <cstring>

#include "support/compiler.h"

#if !defined(RECTIFY_PORTABLE) && (defined(__SSE2__) || defined(_M_X64) || (defined(_M_IX86_FP) && _M_IX86_FP == 2))
#define RECTIFY_HAS_SSE2
#include <emmintrin.h>
#elif !defined(RECTIFY_PORTABLE) && (defined(__aarch64__) || defined(_M_ARM64))
#define RECTIFY_HAS_NEON
#include <arm_neon.h>
#endif

namespace rectify {

// Four floats in each of three forms. Truncating a value that no int32_t can hold gives an unspecified number.
namespace lanes {

#if defined(RECTIFY_HAS_SSE2)
using Floats = __m128;
using Flags = __m128;
inline Floats load(const void* floats) {
  return _mm_castsi128_ps(_mm_loadu_si128(static_cast<const __m128i*>(floats)));
}
inline void store(void* floats, Floats a) { _mm_storeu_si128(static_cast<__m128i*>(floats), _mm_castps_si128(a)); }
inline Floats loadIntegers(const void* integers) { return _mm_cvtepi32_ps(_mm_castps_si128(load(integers))); }
inline void storeIntegers(void* integers, Floats a) { store(integers, _mm_castsi128_ps(_mm_cvttps_epi32(a))); }
inline Floats make(float a, float b, float c, float d) { return _mm_setr_ps(a, b, c, d); }
inline Floats add(Floats a, Floats b) { return _mm_add_ps(a, b); }
inline Floats subtract(Floats a, Floats b) { return _mm_sub_ps(a, b); }
inline Floats multiply(Floats a, Floats b) { return _mm_mul_ps(a, b); }
inline Floats least(Floats a, Floats b) { return _mm_min_ps(a, b); }
inline Floats greatest(Floats a, Floats b) { return _mm_max_ps(a, b); }
inline Floats truncate(Floats a) { return _mm_cvtepi32_ps(_mm_cvttps_epi32(a)); }
inline Floats floor(Floats a) { return add(truncate(a), _mm_and_ps(_mm_cmplt_ps(a, truncate(a)), _mm_set1_ps(-1))); }
inline Floats clearSigns(Floats a, Floats negativeZeros) { return _mm_andnot_ps(negativeZeros, a); }
template <int I, int J, int K, int L>
Floats pick(Floats a, Floats b) {
  return _mm_shuffle_ps(a, b, _MM_SHUFFLE(L, K, J, I));
}
inline Flags equal(Floats a, Floats b) { return _mm_cmpeq_ps(a, b); }
inline Flags below(Floats a, Floats b) { return _mm_cmplt_ps(a, b); }
inline Flags atMost(Floats a, Floats b) { return _mm_cmple_ps(a, b); }
inline bool all(Flags a) { return _mm_movemask_ps(a) == 0xF; }
inline bool all(Flags a, Flags b) { return all(_mm_and_ps(a, b)); }
#elif defined(RECTIFY_HAS_NEON)
using Floats = float32x4_t;
using Flags = uint32x4_t;
inline Floats load(const void* floats) { return vreinterpretq_f32_u8(vld1q_u8(static_cast<const uint8_t*>(floats))); }
inline void store(void* floats, Floats a) { vst1q_u8(static_cast<uint8_t*>(floats), vreinterpretq_u8_f32(a)); }
inline Floats loadIntegers(const void* integers) { return vcvtq_f32_s32(vreinterpretq_s32_f32(load(integers))); }
inline void storeIntegers(void* integers, Floats a) { store(integers, vreinterpretq_f32_s32(vcvtq_s32_f32(a))); }
inline Floats make(float a, float b, float c, float d) { return load(std::array<float, 4>{a, b, c, d}.data()); }
inline Floats add(Floats a, Floats b) { return vaddq_f32(a, b); }
inline Floats subtract(Floats a, Floats b) { return vsubq_f32(a, b); }
inline Floats multiply(Floats a, Floats b) { return vmulq_f32(a, b); }
inline Floats least(Floats a, Floats b) { return vminq_f32(a, b); }
inline Floats greatest(Floats a, Floats b) { return vmaxq_f32(a, b); }
inline Floats truncate(Floats a) { return vcvtq_f32_s32(vcvtq_s32_f32(a)); }
inline Floats floor(Floats a) { return vrndmq_f32(a); }
inline Floats clearSigns(Floats a, Floats negativeZeros) {
  return vbslq_f32(vreinterpretq_u32_f32(negativeZeros), vdupq_n_f32(0), a);
}
template <int I, int J, int K, int L>
Floats pick(Floats a, Floats b) {
  return make(vgetq_lane_f32(a, I), vgetq_lane_f32(a, J), vgetq_lane_f32(b, K), vgetq_lane_f32(b, L));
}
inline Flags equal(Floats a, Floats b) { return vceqq_f32(a, b); }
inline Flags below(Floats a, Floats b) { return vcltq_f32(a, b); }
inline Flags atMost(Floats a, Floats b) { return vcleq_f32(a, b); }
inline bool all(Flags a) { return vminvq_u32(a) != 0; }
inline bool all(Flags a, Flags b) { return all(vandq_u32(a, b)); }
#else
using Floats = std::array<float, 4>;
using Flags = bool;
template <typename Result = float, typename T, typename Operation>
std::array<Result, 4> each(const T& a, const T& b, Operation f) {
  return {f(a[0], b[0]), f(a[1], b[1]), f(a[2], b[2]), f(a[3], b[3])};
}
inline int32_t wholePart(float x, float /*unused*/ = 0) { return std::fabs(x) < 0x1p31F ? static_cast<int32_t>(x) : 0; }
template <typename T = float>
std::array<T, 4> load(const void* items) {
  std::array<T, 4> a{};
  std::memcpy(&a, items, sizeof a);
  return a;
}
template <typename T>
void store(void* items, const std::array<T, 4>& a) {
  std::memcpy(items, &a, sizeof a);
}
inline Floats loadIntegers(const void* integers) {
  return each(load<int32_t>(integers), {}, [](int32_t x, int32_t) { return static_cast<float>(x); });
}
inline void storeIntegers(void* integers, Floats a) { store(integers, each<int32_t>(a, a, wholePart)); }
inline Floats make(float a, float b, float c, float d) { return {a, b, c, d}; }
// The x87 unit would keep the extra bits of a sum, which can move the edge of a viewport's box.
inline Floats add(Floats a, Floats b) {
  return each(a, b, [](float x, float y) -> float {
    const volatile float sum = x + y;
    return sum;
  });
}
inline Floats subtract(Floats a, Floats b) {
  return each(a, b, [](float x, float y) { return x - y; });
}
inline Floats multiply(Floats a, Floats b) {
  return each(a, b, [](float x, float y) { return x * y; });
}
inline Floats least(Floats a, Floats b) {
  return each(a, b, [](float x, float y) { return x < y ? x : y; });
}
inline Floats greatest(Floats a, Floats b) {
  return each(a, b, [](float x, float y) { return x > y ? x : y; });
}
inline Floats truncate(Floats a) {
  return each(a, a, [](float x, float) { return static_cast<float>(wholePart(x)); });
}
inline Floats floor(Floats a) {
  return each(a, truncate(a), [](float x, float whole) { return x < whole ? whole - 1 : whole; });
}
inline Floats clearSigns(Floats a, Floats negativeZeros) {
  return each(a, negativeZeros, [](float x, float zero) { return std::signbit(zero) ? std::fabs(x) : x; });
}
template <size_t I, size_t J, size_t K, size_t L>
Floats pick(Floats a, Floats b) {
  return {a[I], a[J], b[K], b[L]};
}
inline Flags equal(Floats a, Floats b) { return a[0] == b[0] && a[1] == b[1] && a[2] == b[2] && a[3] == b[3]; }
inline Flags below(Floats a, Floats b) { return a[0] < b[0] && a[1] < b[1] && a[2] < b[2] && a[3] < b[3]; }
inline Flags atMost(Floats a, Floats b) { return a[0] <= b[0] && a[1] <= b[1] && a[2] <= b[2] && a[3] <= b[3]; }
inline bool all(Flags a, Flags b = true) { return a && b; }
#endif

}  // namespace lanes

// A rect in one register: its x, y, width and height, or its left, top, right and bottom edges. No comparison holds
// for a NaN.
class RectVector {
 public:
  RectVector(float x, float y, float width, float height) : values_(lanes::make(x, y, width, height)) {}
  RectVector() : RectVector(0, 0, 0, 0) {}
  explicit RectVector(float each) : RectVector(each, each, each, each) {}

  // These read or write the first four members of a structure.
  static RectVector ofFloats(const void* first) { return RectVector(lanes::load(first)); }
  static RectVector ofIntegers(const void* first) { return RectVector(lanes::loadIntegers(first)); }
  void storeAsFloats(void* first) const { lanes::store(first, values_); }
  void storeAsIntegers(void* first) const { lanes::storeIntegers(first, values_); }

  RectVector operator+(RectVector other) const { return RectVector(lanes::add(values_, other.values_)); }
  RectVector operator*(RectVector other) const { return RectVector(lanes::multiply(values_, other.values_)); }
  RectVector truncated() const { return RectVector(lanes::truncate(values_)); }
  RectVector floored() const { return RectVector(lanes::floor(values_)); }
  friend RectVector least(RectVector a, RectVector b) { return RectVector(lanes::least(a.values_, b.values_)); }
  friend RectVector greatest(RectVector a, RectVector b) { return RectVector(lanes::greatest(a.values_, b.values_)); }
  RectVector clamped(RectVector low, RectVector high) const { return least(greatest(*this, low), high); }
  // The magnitude of each member for which `which` has -0, and the member as it is for +0.
  RectVector magnitudes(RectVector which = RectVector(-0.0F)) const {
    return RectVector(lanes::clearSigns(values_, which.values_));
  }

  // For an origin and a size.
  RectVector edges() const { return RectVector(lanes::add(values_, originUnderSize())); }
  RectVector upsideDown() const { return *this + pick<3, 3, 3, 3>(values_, values_) * RectVector(0, 1, 0, -2); }

  // Than the width and the height with which `size` begins.
  bool isNoLargerThan(RectVector size) const {
    return lanes::all(lanes::atMost(values_, lanes::pick<0, 1, 0, 1>(values_, size.values_)));
  }
  bool hasArea() const { return lanes::all(lanes::below(lanes::make(-INFINITY, -INFINITY, 0, 0), values_)); }

  // For edges.
  RectVector originAndSize() const { return RectVector(lanes::subtract(values_, originUnderSize())); }
  friend RectVector intersect(RectVector a, RectVector b) {
    return pick<0, 1, 2, 3>(lanes::greatest(a.values_, b.values_), lanes::least(a.values_, b.values_));
  }
  RectVector inOrder() const {
    const lanes::Floats opposite = lanes::pick<2, 3, 0, 1>(values_, values_);
    return pick<0, 1, 2, 3>(lanes::least(values_, opposite), lanes::greatest(values_, opposite));
  }
  RectVector roundedOutwards() const {
    const RectVector mirror(1, 1, -1, -1);
    return (*this * mirror).floored() * mirror;
  }

  bool operator==(RectVector other) const { return lanes::all(lanes::equal(values_, other.values_)); }
  bool isAtLeast(RectVector low) const { return lanes::all(lanes::atMost(low.values_, values_)); }
  bool isWithin(RectVector low, RectVector high) const { return areInOrder(low, *this, *this, high); }
  // Whether a <= b and c <= d.
  static bool areInOrder(RectVector a, RectVector b, RectVector c, RectVector d) {
    return lanes::all(lanes::atMost(a.values_, b.values_), lanes::atMost(c.values_, d.values_));
  }

 private:
  explicit RectVector(lanes::Floats values) : values_(values) {}

  lanes::Floats originUnderSize() const { return lanes::pick<0, 1, 0, 1>(lanes::make(0, 0, 0, 0), values_); }

  // Members I and J of the first, and K and L of the second.
  template <int I, int J, int K, int L>
  static RectVector pick(lanes::Floats a, lanes::Floats b) {
    return RectVector(lanes::pick<I, J, K, L>(a, b));
  }

  lanes::Floats values_;
};

}  // namespace rectify
