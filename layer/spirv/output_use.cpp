#include "spirv/output_use.h"

namespace rectify::spirv {

OutputUse::OutputUse(const Module& module, const EntryPoint& entry) {
  for (const Id variable : entry.interface) {
    const Id type = module.typeOfVariable(variable, spv::StorageClassOutput);
    if (type == 0) continue;
    pointers_.emplace(variable, Pointer{variable, type});
    const bool hasInitializer = module.definitionOf(variable)[4] != 0;
    if (hasInitializer) note(variable, &Use::stored);
  }

  // Each function, as the words from its start to the end of the module.
  std::unordered_map<Id, Words> unvisited;
  const Words all = module.functions();
  isDamaged_ = !forEachInstruction(all, [&](Instruction instruction) {
    if (instruction.op() == spv::OpFunction) {
      unvisited[instruction[2]] =
          all.subspan(static_cast<size_t>(instruction.words.data() - all.data()) + instruction.words.size());
    }
    return true;
  });
  isDamaged_ |= !unvisited.contains(entry.function);

  for (std::vector<Id> called{entry.function}; !called.empty();) {
    const auto function = unvisited.extract(called.back());
    called.pop_back();
    forEachInstruction(function ? function.mapped() : Words(), [&](Instruction instruction) {
      if (instruction.op() == spv::OpFunctionCall) called.push_back(instruction[3]);
      visit(module, instruction);
      return instruction.op() != spv::OpFunctionEnd && instruction.op() != spv::OpFunction;
    });
  }
}

OutputUse::Use OutputUse::useOf(Id variable) const {
  if (isDamaged_) return {~uint64_t{0}, ~uint64_t{0}};
  const auto found = uses_.find(variable);
  return found != uses_.end() ? found->second : Use{};
}

void OutputUse::visit(const Module& module, Instruction instruction) {
  switch (instruction.op()) {
    case spv::OpAccessChain:
    case spv::OpInBoundsAccessChain:
    case spv::OpCopyObject: return follow(module, instruction);
    case spv::OpLoad: return note(instruction[3], &Use::loaded);
    case spv::OpStore: return note(instruction[1], &Use::stored);
    case spv::OpCopyMemorySized:
    case spv::OpCopyMemory: note(instruction[1], &Use::stored); return note(instruction[2], &Use::loaded);
    // Whoever gets a pointer may store through it, as modf and frexp do. Debug information names variables too, but
    // gives no value.
    case spv::OpExtInst:
      if (module.definitionOf(instruction[1]).op() == spv::OpTypeVoid) return;
      for (const Id argument : instruction.from(5)) note(argument, &Use::stored);
      return;
    case spv::OpFunctionCall:
      for (const Id argument : instruction.from(4)) note(argument, &Use::stored);
      return;
    default: return;
  }
}

void OutputUse::follow(const Module& module, Instruction chain) {
  const auto base = pointers_.find(chain[3]);
  if (base == pointers_.end()) return;
  Pointer pointer = base->second;
  for (const Id subscript : chain.from(4)) {
    const Instruction type = module.definitionOf(pointer.type);
    // Without a value, a member's subscript is OpConstantNull.
    if (type.op() == spv::OpTypeStruct) pointer.members = memberBit(module.constantValue(subscript).value_or(0));
    pointer.type = type.op() == spv::OpTypeArray ? type[2] : 0;
  }
  pointers_.emplace(chain[2], pointer);
}

void OutputUse::note(Id pointer, uint64_t Use::*kind) {
  const auto found = pointers_.find(pointer);
  if (found != pointers_.end()) uses_[found->second.variable].*kind |= found->second.members;
}

}  // namespace rectify::spirv
