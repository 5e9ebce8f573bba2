#include "spirv/interface.h"

#include <algorithm>

#include "spirv/output_use.h"

namespace rectify::spirv {
namespace {

// Beyond every device's limits, and small enough to multiply. It also stands for a size that is not known, as that of
// an array whose length is a specialization constant.
constexpr uint64_t kHuge = 1U << 16U;
constexpr uint64_t kLocationBits = 64;

struct Size {
  uint64_t locations = kHuge;
  uint64_t components = kHuge;
};

// Types are declared after their parts, so one pass sizes them all, with no recursion for a module to exhaust.
class TypeSizes {
 public:
  explicit TypeSizes(const Module& module) {
    forEachInstruction(module.declarations(), [&](Instruction type) {
      if (const std::optional<Size> size = measure(module, type)) {
        sizes_[type[1]] = {std::min(size->locations, kHuge), std::min(size->components, kHuge)};
      }
      return true;
    });
  }

  Size of(Id type) const {
    const auto found = sizes_.find(type);
    return found != sizes_.end() ? found->second : Size{};
  }

 private:
  std::optional<Size> measure(const Module& module, Instruction type) const {
    const auto times = [&](uint64_t count) {
      return Size{of(type[2]).locations * count, of(type[2]).components * count};
    };
    switch (type.op()) {
      case spv::OpTypeBool: return Size{1, 1};
      case spv::OpTypeInt:
      case spv::OpTypeFloat: return Size{1, type[2] == 64 ? 2U : 1U};
      case spv::OpTypeVector: return Size{(times(type[3]).components + 3) / 4, times(type[3]).components};
      case spv::OpTypeMatrix: return times(type[3]);
      case spv::OpTypeArray: return times(module.constantValue(type[3]).value_or(kHuge));
      case spv::OpTypeStruct: {
        Size sum{0, 0};
        for (const Id member : type.from(2)) {
          sum = {sum.locations + of(member).locations, sum.components + of(member).components};
        }
        return sum;
      }
      default: return std::nullopt;
    }
  }

  std::unordered_map<Id, Size> sizes_;
};

uint64_t bitsBelow(uint64_t end) { return end >= kLocationBits ? ~uint64_t{0} : (uint64_t{1} << end) - 1; }

bool holdsPrimitiveIndices(const Declaration& variable) {
  return variable.builtIn >= spv::BuiltInPrimitivePointIndicesEXT &&
         variable.builtIn <= spv::BuiltInPrimitiveTriangleIndicesEXT;
}

// For one vertex or primitive. Of a block of built-ins, only what is stored takes room.
uint64_t locationsOfMeshOutput(const Module& module, const TypeSizes& sizes, Id type, uint64_t storedMembers) {
  if (!module[type].builtIn) return sizes.of(type).locations;
  uint64_t locations = 0;
  uint32_t member = 0;
  const Instruction block = module.definitionOf(type);
  for (const Id memberType : block.from(2)) {
    if ((storedMembers & memberBit(member++)) != 0) locations += sizes.of(memberType).locations;
  }
  return locations;
}

}  // namespace

InterfaceUse interfaceUseOf(const Module& module, const EntryPoint& entry, spv::StorageClass storage) {
  const TypeSizes sizes(module);
  InterfaceUse use;
  for (const Id variable : entry.interface) {
    Id type = module.typeOfVariable(variable, storage);
    if (type == 0) continue;
    // The array over vertices or primitives takes no locations.
    if (entry.isMesh() || module[variable].isPerVertex) type = module.elementOf(type);
    const Size size = sizes.of(type);
    use.components += size.components;
    if (const auto first = module[variable].location) {
      use.locations |= bitsBelow(*first + size.locations) & ~bitsBelow(*first);
    }
    if (const auto last = module[module.elementOf(type)].lastMemberLocation) {
      use.locations |= bitsBelow(*last + size.locations);
    }
  }
  return use;
}

// The formula is that of the specification's section "Mesh Shader Output".
bool hasRoomForPrimitiveOutput(const Module& module, const EntryPoint& entry, const MeshLimits& limits) {
  const TypeSizes sizes(module);
  const OutputUse use(module, entry);
  uint64_t perVertex = 0;
  uint64_t perPrimitive = 1;
  uint64_t payloadBytes = 0;
  uint64_t views = 1;
  for (const Id variable : entry.interface) {
    // Then any output may be kept once for each view.
    if (module[variable].builtIn == spv::BuiltInViewIndex) views = std::max(limits.views, 1U);
    if (const Id payload = module.typeOfVariable(variable, spv::StorageClassTaskPayloadWorkgroupEXT)) {
      payloadBytes += 4 * sizes.of(payload).components;
    }
    const Id type = module.elementOf(module.typeOfVariable(variable, spv::StorageClassOutput));
    if (type == 0 || holdsPrimitiveIndices(module[variable])) continue;
    (module[variable].isPerPrimitive || module[type].isPerPrimitive ? perPrimitive : perVertex) +=
        locationsOfMeshOutput(module, sizes, type, use.stored(variable));
  }

  constexpr uint64_t kLocationBytes = 16;
  const auto bytesOf = [&](uint64_t locations, uint64_t count, uint64_t granularity) {
    granularity = std::max<uint64_t>(granularity, 1);
    return std::min(locations, kHuge) * kLocationBytes *
           ((std::min(count, kHuge) + granularity - 1) / granularity * granularity);
  };
  const Declaration& function = module[entry.function];
  const uint64_t bytes = views * (bytesOf(perVertex, function.outputVertices, limits.vertexGranularity) +
                                  bytesOf(perPrimitive, function.outputPrimitives, limits.primitiveGranularity));
  return bytes <= limits.outputBytes && bytes + payloadBytes <= limits.payloadAndOutputBytes;
}

}  // namespace rectify::spirv
