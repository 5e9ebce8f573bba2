#pragma once

#include "semantics/box.h"
#include "semantics/vectors.h"
#include "support/compiler.h"

namespace rectify {

// A Box in one vector, with its edges held to 16 bits, which is as far as viewports and render areas reach. The far
// edges are kept inverted, so that an intersection is one instruction.
class ShortBox {
 public:
  // Half the size, for keeping.
  class Packed {
    friend ShortBox;
    uint64_t bits_ = std::bit_cast<uint64_t>(std::array<int16_t, 4>{0, 0, -1, -1});
  };

  // Left, top, right and bottom.
  explicit ShortBox(Integers edges) : lanes_(saturated(edges ^ kFarEdges)) {}
  explicit ShortBox(const Box& box) : ShortBox(std::bit_cast<Integers>(box)) {}
  explicit ShortBox(Packed packed) : lanes_(std::bit_cast<Shorts>(Halves{packed.bits_, 0})) {}
  RECTIFY_ALWAYS_INLINE explicit ShortBox(const VkRect2D& rect) : ShortBox(edgesOfRect(rect)) {}

  Packed packed() const {
    Packed packed;
    packed.bits_ = std::bit_cast<Halves>(lanes_)[0];
    return packed;
  }

  Box box() const { return std::bit_cast<Box>(edges()); }

  // The fields of a VkRect2D. For a box that was cut to non-negative edges.
  RECTIFY_ALWAYS_INLINE Words rectFields() const {
    const auto all = std::bit_cast<Words>(edges());
    const Words fields = all - originUnderSize(all);
    if (anyIsNegative(fields + std::bit_cast<Words>(kFarEdges))) [[unlikely]]
      return Words{};
    return fields;
  }

  RECTIFY_ALWAYS_INLINE friend ShortBox intersect(ShortBox a, ShortBox b) {
    a.lanes_ = greatest(a.lanes_, b.lanes_);
    return a;
  }

 private:
  static constexpr Integers kFarEdges{0, 0, -1, -1};

  RECTIFY_ALWAYS_INLINE static Integers edgesOfRect(const VkRect2D& rect) {
    const auto fields = leadingWordsOf<Words>(rect);
    const Words edges = fields + originUnderSize(fields);
    // What is negative or has wrapped is R6's business.
    if (anyIsNegative(fields | edges)) [[unlikely]]
      return std::bit_cast<Integers>(boxOf(rect));
    return std::bit_cast<Integers>(edges);
  }

  Integers edges() const { return widened(lanes_) ^ kFarEdges; }

  Shorts lanes_;
};

}  // namespace rectify
