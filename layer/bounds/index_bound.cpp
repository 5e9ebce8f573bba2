#include "bounds/index_bound.h"

#include "bounds/features.h"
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
             Outputs outputs, Values::Method method)
      : Paths(parsed, method), entry_(entry), index_(index), outputs_(outputs), meshPointers_(parsed, index) {}

  IndexBound run(const VkSpecializationInfo* specialization) {
    Knowledge known = runDeclarations(module, entry_, specialization, values, effort);
    if (!(entry_.isMesh() ? findMeshPointers() : followVariable(known))) return {};
    const bool leavesAtReturn = !entry_.isMesh() && entry_.model != spv::ExecutionModelGeometry;
    if (runEntry(entry_.function, known) && leavesAtReturn) note(known.of(cell_));
    // The shader stores an index. If none was seen to leave the stage, it does so in a way that is not known here.
    if (effort.isSpent() || seen_.isEmpty()) return {};
    return {slots_, needsGuard_, !needsGuard_ && seen_.isExact()};
  }

 private:
  bool followVariable(Knowledge& known) {
    const Id type = module.typeOfVariable(index_.id, spv::StorageClassOutput);
    const Pointee variable = values.defineVariable(index_.id, type, known);
    const auto member = index_.blockType != 0 ? values.layouts.partOf(type, index_.member) : Layouts::Part{};
    if (variable.type == 0 || !member || index_.arrayLength != 0) return false;
    cell_ = variable.first + member->offset;
    followOtherOutputs(known);
    if (index_.hasInitializer) {
      values.store(index_.id, module.definitionOf(index_.id)[4], known);
    } else if (outputs_ == Outputs::Guarded) {
      known.set(cell_, Range::exactly(0));
    }
    return true;
  }

  // DXVK keeps the index in an ordinary output, and copies it from there.
  void followOtherOutputs(Knowledge& known) {
    for (const Id variable : entry_.interface) {
      const Id type = module.typeOfVariable(variable, spv::StorageClassOutput);
      if (variable == index_.id || values.defineVariable(variable, type, known).type == 0) continue;
      otherOutputs_.push_back(variable);
    }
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
      effort.spend(otherOutputs_.size());
      for (const Id output : otherOutputs_) values.forgetVariable(output, known);
      values.forgetLoads();
    }
    if (!entry_.isMesh()) return;
    using Pointers = spirv::IndexPointers;
    if (const Pointers::Pointer* pointer = op == spv::OpStore ? meshPointers_.find(instruction[1]) : nullptr) {
      note(pointer->pointee == Pointers::Pointee::Index ? values.rangeOf(instruction[2], known) : Range{});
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
  std::vector<Id> otherOutputs_;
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
  const Features features = featuresOf(*module, *entry);
  if (!features.areUnderstood) return {};
  const auto boundBy = [&](Values::Method method) {
    const auto boundWith = [&](IndexWatch::Outputs outputs) {
      return IndexWatch(*module, *entry, *index, outputs, method).run(specialization);
    };
    const IndexBound guarded = boundWith(IndexWatch::Outputs::Guarded);
    if (guarded.needsGuard || entry->isMesh()) return guarded;
    const IndexBound asWritten = boundWith(IndexWatch::Outputs::AsWritten);
    return asWritten.needsGuard ? IndexBound{guarded.slots} : asWritten;
  };
  const IndexBound ofIntegers = boundBy({.mayTruncate = features.relaxed == Relaxed::Anything});
  // Floats take so much of the effort and of the cells that they are followed only as a second try.
  const bool floatsMayHelp = features.castsBits && features.relaxed == Relaxed::Nothing;
  return ofIntegers == IndexBound{} && floatsMayHelp ? boundBy({.followsFloats = true}) : ofIntegers;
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
