#include "unit/random_shader.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace rectify::test {
namespace {

using Machine = RandomShader::Machine;
using Result = std::optional<uint32_t>;

// Variables 0 and 1 are private, so the function has them too. 2 and 3 belong to main.
constexpr uint32_t kPrivates = 2;
constexpr uint32_t kAssigned = 4;

int32_t asSigned(uint32_t bits) { return static_cast<int32_t>(bits); }
Result definedIf(bool isDefined, const std::function<uint32_t()>& value) {
  return isDefined ? Result(value()) : std::nullopt;
}

struct Operation {
  const char* name;
  Result (*result)(uint32_t a, uint32_t b);
};

#define RECTIFY_OPERATION(name, isDefined, value)                                                                   \
  Operation {                                                                                                       \
    name, [](uint32_t a, uint32_t b) { return definedIf(isDefined, [&] { return static_cast<uint32_t>(value); }); } \
  }
const std::array kOperations{RECTIFY_OPERATION("OpIAdd %uint", true, a + b),
                             RECTIFY_OPERATION("OpISub %uint", true, a - b),
                             RECTIFY_OPERATION("OpIMul %uint", true, a* b),
                             RECTIFY_OPERATION("OpBitwiseAnd %uint", true, a& b),
                             RECTIFY_OPERATION("OpUMod %uint", b != 0, a % b),
                             RECTIFY_OPERATION("OpExtInst %uint %glsl UMin", true, std::min(a, b)),
                             RECTIFY_OPERATION("OpSMod %uint", asSigned(a) >= 0 && asSigned(b) > 0, a % b),
                             RECTIFY_OPERATION("OpExtInst %uint %glsl SMin", true, std::min(asSigned(a), asSigned(b))),
                             RECTIFY_OPERATION("OpExtInst %uint %glsl UMax", true, std::max(a, b)),
                             RECTIFY_OPERATION("OpExtInst %uint %glsl SMax", true, std::max(asSigned(a), asSigned(b))),
                             RECTIFY_OPERATION("OpBitwiseOr %uint", true, a | b),
                             RECTIFY_OPERATION("OpBitwiseXor %uint", true, a ^ b),
                             RECTIFY_OPERATION("OpUDiv %uint", b != 0, a / b),
                             RECTIFY_OPERATION("OpSDiv %uint", b != 0 && b != UINT32_MAX, asSigned(a) / asSigned(b)),
                             RECTIFY_OPERATION("OpSRem %uint", asSigned(a) >= 0 && asSigned(b) > 0, a % b),
                             RECTIFY_OPERATION("OpShiftLeftLogical %uint", b < 32, a << b),
                             RECTIFY_OPERATION("OpShiftRightLogical %uint", b < 32, a >> b),
                             RECTIFY_OPERATION("OpShiftRightArithmetic %uint", b < 32, asSigned(a) >> b)};
const std::array kComparisons{RECTIFY_OPERATION("OpSLessThan", true, asSigned(a) < asSigned(b)),
                              RECTIFY_OPERATION("OpULessThan", true, a < b),
                              RECTIFY_OPERATION("OpSLessThanEqual", true, asSigned(a) <= asSigned(b)),
                              RECTIFY_OPERATION("OpULessThanEqual", true, a <= b),
                              RECTIFY_OPERATION("OpINotEqual", true, a != b),
                              RECTIFY_OPERATION("OpSGreaterThan", true, asSigned(a) > asSigned(b)),
                              RECTIFY_OPERATION("OpUGreaterThan", true, a > b),
                              RECTIFY_OPERATION("OpSGreaterThanEqual", true, asSigned(a) >= asSigned(b)),
                              RECTIFY_OPERATION("OpUGreaterThanEqual", true, a >= b),
                              RECTIFY_OPERATION("OpIEqual", true, a == b)};
#undef RECTIFY_OPERATION

uint32_t definedPart(Machine& machine, Result result) {
  machine.isVoid |= !result;
  return result.value_or(0);
}

bool takeBit(uint32_t& bits) {
  bits = std::rotr(bits, 1);
  return (bits & 1U) != 0;
}

std::string nameOfVariable(uint32_t number) { return "%v" + std::to_string(number); }

}  // namespace

