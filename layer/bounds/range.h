#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

// Arithmetic on sets of 32-bit integers. Each result holds every value that the operation can give.
namespace rectify::bounds {

// The values from `low` to `high`, with the bits read as signed. By default, all.
struct Range {
  int32_t low = INT32_MIN;
  int32_t high = INT32_MAX;

  static Range exactly(uint32_t bits) { return {static_cast<int32_t>(bits), static_cast<int32_t>(bits)}; }
  // All values if an end does not fit, since the result has then wrapped.
  static Range between(int64_t least, int64_t most);

  bool isEmpty() const { return low > high; }
  bool isExact() const { return low == high; }
  // Signed and unsigned instructions agree on such values.
  bool isNatural() const { return low >= 0; }
  bool operator==(const Range&) const = default;
};

Range unite(Range a, Range b);
inline Range intersect(Range a, Range b) { return {std::max(a.low, b.low), std::min(a.high, b.high)}; }

// Like unite(), for a value that comes round a loop. It can grow only a few times: step by step among the values that
// can name a slot, and then at once to the end of the integers.
Range widen(Range before, Range next);

// The bits of a float that is only moved. Any move may flush a denormal to 0, or change a NaN.
Range keptInFloat(Range bits);

// What 16 bits hold, whether they are extended with their sign or with zeros.
inline constexpr Range kHalfPrecision{0, INT16_MAX};

// Of a core instruction, and of one of GLSL.std.450. All values for one that is not known here.
Range resultOf(uint32_t op, Range a, Range b, Range c);
Range resultOfGlsl(uint32_t instruction, Range a, Range b, Range c);

// An integer comparison, as the orders of its operands for which it holds.
class Comparison {
 public:
  static std::optional<Comparison> of(uint32_t op);

  Comparison negated() const { return {!less_, !equal_, !greater_, isSigned_}; }
  Comparison mirrored() const { return {greater_, equal_, less_, isSigned_}; }
  // The part of the left operand for which it can hold. It may be empty.
  Range limit(Range left, Range right) const;

 private:
  Comparison(bool less, bool equal, bool greater, bool isSigned)
      : less_(less), equal_(equal), greater_(greater), isSigned_(isSigned) {}

  bool less_;
  bool equal_;
  bool greater_;
  bool isSigned_;
};

}  // namespace rectify::bounds
