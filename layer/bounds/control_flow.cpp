#include "bounds/control_flow.h"

#include <algorithm>
#include <array>

namespace rectify::bounds {
namespace {

using Positions = std::unordered_map<Id, uint32_t>;

bool addTargets(std::vector<uint32_t>& targets, const Positions& positions, spirv::Words labels, size_t stride = 1) {
  for (size_t i = 0; i < labels.size(); i += stride) {
    const auto found = positions.find(labels[i]);
    if (found == positions.end()) return false;
    targets.push_back(found->second);
  }
  return true;
}

// A case's literal has one word or two, as the selector has. Only one reading makes all the labels labels.
bool addCases(std::vector<uint32_t>& targets, const Positions& positions, spirv::Words labelsAndLiterals) {
  std::vector<uint32_t> wide;
  const size_t caseWords = labelsAndLiterals.size() - 1;
  const bool isNarrow = caseWords % 2 == 0 && addTargets(targets, positions, labelsAndLiterals, 2);
  const bool isWide = caseWords != 0 && caseWords % 3 == 0 && addTargets(wide, positions, labelsAndLiterals, 3);
  if (isWide) targets = std::move(wide);
  return isNarrow != isWide;
}

bool findSuccessors(Block& block, const Positions& positions) {
  const Instruction end = block.terminator;
  const size_t length = end.words.size();
  switch (end.op()) {
    case spv::OpBranch: return length == 2 && addTargets(block.successors, positions, end.from(1));
    case spv::OpBranchConditional: return length > 3 && addTargets(block.successors, positions, end.from(2).first(2));
    case spv::OpSwitch: return length > 2 && addCases(block.successors, positions, end.from(2));
    case spv::OpReturn:
    case spv::OpReturnValue:
    case spv::OpUnreachable:
    case spv::OpKill:
    case spv::OpTerminateInvocation: return true;
    default: return false;
  }
}

// A search in depth finishes last what must come first. So it goes to a merge block first, then to a continue target.
std::vector<uint32_t> structuredOrder(const std::vector<Block>& blocks, const Positions& positions) {
  struct Step {
    uint32_t block;
    bool finishes;
  };
  std::vector<uint32_t> order;
  std::vector<uint8_t> isSeen(blocks.size());
  for (std::vector<Step> steps{{0, false}}; !steps.empty();) {
    const Step step = steps.back();
    steps.pop_back();
    if (step.finishes) order.push_back(step.block);
    if (isSeen[step.block] != 0) continue;
    isSeen[step.block] = 1;
    steps.push_back({step.block, true});
    const Block& block = blocks[step.block];
    std::vector<uint32_t> next = block.successors;
    const std::array<Id, 2> declared{block.merge[2], block.merge[1]};
    addTargets(next, positions, std::span(declared).subspan(block.beginsLoop() ? 0 : 1));
    for (const uint32_t position : next) steps.push_back({position, false});
  }
  std::ranges::reverse(order);
  return order;
}

void extend(Block& block, Instruction instruction) {
  block.body = {block.body.data(), block.body.size() + instruction.words.size()};
  const uint32_t op = instruction.op();
  if (op == spv::OpLoopMerge || op == spv::OpSelectionMerge) block.merge = instruction;
  // Debug information, such as DebugNoScope, may follow the terminator.
  if (op != spv::OpLine && op != spv::OpNoLine && op != spv::OpExtInst) block.terminator = instruction;
}

}  // namespace

std::optional<Function> Function::parse(spirv::Words words) {
  Function function;
  std::vector<Block> blocks;
  Positions positions;
  bool hasEnd = false;
  spirv::forEachInstruction(words, [&](Instruction instruction) {
    hasEnd = instruction.op() == spv::OpFunctionEnd;
    if (hasEnd || instruction.op() == spv::OpFunction) return false;
    if (instruction.op() == spv::OpLabel) {
      positions[instruction[1]] = static_cast<uint32_t>(blocks.size());
      blocks.push_back({instruction[1], instruction.words.last(0)});
    } else if (!blocks.empty()) {
      extend(blocks.back(), instruction);
    } else if (instruction.op() == spv::OpFunctionParameter) {
      function.parameters.push_back(instruction);
    }
    return true;
  });
  const auto hasSuccessors = [&](Block& block) { return findSuccessors(block, positions); };
  if (!hasEnd || blocks.empty() || !std::ranges::all_of(blocks, hasSuccessors)) return std::nullopt;

  std::vector<uint32_t> newPositions(blocks.size());
  for (const uint32_t old : structuredOrder(blocks, positions)) {
    newPositions[old] = static_cast<uint32_t>(function.blocks.size());
    function.blocks.push_back(std::move(blocks[old]));
  }
  for (Block& block : function.blocks) {
    for (uint32_t& successor : block.successors) successor = newPositions[successor];
  }
  return function;
}

}  // namespace rectify::bounds
