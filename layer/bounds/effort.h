#pragma once

#include <cstddef>

namespace rectify::bounds {

// The work that the analysis may still do. A limit in proportion to the module keeps its time and memory linear,
// however the loops and calls are nested.
class Effort {
 public:
  explicit Effort(size_t moduleWords) : left_(kForAnyModule + kForEachWord * moduleWords) {}

  void spend(size_t units) { left_ = units < left_ ? left_ - units : 0; }
  // For what the analysis cannot follow.
  void giveUp() { left_ = 0; }
  bool isSpent() const { return left_ == 0; }

 private:
  static constexpr size_t kForAnyModule = 200'000;
  static constexpr size_t kForEachWord = 8;

  size_t left_;
};

}  // namespace rectify::bounds
