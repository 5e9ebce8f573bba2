#include "spirv/index_pointers.h"

namespace rectify::spirv {

IndexPointers::IndexPointers(const Module& module, const IndexVariable& index) : module_(module), index_(index) {
  pointers_.emplace(index.id, Pointer{index.arrayLength != 0 ? Pointee::Array : elementPointee()});
}

const IndexPointers::Pointer* IndexPointers::find(Id id) const {
  const auto found = pointers_.find(id);
  return found != pointers_.end() ? &found->second : nullptr;
}

void IndexPointers::visit(Instruction instruction) {
  switch (instruction.op()) {
    case spv::OpAccessChain:
    case spv::OpInBoundsAccessChain:
    case spv::OpCopyObject: followChain(instruction); break;
    case spv::OpCopyMemory:
    case spv::OpCopyMemorySized: escaped_ |= find(instruction[1]) != nullptr; break;
    // frexp stores through a pointer. Debug information names variables too, but gives no value.
    case spv::OpExtInst:
      if (module_.definitionOf(instruction[1]).op() == spv::OpTypeVoid) break;
      for (const Id argument : instruction.from(5)) escaped_ |= find(argument) != nullptr;
      break;
    case spv::OpFunctionCall:
      for (const Id argument : instruction.from(4)) escaped_ |= find(argument) != nullptr;
      break;
    default: break;
  }
}

void IndexPointers::followChain(Instruction chain) {
  const Pointer* base = find(chain[3]);
  if (base == nullptr) return;
  Pointer pointer = *base;
  for (const Id subscript : chain.from(4)) {
    if (pointer.pointee == Pointee::Array) {
      pointer = {elementPointee(), subscript};
    } else if (pointer.pointee == Pointee::Block && module_.constantValue(subscript).value_or(0) == index_.member) {
      // Without a value, a member's subscript is OpConstantNull.
      pointer.pointee = Pointee::Index;
    } else {
      return;
    }
  }
  pointers_.emplace(chain[2], pointer);
}

IndexValues storedIndicesOf(Words words, uint32_t model, std::string_view name) {
  const std::optional<Module> module = Module::parse(words);
  const EntryPoint* entry = module ? module->findEntryPoint(model, name) : nullptr;
  const auto index = entry != nullptr ? module->findIndex(*entry, spv::StorageClassOutput) : std::nullopt;
  if (!index) return {.computed = kAllSlots};

  IndexValues values;
  IndexPointers pointers(*module, *index);
  forEachInstruction(module->functions(), [&](Instruction instruction) {
    pointers.visit(instruction);
    if (instruction.op() != spv::OpStore || pointers.find(instruction[1]) == nullptr) return true;
    const std::optional<uint32_t> value = module->constantValue(instruction[2]);
    if (!value) values.computed = kAllSlots;
    values.constantOutOfRange |= value >= kSlotCount;
    if (value && *value < kSlotCount) values.constants |= SlotMask{1} << *value;
    return true;
  });
  if (pointers.escaped() || index->hasInitializer) values.computed = kAllSlots;
  return values;
}

}  // namespace rectify::spirv
