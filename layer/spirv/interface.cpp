#include "spirv/interface.h"

#include <algorithm>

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

}  // namespace rectify::spirv
