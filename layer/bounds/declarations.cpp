#include "bounds/declarations.h"

#include <cstring>

#include "vk/chain.h"

namespace rectify::bounds {
namespace {

// The IDs below a count.
Range below(Range count) { return count.low > 0 ? Range{0, count.high - 1} : Range{}; }

class Declarations {
 public:
  Declarations(const spirv::Module& module, const spirv::EntryPoint& entry, const VkSpecializationInfo* specialization,
               Values& values, Effort& effort)
      : module_(module), entry_(entry), values_(values) {
    if (specialization == nullptr) return;
    data_ = spanOf(static_cast<const std::byte*>(specialization->pData), specialization->dataSize);
    entries_ = spanOf(specialization->pMapEntries, specialization->mapEntryCount);
    for (uint32_t position = 0; position < entries_.size(); ++position) {
      // Drivers differ in which of two entries they take.
      if (!positions_.try_emplace(entries_[position].constantID, position).second) effort.giveUp();
    }
  }

  void run(Instruction instruction) {
    switch (instruction.op()) {
      case spv::OpExtInstImport:
        if (spirv::textIn(instruction.from(2)) == spirv::kGlslSet) values_.glsl = instruction[1];
        return;
      case spv::OpExecutionMode:
      case spv::OpExecutionModeId: return noteMode(instruction);
      case spv::OpDecorate:
        if (instruction[2] == spv::DecorationSpecId) constantIds_[instruction[1]] = instruction[3];
        if (instruction[2] == spv::DecorationBuiltIn && instruction[3] == spv::BuiltInWorkgroupSize)
          workgroupSize_ = instruction[1];
        return;
      case spv::OpTypeVoid: values_.voidType = instruction[1]; return;
      case spv::OpTypeInt:
      case spv::OpTypeFloat:
      case spv::OpTypeStruct: return values_.layouts.add(instruction, 0);
      case spv::OpTypeVector: return values_.layouts.add(instruction, instruction[3]);
      case spv::OpTypeArray: {
        const Range length = values_.rangeOf(instruction[3], known);
        return values_.layouts.add(instruction, length.isExact() ? static_cast<uint32_t>(length.low) : 0);
      }
      case spv::OpConstant:
        return values_.defineConstant(instruction[2], instruction[1], Range::exactly(instruction[3]));
      case spv::OpConstantNull: return values_.defineConstant(instruction[2], instruction[1], Range::exactly(0));
      case spv::OpSpecConstant: return values_.defineConstant(instruction[2], instruction[1], specialized(instruction));
      case spv::OpConstantComposite:
      case spv::OpSpecConstantComposite:
      case spv::OpSpecConstantOp: return values_.execute(instruction, known);
      case spv::OpVariable:
        if (instruction[3] == spv::StorageClassPrivate) declareVariable(module_, instruction, values_, known);
        return;
      default: return;
    }
  }

  // After the rest, since the size of a workgroup may be declared last.
  void declareBuiltInInput(Id variable) {
    const Id type = module_.typeOfVariable(variable, spv::StorageClassInput);
    const uint32_t builtIn = type != 0 ? module_[variable].builtIn.value_or(0) : 0;
    if (builtIn == spv::BuiltInInvocationId && entry_.model == spv::ExecutionModelGeometry) {
      declareInput(variable, type, {below(Range::exactly(invocations_))});
    } else if (builtIn == spv::BuiltInLocalInvocationId) {
      declareInput(variable, type, {below(localSize(0)), below(localSize(1)), below(localSize(2))});
    } else if (builtIn == spv::BuiltInLocalInvocationIndex) {
      const Range area = resultOf(spv::OpIMul, localSize(0), localSize(1), {});
      declareInput(variable, type, {below(resultOf(spv::OpIMul, area, localSize(2), {}))});
    }
  }

  Knowledge known;

 private:
  void noteMode(Instruction mode) {
    if (mode[1] != entry_.function) return;
    if (mode[2] == spv::ExecutionModeInvocations) invocations_ = std::max(invocations_, mode[3]);
    if (mode[2] == spv::ExecutionModeLocalSize || mode[2] == spv::ExecutionModeLocalSizeId) localSize_ = mode;
  }

  Range specialized(Instruction constant) const {
    const auto id = constantIds_.find(constant[2]);
    const auto position = id != constantIds_.end() ? positions_.find(id->second) : positions_.end();
    if (position == positions_.end()) return Range::exactly(constant[3]);
    const VkSpecializationMapEntry& given = entries_[position->second];
    uint32_t bits = 0;
    if (given.size != sizeof bits || uint64_t{given.offset} + sizeof bits > data_.size()) return {};
    std::memcpy(&bits, &data_[given.offset], sizeof bits);
    return Range::exactly(bits);
  }

  // The decorated constant takes precedence over the execution mode.
  Range localSize(uint32_t axis) {
    if (workgroupSize_ != 0) return values_.rangeOf(workgroupSize_, known, axis);
    const uint32_t operand = localSize_[3 + axis];
    return localSize_[2] == spv::ExecutionModeLocalSizeId ? values_.rangeOf(operand, known) : Range::exactly(operand);
  }

  void declareInput(Id variable, Id type, std::initializer_list<Range> ranges) {
    if (values_.layouts.cellsOf(type) != ranges.size()) return;
    Cell cell = values_.defineVariable(variable, type, known).first;
    for (const Range range : ranges) known.set(cell++, range);
  }

  const spirv::Module& module_;
  const spirv::EntryPoint& entry_;
  Values& values_;
  std::span<const std::byte> data_;
  std::span<const VkSpecializationMapEntry> entries_;
  // From a constant's ID in the module to its ID in the pipeline, and from that to its entry.
  std::unordered_map<Id, uint32_t> constantIds_;
  std::unordered_map<uint32_t, uint32_t> positions_;
  uint32_t invocations_ = 1;
  Instruction localSize_;
  Id workgroupSize_ = 0;
};

}  // namespace

Knowledge runDeclarations(const spirv::Module& module, const spirv::EntryPoint& entry,
                          const VkSpecializationInfo* specialization, Values& values, Effort& effort) {
  Declarations declarations(module, entry, specialization, values, effort);
  spirv::forEachInstruction(module.declarations(), [&](Instruction instruction) {
    declarations.run(instruction);
    return !effort.isSpent();
  });
  for (const Id variable : entry.interface) declarations.declareBuiltInInput(variable);
  return std::move(declarations.known);
}

void declareVariable(const spirv::Module& module, Instruction variable, Values& values, Knowledge& known) {
  values.defineVariable(variable[2], module.definitionOf(variable[1])[3], known);
  if (variable[4] != 0) values.store(variable[2], variable[4], known);
}

}  // namespace rectify::bounds
