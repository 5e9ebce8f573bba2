#include "spirv/module.h"

#include <algorithm>

namespace rectify::spirv {

bool isViewportMask(uint32_t builtIn) {
  return builtIn == spv::BuiltInViewportMaskNV || builtIn == spv::BuiltInSecondaryViewportMaskNV ||
         builtIn == spv::BuiltInViewportMaskPerViewNV;
}

bool isPointOrLineMode(uint32_t mode) {
  return mode == spv::ExecutionModeOutputPoints || mode == spv::ExecutionModeOutputLineStrip ||
         mode == spv::ExecutionModeOutputLinesEXT || mode == spv::ExecutionModeIsolines ||
         mode == spv::ExecutionModePointMode;
}

std::optional<Module> Module::parse(Words words) {
  if (words.size() < kHeaderWords || words[0] != spv::MagicNumber) return std::nullopt;
  Module module;
  module.words_ = words;
  forEachInstruction(words.subspan(kHeaderWords), [&](Instruction instruction) {
    if (instruction.op() != spv::OpFunction) return module.add(instruction);
    module.functionsOffset_ = static_cast<size_t>(instruction.words.data() - words.data());
    return false;
  });
  if (module.functionsOffset_ == 0) return std::nullopt;
  return module;
}

bool Module::add(Instruction instruction) {
  const uint32_t op = instruction.op();
  if (op >= spv::OpTypeVoid && op <= spv::OpTypeFunction) declarations_[instruction[1]].definition = instruction;
  switch (op) {
    case spv::OpEntryPoint: return addEntryPoint(instruction);
    case spv::OpExecutionMode: {
      Declaration& function = declarations_[instruction[1]];
      function.writesDepth |= instruction[2] == spv::ExecutionModeDepthReplacing;
      function.makesPointsOrLines |= isPointOrLineMode(instruction[2]);
      if (instruction[2] == spv::ExecutionModeOutputVertices) function.outputVertices = instruction[3];
      if (instruction[2] == spv::ExecutionModeOutputPrimitivesEXT) function.outputPrimitives = instruction[3];
      break;
    }
    case spv::OpDecorate: addDecoration(instruction, 2); break;
    case spv::OpMemberDecorate: addDecoration(instruction, 3); break;
    case spv::OpDecorationGroup: usesDecorationGroups_ = true; break;
    case spv::OpConstant:
    case spv::OpVariable: declarations_[instruction[2]].definition = instruction; break;
    default: break;
  }
  return true;
}

bool Module::addEntryPoint(Instruction instruction) {
  const Words rest = instruction.from(3);
  const std::string_view name = textIn(rest);
  if (name.size() == rest.size_bytes()) return false;
  entryPoints_.push_back(
      {instruction, instruction[1], instruction[2], name, rest.subspan(name.size() / sizeof(uint32_t) + 1)});
  return true;
}

void Module::addDecoration(Instruction instruction, size_t kindWord) {
  const uint32_t value = instruction[kindWord + 1];
  const uint64_t member = memberBit(instruction.op() == spv::OpMemberDecorate ? instruction[2] : 0);
  const auto target = [&]() -> Declaration& { return declarations_[instruction[1]]; };
  switch (instruction[kindWord]) {
    case spv::DecorationBuiltIn:
      if (value == spv::BuiltInViewportIndex) target().indexDecoration = instruction;
      if (isViewportMask(value)) target().viewportMaskMembers |= member;
      if (value == spv::BuiltInPrimitiveShadingRateKHR) target().shadingRateMembers |= member;
      target().builtIn = value;
      break;
    case spv::DecorationLocation:
      if (instruction.op() == spv::OpDecorate) {
        target().location = value;
      } else {
        target().lastMemberLocation = std::max(value, target().lastMemberLocation.value_or(0));
      }
      break;
    case spv::DecorationOffset: target().offsetMembers |= member; break;
    case spv::DecorationStream: target().stream = value; break;
    case spv::DecorationFlat: target().isFlat = true; break;
    case spv::DecorationPerPrimitiveEXT: target().isPerPrimitive = true; break;
    case spv::DecorationPerVertexKHR: target().isPerVertex = true; break;
    default: break;
  }
}

const EntryPoint* Module::findEntryPoint(uint32_t model, std::string_view name) const {
  const auto found =
      std::ranges::find_if(entryPoints_, [&](const EntryPoint& e) { return e.model == model && e.name == name; });
  return found != entryPoints_.end() ? &*found : nullptr;
}

const Declaration& Module::operator[](Id id) const {
  static constexpr Declaration kUndeclared;
  const auto found = declarations_.find(id);
  return found != declarations_.end() ? found->second : kUndeclared;
}

std::optional<uint32_t> Module::constantValue(Id id) const {
  const Instruction constant = definitionOf(id);
  return constant.op() == spv::OpConstant ? std::optional(constant[3]) : std::nullopt;
}

Id Module::typeOfVariable(Id variable, spv::StorageClass storage) const {
  const Instruction definition = definitionOf(variable);
  if (definition.op() != spv::OpVariable || definition[3] != storage) return 0;
  const Instruction pointer = definitionOf(definition[1]);
  return pointer.op() == spv::OpTypePointer ? pointer[3] : 0;
}

Id Module::elementOf(Id type) const {
  const Instruction definition = definitionOf(type);
  return definition.op() == spv::OpTypeArray ? definition[2] : type;
}

std::optional<IndexVariable> Module::findIndex(const EntryPoint& entry, spv::StorageClass storage) const {
  for (const Id id : entry.interface) {
    const Id type = typeOfVariable(id, storage);
    if (type == 0) continue;
    Id scalar = elementOf(type);
    IndexVariable index{
        .id = id, .decoration = (*this)[id].indexDecoration, .hasInitializer = definitionOf(id)[4] != 0};
    if (scalar != type) index.arrayLength = definitionOf(type)[3];
    if (index.decoration.op() != spv::OpDecorate) {
      index.decoration = (*this)[scalar].indexDecoration;
      if (index.decoration.op() != spv::OpMemberDecorate) continue;
      index.blockType = scalar;
      index.member = index.decoration[2];
      scalar = Instruction{definitionOf(scalar).from(2)}[index.member];
    }
    const Instruction integer = definitionOf(scalar);
    if (integer.op() == spv::OpTypeInt && integer[2] == 32) index.integerType = scalar;
    index.isCaptured = ((*this)[index.decoration[1]].offsetMembers & memberBit(index.member)) != 0;
    return index;
  }
  return std::nullopt;
}

}  // namespace rectify::spirv