RandomShader::RandomShader(uint32_t seed) : random_(seed), variables_(kPrivates), mayRelax_(seed % 8 == 0) {
  makeFunction();
  variables_ = kAssigned;
  std::vector<Statement> parts;
  parts.reserve(kAssigned);
  for (uint32_t number = 0; number < kAssigned; ++number) parts.push_back(assign(number, constant(below(4))));
  line("OpStore %array %zeros");
  parts.push_back(statements(3));
  if (below(8) != 0) parts.push_back(storeIndex());
  parts.push_back(emitVertex());
  main_ = [parts](Machine& machine) {
    for (const Statement& part : parts) part(machine);
  };
}

std::string RandomShader::assembly() const {
  std::string locals;
  for (uint32_t number = kPrivates; number < variables_; ++number) {
    locals += nameOfVariable(number) + " = OpVariable %local Function\n";
  }
  return R"(OpCapability Geometry
    OpCapability MultiViewport
    %glsl = OpExtInstImport "GLSL.std.450"
    OpMemoryModel Logical GLSL450
    OpEntryPoint Geometry %main "main" %index %invocation %pushed %v0 %v1 %array %register
    OpExecutionMode %main InputPoints
    OpExecutionMode %main OutputPoints
    OpExecutionMode %main OutputVertices 256
    OpExecutionMode %main Invocations )" +
         std::to_string(kInvocations) + R"(
    OpDecorate %index BuiltIn ViewportIndex
    OpDecorate %invocation BuiltIn InvocationId
    OpDecorate %special SpecId 0
    OpDecorate %Pushed Block
    OpMemberDecorate %Pushed 0 Offset 0
    OpMemberDecorate %Pushed 1 Offset 4
    )" + decorations_ +
         R"(
    %void = OpTypeVoid
    %bool = OpTypeBool
    %uint = OpTypeInt 32 0
    %int = OpTypeInt 32 1
    %float = OpTypeFloat 32
    %vec2 = OpTypeVector %float 2
    %privateVector = OpTypePointer Private %vec2
    %four = OpConstant %uint 4
    %Array = OpTypeArray %uint %four
    %Pushed = OpTypeStruct %uint %uint
    %local = OpTypePointer Function %uint
    %private = OpTypePointer Private %uint
    %privateArray = OpTypePointer Private %Array
    %input = OpTypePointer Input %uint
    %output = OpTypePointer Output %uint
    %pushedBlock = OpTypePointer PushConstant %Pushed
    %pushedMember = OpTypePointer PushConstant %uint
    %mainType = OpTypeFunction %void
    %calleeType = OpTypeFunction %uint %uint %local
    %zeros = OpConstantNull %Array
    %special = OpSpecConstant %uint )" +
         std::to_string(kSpecial) + "\n" + constants_ + R"(
    %index = OpVariable %output Output
    %invocation = OpVariable %input Input
    %pushed = OpVariable %pushedBlock PushConstant
    %v0 = OpVariable %private Private
    %v1 = OpVariable %private Private
    %array = OpVariable %privateArray Private
    %register = OpVariable %privateVector Private
    %callee = OpFunction %uint None %calleeType
    %argument = OpFunctionParameter %uint
    %reference = OpFunctionParameter %local
    %calleeStart = OpLabel
    )" + function_ +
         R"(OpFunctionEnd
    %main = OpFunction %void None %mainType
    %start = OpLabel
    )" + locals +
         body_ + "OpReturn\nOpFunctionEnd";
}

std::string RandomShader::emit(const std::string& instruction) {
  std::string id = newId();
  line(id + " = " + instruction);
  return id;
}

RandomShader::Expression RandomShader::constant(uint32_t value) {
  const std::string id = newId();
  constants_ += id + " = OpConstant %uint " + std::to_string(value) + '\n';
  return {id, [value](Machine& /*machine*/) { return value; }};
}

RandomShader::Expression RandomShader::variable(uint32_t number) {
  return {emit("OpLoad %uint " + nameOfVariable(number)), [number](Machine& m) { return m.variables[number]; }};
}

