#pragma once

#include "bounds/layouts.h"

namespace rectify::bounds {

struct Block {
  Id label = 0;
  // All that follows the label.
  spirv::Words body;
  Instruction merge;
  Instruction terminator;
  // Positions in its function, in the order in which the terminator names them.
  std::vector<uint32_t> successors;

  bool beginsLoop() const { return merge.op() == spv::OpLoopMerge; }
};

struct Function {
  // `words` start after its OpFunction. None if it is damaged, or has a branch that is not known here.
  static std::optional<Function> parse(spirv::Words words);

  std::vector<Instruction> parameters;
  // In structured order: only a loop's back edge leads to an earlier block, and a loop's blocks precede its merge.
  std::vector<Block> blocks;
};

}  // namespace rectify::bounds
