#include "spirv/editor.h"

#include <algorithm>
#include <array>
#include <bit>

namespace rectify::spirv {
namespace {

constexpr size_t kLongestInstruction = 0xFFFF;

// The operands are those after the result ID.
Id findType(Words declarations, spv::Op op, std::initializer_list<uint32_t> operands) {
  Id found = 0;
  forEachInstruction(declarations, [&](Instruction instruction) {
    if (instruction.op() == op && std::ranges::equal(instruction.from(2), operands)) found = instruction[1];
    return found == 0;
  });
  return found;
}

// The capability ends the capabilities that come before it, and the extension starts the extensions.
void emitMeshShading(Code& code) {
  constexpr auto kName = std::bit_cast<std::array<uint32_t, 5>>(std::to_array("SPV_EXT_mesh_shader"));
  emit(code, spv::OpCapability, {spv::CapabilityMeshShadingEXT});
  emit(code, spv::OpExtension, {kName[0], kName[1], kName[2], kName[3], kName[4]});
}

}  // namespace

Editor::Editor(const Module& module, const EntryPoint& entry)
    : module_(module), entry_(entry), bound_(module.header()[kBoundWord]), entryFunction_(entry.function) {}

// SPIR-V forbids declaring a scalar type twice.
Id Editor::findOrAdd(spv::Op op, std::initializer_list<uint32_t> operands) {
  for (const Words declarations : {module_.declarations(), Words(globals_)}) {
    if (const Id found = findType(declarations, op, operands)) return found;
  }
  const Id id = newId();
  globals_.push_back(static_cast<uint32_t>(operands.size() + 2) << spv::WordCountShift | op);
  globals_.push_back(id);
  globals_.insert(globals_.end(), operands);
  return id;
}

Id Editor::boolType() { return findOrAdd(spv::OpTypeBool, {}); }
Id Editor::integerType(bool isSigned) { return findOrAdd(spv::OpTypeInt, {32, isSigned ? 1U : 0U}); }
Id Editor::outputPointerType(Id pointee) { return findOrAdd(spv::OpTypePointer, {spv::StorageClassOutput, pointee}); }

// Always new: one that the module has may carry a stride, which an output must not.
Id Editor::arrayType(Id element, Id length) {
  const Id id = newId();
  emit(globals_, spv::OpTypeArray, {id, element, length});
  return id;
}

Id Editor::constant(Id type, uint32_t value) {
  const Id id = newId();
  emit(globals_, spv::OpConstant, {type, id, value});
  return id;
}

Id Editor::addOutput(Id type) {
  const Id pointer = outputPointerType(type);
  addedOutput_ = newId();
  emit(globals_, spv::OpVariable, {pointer, addedOutput_, spv::StorageClassOutput});
  return addedOutput_;
}

void Editor::decorate(Id target, spv::Decoration decoration) {
  emit(annotations_, spv::OpDecorate, {target, decoration});
}

void Editor::decorate(Id target, spv::Decoration decoration, uint32_t value) {
  emit(annotations_, spv::OpDecorate, {target, decoration, value});
}

void Editor::copyDeclaration(Code& code, Instruction instruction) const {
  const size_t start = code.size();
  switch (instruction.op()) {
    case spv::OpEntryPoint:
      if (!instruction.is(entry_.instruction)) return;
      append(code, instruction.words);
      code[start + 2] = entryFunction_;
      if (addedOutput_ != 0) {
        code[start] += 1U << spv::WordCountShift;
        code.push_back(addedOutput_);
      }
      return;
    case spv::OpExecutionMode:
    case spv::OpExecutionModeId:
      if (instruction.words.size() < 2 || instruction[1] != entry_.function) return;
      append(code, instruction.words);
      code[start + 1] = entryFunction_;
      return;
    default:
      if (!instruction.is(removed_)) append(code, instruction.words);
  }
}

Code Editor::finish(Instruction annotation, Words functions) const {
  if (bound_ > kLargestBound || entry_.instruction.words.size() == kLongestInstruction) return {};
  constexpr size_t kRoomForSmallAdditions = 16;
  Code code;
  code.reserve(kHeaderWords + module_.declarations().size() + annotations_.size() + globals_.size() + functions.size() +
               kRoomForSmallAdditions);
  append(code, module_.header());
  code[kBoundWord] = bound_;

  bool meshShadingIsDue = needsMeshShading_;
  forEachInstruction(module_.declarations(), [&](Instruction instruction) {
    if (meshShadingIsDue && instruction.op() != spv::OpCapability) {
      emitMeshShading(code);
      meshShadingIsDue = false;
    }
    if (instruction.is(annotation)) append(code, annotations_);
    copyDeclaration(code, instruction);
    return true;
  });
  append(code, globals_);
  append(code, functions);
  return code;
}

}  // namespace rectify::spirv