RandomShader::Expression RandomShader::leaf() {
  constexpr std::array kAwkward{15U, 16U, 28U, 31U, 0x7FFFFFFFU, 0x80000000U, 0xFFFFFFFEU, 0xFFFFFFFFU};
  const uint32_t kind = below(12);
  if (kind < 2) return constant(below(8));
  if (kind < 3) return constant(kAwkward[below(kAwkward.size())]);
  if (kind < 4) return {emit("OpLoad %uint %invocation"), [](Machine& m) { return m.invocation; }};
  if (kind < 5) return {"%special", [](Machine& m) { return m.special; }};
  if (kind < 8 && !counters_.empty()) return variable(counters_[below(counters_.size())]);
  if (kind < 10) return variable(below(std::min(variables_, kAssigned)));
  const uint32_t member = below(2);
  const std::string pointer = emit("OpAccessChain %pushedMember %pushed " + constant(member).id);
  return {emit("OpLoad %uint " + pointer), [member](Machine& m) { return m.pushConstants[member]; }};
}

RandomShader::Expression RandomShader::operation(size_t which, const Expression& a, const Expression& b) {
  return {emit(kOperations[which].name + (" " + a.id) + " " + b.id), [=](Machine& m) {
            const uint32_t first = a.value(m);
            return definedPart(m, kOperations[which].result(first, b.value(m)));
          }};
}

RandomShader::Expression RandomShader::throughFloat(const Expression& value) {
  const std::string bits = emit("OpBitcast %float " + value.id);
  const std::string inserted = emit("OpCompositeInsert %vec2 " + bits + " " + emit("OpLoad %vec2 %register") + " 0");
  line("OpStore %register " + emit("OpVectorShuffle %vec2 " + inserted + " " + inserted + " 1 2"));
  const std::string moved = emit("OpCompositeExtract %float " + emit("OpLoad %vec2 %register") + " 1");
  return {emit("OpBitcast %uint " + moved), [=](Machine& m) {
            const uint32_t kept = value.value(m);
            if (!takeBit(m.flushes)) return kept;
            const uint32_t magnitude = kept & 0x7FFFFFFFU;
            if (magnitude > 0x7F800000U) return 0x7FC00000U;
            return magnitude < 0x00800000U ? kept - magnitude : kept;
          }};
}

RandomShader::Expression RandomShader::relaxed(const Expression& value) {
  const std::string cast = emit("OpBitcast %int " + value.id);
  const std::string low = emit("OpBitwiseOr %int " + cast + " " + cast);
  decorations_ += "OpDecorate " + low + " RelaxedPrecision\n";
  return {emit("OpBitcast %uint " + low), [=](Machine& m) {
            const uint32_t bits = value.value(m);
            return takeBit(m.truncations) ? static_cast<uint32_t>(static_cast<int16_t>(bits)) : bits;
          }};
}

// As in: uint(v) < 4u ? v : 0
RandomShader::Expression RandomShader::testedAsUnsigned(const Expression& value) {
  const uint32_t limit = 1 + below(20);
  const std::string cast = emit("OpBitcast %int " + value.id);
  const std::string test = emit("OpULessThan %bool " + cast + " " + constant(limit).id);
  return {emit("OpSelect %uint " + test + " " + value.id + " " + constant(0).id), [=](Machine& m) {
            const uint32_t bits = value.value(m);
            return bits < limit ? bits : 0;
          }};
}

RandomShader::Expression RandomShader::clamp(const Expression& value) {
  const bool isSigned = below(2) == 0;
  const uint32_t least = below(4) - (isSigned ? 1 : 0);
  const uint32_t most = least + below(16);
  const std::string limits = constant(least).id + " " + constant(most).id;
  return {emit(std::string("OpExtInst %uint %glsl ") + (isSigned ? "SClamp " : "UClamp ") + value.id + " " + limits),
          [=](Machine& m) {
            const uint32_t bits = value.value(m);
            if (!isSigned) return std::clamp(bits, least, most);
            return static_cast<uint32_t>(std::clamp(asSigned(bits), asSigned(least), asSigned(most)));
          }};
}

RandomShader::Expression RandomShader::compare(size_t which, const Expression& a, const Expression& b) {
  return {emit(kComparisons[which].name + (" %bool " + a.id) + " " + b.id), [=](Machine& m) {
            const uint32_t first = a.value(m);
            return definedPart(m, kComparisons[which].result(first, b.value(m)));
          }};
}

