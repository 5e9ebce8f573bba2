#include "bounds/paths.h"

#include <utility>

namespace rectify::bounds {

// What is known where paths meet.
struct Paths::Junction {
  Knowledge known;
  bool isReached = false;
  bool isDue = false;

  bool add(Knowledge&& path, Range (*combine)(Range, Range)) {
    if (isReached) return known.join(path, combine);
    known = std::move(path);
    return isReached = true;
  }
};

struct Paths::Run {
  const Function& function;
  Instruction call;
  std::vector<Junction> starts;
  Junction end;
  uint32_t next = 0;
};

Paths::Paths(const spirv::Module& parsed, Values::Method method)
    : module(parsed), effort(parsed.declarations().size() + parsed.functions().size()), values(effort, method) {
  const spirv::Words all = module.functions();
  spirv::forEachInstruction(all, [&](Instruction instruction) {
    const auto end = static_cast<size_t>(instruction.words.data() - all.data()) + instruction.words.size();
    if (instruction.op() == spv::OpFunction) starts_[instruction[2]] = all.subspan(end);
    return true;
  });
}

const Function* Paths::find(Id id) {
  if (const auto known = parsed_.find(id); known != parsed_.end()) return &known->second;
  std::optional<Function> function = Function::parse(starts_[id]);
  return function ? &parsed_.emplace(id, std::move(*function)).first->second : nullptr;
}

bool Paths::runEntry(Id function, Knowledge& known) { return call(function, {}, known); }

bool Paths::call(Id id, Instruction instruction, Knowledge& known) {
  // Calls recurse here, on the stack of the host's thread.
  constexpr int kDeepestCall = 32;
  const Function* function = find(id);
  const spirv::Words arguments = instruction.from(4);
  if (function == nullptr || function->parameters.size() != arguments.size() || depth_ == kDeepestCall) {
    effort.giveUp();
    return false;
  }
  for (size_t i = 0; i < arguments.size(); ++i) values.pass(arguments[i], function->parameters[i], known);

  effort.spend(4 * function->blocks.size() + known.size());
  Run run{*function, instruction, std::vector<Junction>(function->blocks.size())};
  run.starts[0] = {std::move(known), true, true};
  ++depth_;
  while (run.next < run.starts.size() && !effort.isSpent()) {
    effort.spend(1);
    const uint32_t position = run.next++;
    if (std::exchange(run.starts[position].isDue, false)) runBlock(run, position);
  }
  --depth_;

  known = std::move(run.end.known);
  values.forgetLoads();
  values.receive(instruction[2], instruction[1], known);
  spirv::forEachInstruction(function->blocks[0].body, [&](Instruction first) {
    effort.spend(1);
    if (first.op() == spv::OpVariable) values.forgetVariable(first[2], known);
    return !effort.isSpent();
  });
  return run.end.isReached;
}

void Paths::runBlock(Run& run, uint32_t position) {
  const Block& block = run.function.blocks[position];
  Junction& start = run.starts[position];
  effort.spend(start.known.size());
  // A loop's header gathers all rounds. Every other block starts anew from the paths of the round at hand.
  Knowledge known = block.beginsLoop() ? start.known : std::exchange(start, {}).known;
  values.forgetLoads();
  bool goesOn = true;
  spirv::forEachInstruction(block.body, [&](Instruction instruction) {
    if (instruction.is(block.terminator)) return false;
    effort.spend(instruction.words.size());
    watch(instruction, known);
    if (instruction.op() == spv::OpFunctionCall) {
      goesOn = call(instruction[3], instruction, known);
    } else if (instruction.op() == spv::OpVariable) {
      declareVariable(module, instruction, values, known);
    } else {
      values.execute(instruction, known);
    }
    return goesOn = goesOn && !effort.isSpent();
  });
  if (!goesOn) return;

  const Instruction end = block.terminator;
  for (size_t i = 0; i < block.successors.size() && !effort.isSpent(); ++i) {
    effort.spend(1 + known.size());
    Knowledge taken = known;
    if (end.op() == spv::OpBranchConditional && !values.assume(end[1], i == 0, taken)) continue;
    branch(run, position, block.successors[i], taken);
  }
  if (end.op() == spv::OpReturnValue) values.send(end[1], Knowledge(known), run.call[2], run.call[1], known);
  if (end.op() == spv::OpReturn || end.op() == spv::OpReturnValue) run.end.add(std::move(known), unite);
}

void Paths::branch(Run& run, uint32_t from, uint32_t to, const Knowledge& known) {
  const Block& target = run.function.blocks[to];
  Knowledge arriving = known;
  spirv::forEachInstruction(target.body, [&](Instruction phi) {
    effort.spend(phi.words.size());
    if (phi.op() != spv::OpPhi)
      return phi.op() == spv::OpLine || phi.op() == spv::OpNoLine || phi.op() == spv::OpExtInst;
    Id chosen = 0;
    for (size_t word = 3; word + 1 < phi.words.size(); word += 2) {
      if (phi[word + 1] == run.function.blocks[from].label) chosen = phi[word];
    }
    values.send(chosen, known, phi[2], phi[1], arriving);
    return true;
  });

  const bool leadsBack = to <= from;
  if (leadsBack && !target.beginsLoop()) return effort.giveUp();
  effort.spend(run.starts[to].known.size());
  const bool changes = run.starts[to].add(std::move(arriving), leadsBack ? widen : unite);
  // Results are no part of the Knowledge, so a block further on must run again even if that is as before. Round a loop,
  // they come only through a phi.
  if (leadsBack && !changes) return;
  run.starts[to].isDue = true;
  run.next = std::min(run.next, to);
}

}  // namespace rectify::bounds
