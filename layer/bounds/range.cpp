#include "bounds/range.h"

#include <spirv/unified1/GLSL.std.450.h>

#include <bit>
#include <spirv/unified1/spirv.hpp>

#include "semantics/profile.h"

namespace rectify::bounds {
namespace {

constexpr Range kNothing{1, 0};

Range product(Range a, Range b) {
  const auto [least, most] =
      std::minmax({int64_t{a.low} * b.low, int64_t{a.low} * b.high, int64_t{a.high} * b.low, int64_t{a.high} * b.high});
  return Range::between(least, most);
}

Range quotient(Range a, Range b, bool isSigned) {
  if (b.low <= 0) return {};
  if (a.isNatural()) return {a.low / b.high, a.high / b.low};
  return isSigned ? Range{} : Range::between(0, int64_t{UINT32_MAX} / b.low);
}

Range remainder(Range a, Range b, bool isSigned) {
  if (b.low <= 0) return {};
  if (a.isNatural()) return a.high < b.low ? a : Range{0, std::min(a.high, b.high - 1)};
  // Vulkan leaves the signed remainder of a negative number undefined. With the negative values, it keeps the guard.
  return {isSigned ? INT32_MIN : 0, b.high - 1};
}

// Of two unsigned numbers, neither the lesser nor the common bits are more than either.
Range atMostEither(Range a, Range b) {
  if (!a.isNatural() && !b.isNatural()) return {};
  return {0, std::min(a.isNatural() ? a.high : INT32_MAX, b.isNatural() ? b.high : INT32_MAX)};
}

Range bitwise(uint32_t op, Range a, Range b) {
  if (a.isExact() && b.isExact()) {
    const auto x = static_cast<uint32_t>(a.low);
    const auto y = static_cast<uint32_t>(b.low);
    if (op == spv::OpBitwiseAnd) return Range::exactly(x & y);
    return Range::exactly(op == spv::OpBitwiseOr ? x | y : x ^ y);
  }
  if (op == spv::OpBitwiseAnd) return atMostEither(a, b);
  if (!a.isNatural() || !b.isNatural()) return {};
  const int64_t allBits = (int64_t{1} << std::bit_width(static_cast<uint32_t>(a.high | b.high))) - 1;
  return Range::between(0, std::min(allBits, int64_t{a.high} + b.high));
}

Range shifted(uint32_t op, Range a, Range shift) {
  if (!shift.isNatural() || shift.high > 31) return {};
  if (op == spv::OpShiftLeftLogical) {
    return a.isNatural() ? Range::between(int64_t{a.low} << shift.low, int64_t{a.high} << shift.high) : Range{};
  }
  if (op == spv::OpShiftRightLogical && !a.isNatural()) return Range::between(0, int64_t{UINT32_MAX} >> shift.low);
  return {std::min(a.low >> shift.low, a.low >> shift.high), std::max(a.high >> shift.low, a.high >> shift.high)};
}

Range unsignedField(Range offset, Range count) {
  if (!offset.isNatural() || !count.isNatural() || int64_t{offset.high} + count.high > 32) return {};
  return Range::between(0, (int64_t{1} << count.high) - 1);
}

Range lesser(Range a, Range b, bool isSigned) {
  if (!isSigned && !(a.isNatural() && b.isNatural())) return atMostEither(a, b);
  return {std::min(a.low, b.low), std::min(a.high, b.high)};
}

Range greater(Range a, Range b, bool isSigned) {
  if (!isSigned && !(a.isNatural() && b.isNatural())) return {};
  return {std::max(a.low, b.low), std::max(a.high, b.high)};
}

Range clamped(Range value, Range least, Range most, bool isSigned) {
  // Limits that are out of order give an undefined result.
  if (least.high > most.low || (!isSigned && !least.isNatural())) return {};
  return greater(lesser(value, most, isSigned), least, isSigned);
}

Range magnitude(Range a) { return a.isNatural() ? a : Range::between(0, std::max(-int64_t{a.low}, int64_t{a.high})); }

}  // namespace

Range Range::between(int64_t least, int64_t most) {
  if (least < INT32_MIN || most > INT32_MAX) return {};
  return {static_cast<int32_t>(least), static_cast<int32_t>(most)};
}

Range unite(Range a, Range b) {
  if (a.isEmpty()) return b;
  return b.isEmpty() ? a : Range{std::min(a.low, b.low), std::max(a.high, b.high)};
}

Range widen(Range before, Range next) {
  constexpr auto kPastSlots = static_cast<int32_t>(kSlotCount);
  if (next.low < before.low) before.low = next.low < -1 ? INT32_MIN : std::min(next.low, kPastSlots);
  if (next.high > before.high) before.high = next.high > kPastSlots ? INT32_MAX : std::max(next.high, -1);
  return before;
}

Range keptInFloat(Range bits) {
  constexpr int32_t kInfinity = 0x7F800000;
  return bits.isNatural() && bits.high <= kInfinity ? Range{0, bits.high} : Range{};
}

Range resultOf(uint32_t op, Range a, Range b, Range c) {
  switch (op) {
    case spv::OpSNegate: return Range::between(-int64_t{a.high}, -int64_t{a.low});
    case spv::OpNot: return {~a.high, ~a.low};
    case spv::OpIAdd: return Range::between(int64_t{a.low} + b.low, int64_t{a.high} + b.high);
    case spv::OpISub: return Range::between(int64_t{a.low} - b.high, int64_t{a.high} - b.low);
    case spv::OpIMul: return product(a, b);
    case spv::OpUDiv:
    case spv::OpSDiv: return quotient(a, b, op == spv::OpSDiv);
    case spv::OpUMod:
    case spv::OpSMod:
    case spv::OpSRem: return remainder(a, b, op != spv::OpUMod);
    case spv::OpBitwiseAnd:
    case spv::OpBitwiseOr:
    case spv::OpBitwiseXor: return bitwise(op, a, b);
    case spv::OpShiftLeftLogical:
    case spv::OpShiftRightLogical:
    case spv::OpShiftRightArithmetic: return shifted(op, a, b);
    case spv::OpBitFieldUExtract: return unsignedField(b, c);
    default: return {};
  }
}

Range resultOfGlsl(uint32_t instruction, Range a, Range b, Range c) {
  switch (instruction) {
    case GLSLstd450SAbs: return magnitude(a);
    case GLSLstd450UMin:
    case GLSLstd450SMin: return lesser(a, b, instruction == GLSLstd450SMin);
    case GLSLstd450UMax:
    case GLSLstd450SMax: return greater(a, b, instruction == GLSLstd450SMax);
    case GLSLstd450UClamp:
    case GLSLstd450SClamp: return clamped(a, b, c, instruction == GLSLstd450SClamp);
    default: return {};
  }
}

std::optional<Comparison> Comparison::of(uint32_t op) {
  switch (op) {
    case spv::OpIEqual: return Comparison(false, true, false, true);
    case spv::OpINotEqual: return Comparison(true, false, true, true);
    case spv::OpULessThan:
    case spv::OpSLessThan: return Comparison(true, false, false, op == spv::OpSLessThan);
    case spv::OpULessThanEqual:
    case spv::OpSLessThanEqual: return Comparison(true, true, false, op == spv::OpSLessThanEqual);
    case spv::OpUGreaterThan:
    case spv::OpSGreaterThan: return Comparison(false, false, true, op == spv::OpSGreaterThan);
    case spv::OpUGreaterThanEqual:
    case spv::OpSGreaterThanEqual: return Comparison(false, true, true, op == spv::OpSGreaterThanEqual);
    default: return std::nullopt;
  }
}

Range Comparison::limit(Range left, Range right) const {
  if (!isSigned_) {
    // As unsigned, the negative numbers are the greatest.
    if (!right.isNatural() || (greater_ && !left.isNatural())) return left;
    left.low = std::max(left.low, 0);
  }
  const auto part = [&](bool holds, Range allowed) { return holds ? intersect(left, allowed) : kNothing; };
  const Range below = right.high != INT32_MIN ? Range{.high = right.high - 1} : kNothing;
  const Range above = right.low != INT32_MAX ? Range{.low = right.low + 1} : kNothing;
  return unite(unite(part(less_, below), part(equal_, right)), part(greater_, above));
}

}  // namespace rectify::bounds