RandomShader::Expression RandomShader::condition(int depth) {
  const uint32_t kind = depth == 0 ? 3 : below(10);
  if (kind >= 3) {
    const Expression a = expression(static_cast<int>(below(2)));
    const Expression b = below(2) == 0 ? constant(below(8)) : expression(static_cast<int>(below(2)));
    return compare(below(kComparisons.size()), a, b);
  }
  const Expression a = condition(depth - 1);
  if (kind == 0) return {emit("OpLogicalNot %bool " + a.id), [=](Machine& m) { return a.value(m) ^ 1U; }};
  const Expression b = condition(depth - 1);
  return {emit((kind == 1 ? "OpLogicalAnd %bool " : "OpLogicalOr %bool ") + a.id + " " + b.id), [=](Machine& m) {
            const uint32_t first = a.value(m);
            return kind == 1 ? first & b.value(m) : first | b.value(m);
          }};
}

RandomShader::Expression RandomShader::call(const Expression& argument) {
  const uint32_t number = kPrivates + below(kAssigned - kPrivates);
  return {emit("OpFunctionCall %uint %callee " + argument.id + " " + nameOfVariable(number)),
          [=, callee = callee_](Machine& m) { return callee(m, argument.value(m), m.variables[number]); }};
}

RandomShader::Expression RandomShader::expression(int depth) {
  if (depth == 0) return leaf();
  const uint32_t kind = below(19);
  if (kind == 0) {
    const Expression test = condition(1);
    const Expression a = expression(depth - 1);
    const Expression b = expression(depth - 1);
    return {emit("OpSelect %uint " + test.id + " " + a.id + " " + b.id), [=](Machine& m) {
              const std::array values{test.value(m), a.value(m), b.value(m)};
              return values[0] != 0 ? values[1] : values[2];
            }};
  }
  const Expression a = expression(depth - 1);
  if (kind == 16) return throughFloat(a);
  if (kind == 17) return mayRelax_ ? relaxed(a) : throughFloat(a);
  if (kind == 18) return testedAsUnsigned(a);
  if (kind == 1) return clamp(a);
  if (kind == 2 && callee_) return call(a);
  if (kind == 3) return {emit("OpNot %uint " + a.id), [=](Machine& m) { return ~a.value(m); }};
  if (kind == 4) return {emit("OpSNegate %uint " + a.id), [=](Machine& m) { return 0 - a.value(m); }};
  if (kind == 5) {
    return {emit("OpLoad %uint " + emit("OpAccessChain %private %array " + a.id)), [=](Machine& m) {
              const uint32_t at = a.value(m);
              return definedPart(m, definedIf(at < m.array.size(), [&] { return m.array[at]; }));
            }};
  }
  // Most of those that set a limit come first.
  if (kind < 11) return operation(3 + below(5), a, constant(1 + below(9)));
  const Expression b = expression(static_cast<int>(below(static_cast<size_t>(depth))));
  return operation(below(kOperations.size()), a, b);
}

RandomShader::Statement RandomShader::assign(uint32_t number, const Expression& value) {
  line("OpStore " + nameOfVariable(number) + " " + value.id);
  return [=](Machine& m) { m.variables[number] = value.value(m); };
}

RandomShader::Statement RandomShader::storeInArray() {
  const Expression any = leaf();
  const Expression at = operation(3, any, constant(3));
  const Expression value = expression(1);
  line("OpStore " + emit("OpAccessChain %private %array " + at.id) + " " + value.id);
  return [=](Machine& m) {
    const uint32_t element = at.value(m);
    m.array[element] = value.value(m);
  };
}

RandomShader::Statement RandomShader::storeIndex() {
  const Expression value = expression(static_cast<int>(below(4)));
  line("OpStore %index " + value.id);
  return [=](Machine& m) {
    m.index = value.value(m);
    m.hasIndex = true;
  };
}

RandomShader::Statement RandomShader::emitVertex() {
  line("OpEmitVertex");
  return [](Machine& m) {
    m.emitted.push_back(m.index);
    m.needsHelp |= !std::exchange(m.hasIndex, false);
  };
}

