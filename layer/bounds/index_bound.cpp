#include "bounds/index_bound.h"

#include "bounds/paths.h"
#include "spirv/index_pointers.h"

namespace rectify::bounds {
namespace {

// Notes the index wherever it leaves the stage.
class IndexWatch final : public Paths {
 public:
  // The guard gives an index that was never written the value 0, and keeps it over an emit. Without the guard, both are
  // undefined.
  enum class Outputs : uint8_t { Guarded, AsWritten };

  IndexWatch(const spirv::Module& parsed, const spirv::EntryPoint& entry, const spirv::IndexVariable& index,
             Outputs outputs)
      : Paths(parsed), entry_(entry), index_(index), outputs_(outputs), meshPointers_(parsed, index) {}

  IndexBound run(const VkSpecializationInfo* specialization) {
    Knowledge known = runDeclarations(module, entry_, specialization, values, effort);
    if (!(entry_.isMesh() ? findMeshPointers() : followVariable(known))) return {};
    const bool leavesAtReturn = !entry_.isMesh() && entry_.model != spv::ExecutionModelGeometry;
    if (runEntry(entry_.function, known) && leavesAtReturn) note(known.of(cell_));
    if (effort.isSpent()) return {};
    return {slots_, needsGuard_, !needsGuard_ && seen_.isExact()};
  }

 private:
  bool followVariable(Knowledge& known) {
    const Id type = module.typeOfVariable(index_.id, spv::StorageClassOutput);
    const Pointee variable = values.defineVariable(index_.id, type, known);
    const auto member = index_.blockType != 0 ? values.layouts.partOf(type, index_.member) : Layouts::Part{};
    if (variable.type == 0 || !member || index_.arrayLength != 0) return false;
    cell_ = variable.first + member->offset;
    if (index_.hasInitializer) {
      values.store(index_.id, module.definitionOf(index_.id)[4], known);
    } else if (outputs_ == Outputs::Guarded) {
      known.set(cell_, Range::exactly(0));
    }
    return true;
  }

  // Other invocations write a mesh shader's outputs too, so there each store counts.
  bool findMeshPointers() {
    spirv::forEachInstruction(module.functions(), [&](Instruction instruction) {
      meshPointers_.visit(instruction);
      return true;
    });
    return !meshPointers_.escaped() && !index_.hasInitializer;
  }

  void watch(Instruction instruction, Knowledge& known) override {
    const uint32_t op = instruction.op();
    if (op == spv::OpEmitVertex || op == spv::OpEmitStreamVertex) {
      note(known.of(cell_));
      if (outputs_ == Outputs::AsWritten) known.forget(cell_, 1);
      values.forgetLoads();
    }
    if (!entry_.isMesh()) return;
    using Pointers = spirv::IndexPointers;
    if (const Pointers::Pointer* pointer = op == spv::OpStore ? meshPointers_.find(instruction[1]) : nullptr) {
      note(pointer->pointee == Pointers::Pointee::Index ? values.rangeOf(instruction[2], known) : Range{});
    }
    // frexp can write it too.
    for (const Id argument :
         op == spv::OpExtInst && instruction[3] == values.glsl ? instruction.from(5) : spirv::Words()) {
      if (meshPointers_.find(argument) != nullptr) note({});
    }
  }

  void note(Range index) {
    constexpr Range kSlots{0, kSlotCount - 1};
    const Range inSlots = intersect(index, kSlots);
    if (!inSlots.isEmpty()) slots_ = std::max(slots_, static_cast<uint32_t>(inSlots.high) + 1);
    needsGuard_ |= inSlots != index;
    seen_ = unite(seen_, index);
    // Nothing is left to learn.
    if (needsGuard_ && slots_ == kSlotCount) effort.giveUp();
  }

  const spirv::EntryPoint& entry_;
  const spirv::IndexVariable& index_;
  Outputs outputs_;
  spirv::IndexPointers meshPointers_;
  Cell cell_ = 0;
  uint32_t slots_ = 1;
  bool needsGuard_ = false;
  Range seen_{1, 0};
};

}  // namespace

IndexBound boundIndex(const spirv::Stage& stage, const VkSpecializationInfo* specialization) {
  const std::optional<spirv::Module> module = spirv::Module::parse(stage.words);
  const spirv::EntryPoint* entry = module ? module->findEntryPoint(stage.model, stage.name) : nullptr;
  const auto index = entry != nullptr ? module->findIndex(*entry, spv::StorageClassOutput) : std::nullopt;
  if (!index || index->integerType == 0) return {};
  const auto boundWith = [&](IndexWatch::Outputs outputs) {
    return IndexWatch(*module, *entry, *index, outputs).run(specialization);
  };
  const IndexBound guarded = boundWith(IndexWatch::Outputs::Guarded);
  if (guarded.needsGuard || entry->isMesh()) return guarded;
  const IndexBound asWritten = boundWith(IndexWatch::Outputs::AsWritten);
  return asWritten.needsGuard ? IndexBound{guarded.slots} : asWritten;
}

IndexValues indexValuesOf(const spirv::Stage& stage, const VkSpecializationInfo* specialization) {
  const IndexBound bound = boundIndex(stage, specialization);
  if (bound.isConstant) return {.constants = SlotMask{1} << (bound.slots - 1)};
  IndexValues values = spirv::storedIndicesOf(stage.words, stage.model, stage.name);
  values.constants &= firstSlots(bound.slots);
  values.computed &= firstSlots(bound.slots);
  values.constantOutOfRange &= bound.needsGuard;
  return values;
}

}  // namespace rectify::bounds
