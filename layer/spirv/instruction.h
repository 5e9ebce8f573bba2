#pragma once

#include <cstdint>
#include <span>
#include <spirv/unified1/spirv.hpp>
#include <string_view>
#include <vector>

namespace rectify::spirv {

using Id = uint32_t;
using Words = std::span<const uint32_t>;
using Code = std::vector<uint32_t>;

inline constexpr size_t kVersionWord = 1;
inline constexpr size_t kBoundWord = 3;
inline constexpr size_t kHeaderWords = 5;

// Real shaders stay below a few MiB. The ID bound is SPIR-V's own universal limit.
inline constexpr size_t kMostWords = (size_t{64} << 20U) / sizeof(uint32_t);
inline constexpr Id kLargestBound = 0x3FFFFF;

// Operands that a damaged instruction lacks read as 0, which is no valid ID.
struct Instruction {
  Words words;

  uint32_t op() const { return (*this)[0] & spv::OpCodeMask; }
  uint32_t operator[](size_t index) const { return index < words.size() ? words[index] : 0; }
  Words from(size_t index) const { return index < words.size() ? words.subspan(index) : Words(); }
  bool is(const Instruction& other) const { return words.data() == other.words.data(); }
};

inline constexpr std::string_view kGlslSet = "GLSL.std.450";

// A literal string, without its terminating zero.
inline std::string_view textIn(Words words) {
  const std::string_view bytes(reinterpret_cast<const char*>(words.data()), words.size_bytes());
  return bytes.substr(0, bytes.find('\0'));
}

// Calls `visit` until it returns false. The result is false if an instruction's length is impossible.
template <typename Visit>
bool forEachInstruction(Words words, Visit visit) {
  while (!words.empty()) {
    const size_t length = words[0] >> spv::WordCountShift;
    if (length == 0 || length > words.size()) return false;
    if (!visit(Instruction{words.first(length)})) break;
    words = words.subspan(length);
  }
  return true;
}

inline void append(Code& code, Words words) { code.insert(code.end(), words.begin(), words.end()); }

inline void emit(Code& code, spv::Op op, std::initializer_list<uint32_t> operands) {
  code.push_back(static_cast<uint32_t>(operands.size() + 1) << spv::WordCountShift | op);
  code.insert(code.end(), operands);
}

}  // namespace rectify::spirv