RandomShader::Statement RandomShader::choice(int depth) {
  const Expression test = condition(1);
  const std::array labels{newId(), newId(), newId()};
  const bool breaks = !loopExit_.empty() && below(3) == 0;
  line("OpSelectionMerge " + labels[2] + " None\nOpBranchConditional " + test.id + " " + labels[0] + " " + labels[1]);
  line(labels[0] + " = OpLabel");
  const Statement first = statements(depth - 1);
  line("OpBranch " + (breaks ? loopExit_ : labels[2]) + "\n" + labels[1] + " = OpLabel");
  const Statement second = below(2) == 0 ? statements(depth - 1) : [](Machine& /*machine*/) {};
  line("OpBranch " + labels[2] + "\n" + labels[2] + " = OpLabel");
  return [=](Machine& m) {
    if (test.value(m) == 0) return second(m);
    first(m);
    m.isLeavingLoop |= breaks;
  };
}

RandomShader::Statement RandomShader::loop(int depth) {
  const uint32_t counter = variables_++;
  const bool rises = below(4) != 0;
  const Statement start = assign(counter, below(4) == 0 ? expression(1) : constant(rises ? below(2) : below(20)));
  const std::array labels{newId(), newId(), newId(), newId(), newId()};
  const auto& [header, check, body, next, exit] = labels;
  line("OpBranch " + header + "\n" + header + " = OpLabel\nOpLoopMerge " + exit + " " + next + " None");
  line("OpBranch " + check + "\n" + check + " = OpLabel");
  const Expression now = variable(counter);
  const Expression limit = below(4) == 0 ? expression(1) : constant(rises ? below(20) : below(2));
  const Expression test = compare(rises ? below(5) : 4 + below(4), now, limit);
  line("OpBranchConditional " + test.id + " " + body + " " + exit + "\n" + body + " = OpLabel");

  const std::string outerExit = std::exchange(loopExit_, exit);
  counters_.push_back(counter);
  const Statement inside = statements(depth - 1);
  counters_.pop_back();
  loopExit_ = outerExit;

  line("OpBranch " + next + "\n" + next + " = OpLabel");
  const Expression before = variable(counter);
  const Statement step = assign(counter, operation(rises ? 0 : 1, before, constant(below(4) == 0 ? 2 : 1)));
  line("OpBranch " + header + "\n" + exit + " = OpLabel");
  return [=](Machine& m) {
    for (start(m); !m.isVoid && test.value(m) != 0; step(m)) {
      m.isVoid |= ++m.steps > 500;
      inside(m);
      if (std::exchange(m.isLeavingLoop, false)) break;
    }
  };
}

RandomShader::Statement RandomShader::statements(int depth) {
  std::vector<Statement> list;
  for (uint32_t count = 1 + below(3); count != 0; --count) {
    const uint32_t kind = below(depth > 0 ? 12 : 7);
    if (kind < 4) {
      const uint32_t number = below(kAssigned);
      list.push_back(assign(number, expression(static_cast<int>(below(3)))));
    } else if (kind < 5) {
      list.push_back(storeInArray());
    } else if (kind < 7) {
      if (below(8) != 0) list.push_back(storeIndex());
      if (below(3) != 0) list.push_back(emitVertex());
    } else {
      list.push_back(kind < 10 ? choice(depth) : loop(depth));
    }
  }
  return [list](Machine& m) {
    for (const Statement& each : list) {
      if (!m.isLeavingLoop) each(m);
    }
  };
}

// It has two returns, and one path writes through its pointer and to a private variable.
void RandomShader::makeFunction() {
  constexpr uint32_t kArgument = 63;
  const Expression argument{"%argument", [](Machine& m) { return m.variables[kArgument]; }};
  const Expression limit = constant(below(8));
  const Expression test = compare(below(kComparisons.size()), argument, limit);
  line("OpSelectionMerge %later None\nOpBranchConditional " + test.id + " %early %later");
  line("%early = OpLabel\nOpReturnValue %argument\n%later = OpLabel");
  const Expression written = expression(1);
  line("OpStore %reference " + written.id);
  const Statement effect = assign(1, expression(1));
  const Expression result = expression(1);
  line("OpReturnValue " + result.id);
  function_ = std::exchange(body_, {});
  callee_ = [=](Machine& m, uint32_t given, uint32_t& reference) {
    m.variables[kArgument] = given;
    if (test.value(m) != 0) return given;
    reference = written.value(m);
    effect(m);
    return result.value(m);
  };
}

}  // namespace rectify::test
