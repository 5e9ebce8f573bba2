#pragma once

#include "semantics/declaration.h"
#include "spirv/module.h"

namespace rectify::spirv {

// Follows pointers from the variable that holds ViewportIndex. Valid SPIR-V defines each before its uses.
class IndexPointers {
 public:
  enum class Pointee : uint8_t { Array, Block, Index };

  struct Pointer {
    Pointee pointee;
    // The subscript into a mesh shader's per-primitive array.
    Id primitive = 0;
  };

  IndexPointers(const Module& module, const IndexVariable& index);

  // Call for each instruction of the functions, in order.
  void visit(Instruction instruction);

  const Pointer* find(Id id) const;
  // Whether the index can be written other than by an OpStore to a pointer that find() knows.
  bool escaped() const { return escaped_; }

 private:
  void followChain(Instruction chain);
  Pointee elementPointee() const { return index_.blockType != 0 ? Pointee::Block : Pointee::Index; }

  const Module& module_;
  const IndexVariable& index_;
  std::unordered_map<Id, Pointer> pointers_;
  bool escaped_ = false;
};

// Tells the constants that a module stores to an entry point's index from all other values.
IndexValues storedIndicesOf(Words words, uint32_t model, std::string_view name);

}  // namespace rectify::spirv
