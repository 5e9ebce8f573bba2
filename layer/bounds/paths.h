#pragma once

#include "bounds/control_flow.h"
#include "bounds/declarations.h"

namespace rectify::bounds {

// Runs a function along all of its paths at once, into its calls and round its loops until nothing new is learnt. No
// result holds once the effort is spent.
class Paths {
 public:
  Paths(const spirv::Module& parsed, Values::Method method);
  Paths(const Paths&) = delete;
  Paths& operator=(const Paths&) = delete;

 protected:
  virtual ~Paths() = default;

  // Leaves what holds at its returns. False if no path reaches one.
  bool runEntry(Id function, Knowledge& known);
  // Before each instruction, as often as it is run.
  virtual void watch(Instruction instruction, Knowledge& known) = 0;

  const spirv::Module& module;
  Effort effort;
  Values values;

 private:
  struct Junction;
  // One call of a function.
  struct Run;

  const Function* find(Id id);
  bool call(Id id, Instruction instruction, Knowledge& known);
  void runBlock(Run& run, uint32_t position);
  void branch(Run& run, uint32_t from, uint32_t to, const Knowledge& known);

  // Each function, as the words from its start to the end of the module.
  std::unordered_map<Id, spirv::Words> starts_;
  std::unordered_map<Id, Function> parsed_;
  int depth_ = 0;
};

}  // namespace rectify::bounds
