#pragma once

#include <cstddef>
#include <vector>

#include "bounds/range.h"

namespace rectify::bounds {

// Names one 32-bit integer of a variable or of a result. Those of one composite follow each other.
using Cell = uint32_t;

// What is known of cells at one point of a shader, on every path that leads there.
class Knowledge {
 public:
  Range of(Cell cell) const;
  void set(Cell cell, Range range);
  void forget(Cell first, uint32_t count);
  // Keeps what also holds on another path. Returns whether that changes anything.
  bool join(const Knowledge& other, Range (*combine)(Range, Range));

  size_t size() const { return facts_.size(); }

 private:
  struct Fact {
    Cell cell;
    Range range;
  };

  size_t positionOf(Cell cell) const;

  // In the order of their cells.
  std::vector<Fact> facts_;
};

}  // namespace rectify::bounds
