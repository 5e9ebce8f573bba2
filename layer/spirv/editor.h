#pragma once

#include "spirv/module.h"

namespace rectify::spirv {

// Makes a changed copy of a module that holds one of its entry points alone. Dropping the others means that a change
// to a shared function or variable cannot break them.
class Editor {
 public:
  Editor(const Module& module, const EntryPoint& entry);

  Id newId() { return bound_++; }

  Id boolType();
  Id integerType(bool isSigned);
  Id arrayType(Id element, Id length);
  Id outputPointerType(Id pointee);
  Id constant(Id type, uint32_t value);
  // Also lists it in the entry point's interface.
  Id addOutput(Id type);

  void decorate(Id target, spv::Decoration decoration);
  void decorate(Id target, spv::Decoration decoration, uint32_t value);
  void remove(Instruction declaration) { removed_ = declaration; }
  void requireMeshShading() { needsMeshShading_ = true; }
  void setEntryFunction(Id function) { entryFunction_ = function; }

  // New decorations go beside `annotation`, one that the module has. Empty if the result would pass a SPIR-V limit.
  Code finish(Instruction annotation, Words functions) const;

 private:
  Id findOrAdd(spv::Op op, std::initializer_list<uint32_t> operands);
  void copyDeclaration(Code& code, Instruction instruction) const;

  const Module& module_;
  const EntryPoint& entry_;
  Id bound_;
  Id entryFunction_;
  Id addedOutput_ = 0;
  Instruction removed_;
  bool needsMeshShading_ = false;
  Code annotations_;
  Code globals_;
};

}  // namespace rectify::spirv
