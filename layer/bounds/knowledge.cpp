#include "bounds/knowledge.h"

namespace rectify::bounds {
namespace {

// This bounds the time of a change. To know less is always safe.
constexpr size_t kMostFacts = 1024;

}  // namespace

size_t Knowledge::positionOf(Cell cell) const {
  return static_cast<size_t>(std::ranges::lower_bound(facts_, cell, {}, &Fact::cell) - facts_.begin());
}

Range Knowledge::of(Cell cell) const {
  const size_t position = positionOf(cell);
  return position < facts_.size() && facts_[position].cell == cell ? facts_[position].range : Range{};
}

void Knowledge::set(Cell cell, Range range) {
  if (range == Range{}) return forget(cell, 1);
  const size_t position = positionOf(cell);
  if (position < facts_.size() && facts_[position].cell == cell) {
    facts_[position].range = range;
  } else if (facts_.size() < kMostFacts) {
    facts_.insert(facts_.begin() + static_cast<ptrdiff_t>(position), {cell, range});
  }
}

void Knowledge::forget(Cell first, uint32_t count) {
  const auto from = facts_.begin() + static_cast<ptrdiff_t>(positionOf(first));
  facts_.erase(from, std::find_if(from, facts_.end(), [&](const Fact& fact) { return fact.cell - first >= count; }));
}

bool Knowledge::join(const Knowledge& other, Range (*combine)(Range, Range)) {
  bool changes = false;
  auto theirs = other.facts_.begin();
  for (Fact& fact : facts_) {
    while (theirs != other.facts_.end() && theirs->cell < fact.cell) ++theirs;
    const bool isShared = theirs != other.facts_.end() && theirs->cell == fact.cell;
    const Range joined = isShared ? combine(fact.range, theirs->range) : Range{};
    changes |= joined != fact.range;
    fact.range = joined;
  }
  std::erase_if(facts_, [](const Fact& fact) { return fact.range == Range{}; });
  return changes;
}

}  // namespace rectify::bounds
