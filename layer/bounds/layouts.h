#pragma once

#include <optional>
#include <unordered_map>

#include "spirv/instruction.h"

namespace rectify::bounds {

using spirv::Id;
using spirv::Instruction;

// Where the 32-bit integers of each type lie among its cells, and if asked, the floats that may hold one. Other scalars
// take none, and neither does a composite that has too many to follow.
class Layouts {
 public:
  struct Part {
    Id type = 0;
    uint32_t offset = 0;
  };

  explicit Layouts(bool followsFloats) : followsFloats_(followsFloats) {}

  // `length` is that of an array or a vector, or 0 if it is not known.
  void add(Instruction type, uint32_t length);

  uint32_t cellsOf(Id type) const { return find(type).cells; }
  // A scalar or a vector.
  bool isFloat(Id type) const { return find(type).isFloat; }
  // 0 unless it is an array or a vector that has cells.
  uint32_t lengthOf(Id type) const { return find(type).length; }
  // None if there is no such member or element, or it has no cells.
  std::optional<Part> partOf(Id type, uint32_t index) const;

 private:
  struct Layout {
    uint32_t cells = 0;
    uint32_t length = 0;
    // A structure's members, or the first element.
    std::vector<Part> parts;
    bool isFloat = false;
  };

  const Layout& find(Id type) const;

  bool followsFloats_;
  std::unordered_map<Id, Layout> layouts_;
  Layout none_;
};

}  // namespace rectify::bounds
