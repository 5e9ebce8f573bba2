#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>

#include "spirv/instruction.h"

namespace rectify::spirv {

struct EntryPoint {
  Instruction instruction;
  uint32_t model;
  Id function;
  std::string_view name;
  Words interface;

  bool isMesh() const { return model == spv::ExecutionModelMeshEXT || model == spv::ExecutionModelMeshNV; }
};

// What the declarations say about one ID.
struct Declaration {
  Instruction definition;
  // The OpDecorate or OpMemberDecorate that makes it, or a member of it, ViewportIndex.
  Instruction indexDecoration;
  std::optional<uint32_t> location;
  std::optional<uint32_t> lastMemberLocation;
  std::optional<uint32_t> stream;
  std::optional<uint32_t> builtIn;
  // Bit i: member i is that built-in, or for bit 0, the variable is.
  uint64_t viewportMaskMembers = 0;
  uint64_t shadingRateMembers = 0;
  // Bit i: member i has an Offset, or for bit 0, the variable has. On an output, that means transform feedback.
  uint64_t offsetMembers = 0;
  bool isFlat = false;
  bool isPerPrimitive = false;
  bool isPerVertex = false;
  // For an entry point's function.
  bool makesPointsOrLines = false;
  bool writesDepth = false;
  uint32_t outputVertices = 0;
  uint32_t outputPrimitives = 0;
};

// A variable that is, or holds, ViewportIndex.
struct IndexVariable {
  Id id = 0;
  Instruction decoration;
  // 0 unless the built-in is the 32-bit integer that Vulkan requires.
  Id integerType = 0;
  // Set for a mesh shader's per-primitive array.
  Id arrayLength = 0;
  // Set for a member of a block.
  Id blockType = 0;
  uint32_t member = 0;
  bool hasInitializer = false;
  bool isCaptured = false;
};

// Members from 63 on share the last bit.
constexpr uint64_t memberBit(uint32_t member) { return uint64_t{1} << (member < 63 ? member : 63); }

bool isViewportMask(uint32_t builtIn);
bool isPointOrLineMode(uint32_t mode);

// An index of everything before a module's first function. It refers to the words that it was made from.
class Module {
 public:
  static std::optional<Module> parse(Words words);

  Words header() const { return words_.first(kHeaderWords); }
  Words declarations() const { return words_.subspan(kHeaderWords, functionsOffset_ - kHeaderWords); }
  Words functions() const { return words_.subspan(functionsOffset_); }

  const std::vector<EntryPoint>& entryPoints() const { return entryPoints_; }
  const EntryPoint* findEntryPoint(uint32_t model, std::string_view name) const;

  // Empty for an ID that is not declared.
  const Declaration& operator[](Id id) const;
  Instruction definitionOf(Id id) const { return (*this)[id].definition; }
  std::optional<uint32_t> constantValue(Id id) const;

  // The type that a variable of that storage class holds; 0 for any other ID.
  Id typeOfVariable(Id variable, spv::StorageClass storage) const;
  // Without one level of array.
  Id elementOf(Id type) const;
  std::optional<IndexVariable> findIndex(const EntryPoint& entry, spv::StorageClass storage) const;

  // Deprecated, and emitted by no current compiler. What they decorate is not in the index.
  bool usesDecorationGroups() const { return usesDecorationGroups_; }

 private:
  bool add(Instruction instruction);
  bool addEntryPoint(Instruction instruction);
  void addDecoration(Instruction instruction, size_t kindWord);

  Words words_;
  size_t functionsOffset_ = 0;
  std::vector<EntryPoint> entryPoints_;
  // Not a vector: its size would follow the ID bound, which a small module can set at will.
  std::unordered_map<Id, Declaration> declarations_;
  bool usesDecorationGroups_ = false;
};

}  // namespace rectify::spirv
