#include "bounds/layouts.h"

namespace rectify::bounds {
namespace {

constexpr uint64_t kMostCells = 128;

}  // namespace

void Layouts::add(Instruction type, uint32_t length) {
  Layout layout;
  uint64_t cells = 0;
  if (type.op() == spv::OpTypeInt) {
    cells = type[2] == 32 ? 1 : 0;
  } else if (type.op() == spv::OpTypeFloat) {
    cells = followsFloats_ && type[2] == 32 ? 1 : 0;
    layout.isFloat = true;
  } else if (type.op() == spv::OpTypeStruct) {
    for (const Id member : type.from(2)) {
      layout.parts.push_back({member, static_cast<uint32_t>(cells)});
      cells += cellsOf(member);
    }
  } else {
    layout = {.length = length, .parts = {{type[2], 0}}, .isFloat = isFloat(type[2])};
    cells = uint64_t{length} * cellsOf(type[2]);
  }
  if (cells == 0 || cells > kMostCells) return;
  layout.cells = static_cast<uint32_t>(cells);
  layouts_.try_emplace(type[1], std::move(layout));
}

const Layouts::Layout& Layouts::find(Id type) const {
  const auto found = layouts_.find(type);
  return found != layouts_.end() ? found->second : none_;
}

std::optional<Layouts::Part> Layouts::partOf(Id type, uint32_t index) const {
  const Layout& layout = find(type);
  if (index < layout.length) return Part{layout.parts[0].type, index * (layout.cells / layout.length)};
  if (layout.length != 0 || index >= layout.parts.size() || cellsOf(layout.parts[index].type) == 0) return std::nullopt;
  return layout.parts[index];
}

}  // namespace rectify::bounds
