#pragma once

#include "bounds/effort.h"
#include "bounds/knowledge.h"
#include "bounds/layouts.h"

namespace rectify::bounds {

// What a pointer leads to, in a variable that only this invocation writes.
struct Pointee {
  Cell first = 0;
  // 0 if it is not followed.
  Id type = 0;
  // With a computed subscript, it lies somewhere in that many cells.
  uint32_t spread = 0;
  bool mayBeOutside = false;
};

// Runs single instructions on ranges in place of values. Variables are in the Knowledge of a path. A result is the same
// on all paths, so it is kept here, and a path knows only what a branch has shown of it. Of a result that was not
// followed, every value is possible.
class Values {
 public:
  struct Method {
    // Translators keep a shader's registers, and so its integers, in floats.
    bool followsFloats = false;
    // With RelaxedPrecision, any use of an integer may see only its low 16 bits.
    bool mayTruncate = false;
  };

  Values(Effort& effort, Method method)
      : layouts(method.followsFloats), effort_(effort), mayTruncate_(method.mayTruncate) {}

  Layouts layouts;
  // The ID under which GLSL.std.450 is imported.
  Id glsl = 0;
  Id voidType = 0;

  // For all but calls and branches.
  void execute(Instruction instruction, Knowledge& known);

  // One cell of a result.
  Range rangeOf(Id id, const Knowledge& known, uint32_t cell = 0);
  void defineConstant(Id id, Id type, Range range);
  // Gives it cells, of which nothing is known.
  Pointee defineVariable(Id id, Id type, Knowledge& known);
  void store(Id pointer, Id value, Knowledge& known);
  // For when its function returns.
  void forgetVariable(Id id, Knowledge& known) const;

  // The result of a phi or a call depends on the path. So it travels in the Knowledge until the paths have joined.
  void send(Id from, const Knowledge& before, Id to, Id type, Knowledge& after);
  void receive(Id id, Id type, Knowledge& known);
  void pass(Id argument, Instruction parameter, Knowledge& known);

  // Adds what follows if the condition has that outcome. False if it cannot have it.
  bool assume(Id condition, bool outcome, Knowledge& known);
  // At the start of a block, and after a call.
  void forgetLoads() { ++generation_; }

 private:
  struct Entity {
    enum class Kind : uint8_t { Unknown, Value, Pointer, Condition };

    Kind kind = Kind::Unknown;
    // Its own, which it keeps for when its instruction runs again.
    Cell first = 0;
    uint32_t cells = 0;
    Id type = 0;
    Pointee pointee{};
    Instruction condition{};
    // A loaded integer equals its source until a store may have come between.
    Cell source = 0;
    uint64_t generation = 0;
  };

  const Entity& find(Id id) const;
  const Entity& valueOf(Id id);
  Range rangeOf(const Entity& value, const Knowledge& known, uint32_t cell) const;
  Entity& allot(Id id, Id type);
  template <typename RangeOfCell>
  Entity* define(Id id, Id type, Knowledge& known, RangeOfCell rangeOfCell);
  void definePointer(Id id, const Pointee& pointee);

  void compute(Instruction instruction, uint32_t op, spirv::Words operands, Knowledge& known);
  void castBits(Instruction instruction, Id operand, Knowledge& known);
  void shuffle(Instruction instruction, Instruction operands, Knowledge& known);
  void callExtended(Instruction call, Knowledge& known);
  void copy(Id from, Id to, Id type, Knowledge& known);
  void construct(Instruction instruction, spirv::Words constituents, Knowledge& known);
  std::optional<Layouts::Part> partOf(Id type, spirv::Words indices) const;
  void extract(Instruction instruction, Instruction operands, Knowledge& known);
  void insert(Instruction instruction, Instruction operands, Knowledge& known);
  void select(Instruction instruction, Instruction operands, Knowledge& known);

  void followChain(Instruction chain, const Knowledge& known);
  Range read(const Pointee& pointee, const Knowledge& known, uint32_t cell);
  void load(Instruction instruction, Knowledge& known);
  template <typename RangeOfCell>
  void write(const Pointee& pointee, Knowledge& known, RangeOfCell rangeOfCell);

  bool assume(Id condition, bool outcome, Knowledge& known, int depth);
  bool narrow(Id id, Range range, Knowledge& known);

  Effort& effort_;
  bool mayTruncate_;
  std::unordered_map<Id, Entity> entities_;
  Entity unknown_;
  // By cell. Those of variables are not used.
  std::vector<Range> results_;
  uint64_t generation_ = 1;
};

}  // namespace rectify::bounds
