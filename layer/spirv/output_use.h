#pragma once

#include "spirv/module.h"

namespace rectify::spirv {

// Which outputs an entry point, with all that it calls, stores to and loads from. To be declared is not enough: glslang
// declares a whole block of built-ins when one member is used. It errs towards more.
class OutputUse {
 public:
  OutputUse(const Module& module, const EntryPoint& entry);

  // A memberBit() for each member of a block. A variable that is no block counts as its own member 0.
  uint64_t stored(Id variable) const { return useOf(variable).stored; }
  uint64_t loaded(Id variable) const { return useOf(variable).loaded; }

 private:
  struct Use {
    uint64_t stored = 0;
    uint64_t loaded = 0;
  };

  struct Pointer {
    Id variable;
    // Until the pointer has picked a member, the type that it points to; then 0.
    Id type;
    uint64_t members = ~uint64_t{0};
  };

  Use useOf(Id variable) const;
  void visit(const Module& module, Instruction instruction);
  void follow(const Module& module, Instruction chain);
  void note(Id pointer, uint64_t Use::*kind);

  std::unordered_map<Id, Pointer> pointers_;
  std::unordered_map<Id, Use> uses_;
  bool isDamaged_ = false;
};

}  // namespace rectify::spirv
