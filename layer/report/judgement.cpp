#include "report/judgement.h"

#include "semantics/check.h"

namespace rectify {
namespace {

template <typename T>
uint32_t nativeCount(const DeclaredArray& declared, const NativeArray<T>& native) {
  return declared.form == SetterForm::WithCount ? native.dynamicCount : declared.count;
}

// How near to a pixel's edge the nearest of Vulkan's standard sample locations is.
float marginOfSamples(uint32_t samples) { return samples >= 16 ? 0 : 0.5F / static_cast<float>(std::max(samples, 1U)); }

// The pixels of which a viewport covers a sample: what Vulkan draws where R5 takes the floor.
Box coveredPixelsOf(const VkViewport& viewport, uint32_t samples = 1) {
  const auto shifted = [&](float distance) {
    constexpr float kJustUnder = 0.002F;
    VkViewport moved = viewport;
    moved.x += std::max(distance - kJustUnder, 0.0F);
    moved.y += std::max(distance - kJustUnder, 0.0F);
    return boxOf(moved);
  };
  const Box first = shifted(marginOfSamples(samples));
  const Box last = shifted(1 - marginOfSamples(samples));
  return {first.left, first.top, last.right, last.bottom};
}

bool isNegative(const VkRect2D& rect) { return rect.offset.x < 0 || rect.offset.y < 0; }
bool wraps(const VkRect2D& rect) {
  return overflows(rect.offset.x, rect.extent.width) || overflows(rect.offset.y, rect.extent.height);
}

class DrawJudge {
 public:
  explicit DrawJudge(const Draw& draw) : draw_(draw) {}

  std::vector<Verdict> judge() && {
    judgeSetters(draw_.declared.viewports, viewports_, draw_.state.viewports.set != 0);
    judgeSetters(draw_.declared.scissors, scissors_, draw_.state.scissors.set != 0);
    const bool hasBothArrays = verdicts_.empty();
    const uint32_t count = nativeCount(draw_.declared.viewports, viewports_);
    const SlotMask reachable = reachableSlots(count);
    if (draw_.declared.indices.constantOutOfRange) add(MessageId::IndexOutOfRange, 0, draw_.pipeline);

    // What is wrong with a value by itself is so whatever else is missing.
    const SlotMask doubtful = (reachable | firstSlots(count)) & ~untouchedSlots(firstSlots(count));
    forEachSlot(viewports_.slots.set & doubtful,
                [&](uint32_t slot) { judgeViewportAlone(slot, hasSlot(reachable, slot)); });
    forEachSlot(scissors_.slots.set & doubtful, [&](uint32_t slot) { judgeScissorAlone(slot); });
    const SlotMask complete = hasBothArrays ? judgeSlots(count, reachable, doubtful) : 0;
    // Fixing one finding must not bring out the next, so a slot is judged by as much as it has.
    forEachSlot(reachable & doubtful, [&](uint32_t slot) { judgeSlot(slot, hasSlot(complete, slot)); });
    return std::move(verdicts_);
  }

 private:
  void add(MessageId id, uint32_t slot, const Origin& culprit, bool isOfSettings = false) {
    const Origin* known = culprit.command != nullptr ? &culprit : nullptr;
    const auto isSame = [&](const Verdict& other) {
      if (other.id != id || other.isOfSettings != isOfSettings) return false;
      return isOfSettings || known == nullptr || other.culprit == nullptr || other.culprit->stack == known->stack;
    };
    if (std::ranges::none_of(verdicts_, isSame)) verdicts_.push_back({id, slot, known, isOfSettings});
  }

  // The slots that the driver and the profile hold alike, with values that no rule touches. Most are, and need no more
  // work.
  SlotMask untouchedSlots(SlotMask among) const {
    const ViewportArray& viewports = draw_.state.viewports;
    const ScissorArray& scissors = draw_.state.scissors;
    const Options& options = draw_.rules.options;
    if (options.flipY || !draw_.rules.unchangedViewports.includeAny() || draw_.rasterization.makesPointsOrLines ||
        draw_.rasterization.depthStates != 0 || !scissorTestIsOn(profile_, draw_.state))
      return 0;
    const Box room =
        draw_.target.sizeIsKnown() ? intersect(draw_.target.area, boxOf(draw_.target.size)) : draw_.target.area;
    SlotMask untouched = 0;
    forEachSlot(among & viewports.set & scissors.set & viewports_.slots.set & scissors_.slots.set, [&](uint32_t slot) {
      const VkViewport& viewport = viewports.items[slot];
      const VkRect2D& rect = scissors.items[slot];
      const Box box = scissors.box(slot);
      if (sameBits(viewport, viewports_.slots.items[slot]) && sameBits(rect, scissors_.slots.items[slot]) &&
          viewport.height > 0 && draw_.rules.unchangedViewports.include(viewport) && !box.empty() &&
          contains(room, box)) {
        untouched |= SlotMask{1} << slot;
      }
    });
    return untouched;
  }

  template <typename T>
  void judgeSetters(const DeclaredArray& declared, const NativeArray<T>& native, bool isStored) {
    if (declared.form == SetterForm::Static) {
      if (native.setSinceBind) add(MessageId::StaticStateSet, 0, native.lastCall);
    } else if (!native.wasSet()) {
      const bool isInherited = draw_.isInSecondary && (!isStored || draw_.native.loss.command == nullptr);
      if (isInherited) return add(MessageId::SecondaryStateUnset, 0, {});
      addUnset(0, native, isStored);
    } else if (!(declared.form == SetterForm::WithoutCount ? native.setWithoutCount : native.setWithCount)) {
      add(MessageId::SetterForm, 0, native.lastCall);
    }
  }

  template <typename T>
  void addUnset(uint32_t slot, const NativeArray<T>& native, bool isStored) {
    add(isStored ? MessageId::StateLost : MessageId::UnsetSlot, slot, isStored ? draw_.native.loss : native.lastCall);
  }

  // Gives those of the doubtful slots that Vulkan has all of.
  SlotMask judgeSlots(uint32_t count, SlotMask reachable, SlotMask doubtful) {
    if (count != nativeCount(draw_.declared.scissors, scissors_)) add(MessageId::CountMismatch, 0, scissors_.lastCall);
    if (scissorCountMismatches(profile_, draw_.state)) add(MessageId::ScissorCountMismatch, 0, scissors_.lastCall);
    // Vulkan wants every counted slot set, whether or not a primitive goes there.
    SlotMask complete = 0;
    forEachSlot(firstSlots(count) & doubtful, [&](uint32_t slot) {
      if (isSet(slot)) complete |= SlotMask{1} << slot;
    });
    forEachSlot(reachable & ~firstSlots(count), [&](uint32_t slot) {
      add(draw_.state.viewports.has(slot) ? MessageId::CountMismatch : MessageId::UnsetSlot, slot, viewports_.lastCall);
    });
    return complete;
  }

  // A computed index is taken to stay within the slots that the program has just shown it knows of.
  SlotMask reachableSlots(uint32_t count) const {
    const IndexValues& indices = draw_.declared.indices;
    const SlotMask computed = indices.computed & (firstSlots(count) | (draw_.state.viewports.set & viewports_.meant));
    return std::max<SlotMask>(indices.constants | computed, 1);
  }

  bool sharesScissor(uint32_t slot) const {
    return profile_.oneScissorServesAll && slot != 0 && draw_.state.scissors.set == 1;
  }

  bool isSet(uint32_t slot) {
    if (!viewports_.slots.has(slot)) {
      addUnset(slot, viewports_, draw_.state.viewports.has(slot));
    } else if (scissors_.slots.has(slot)) {
      return true;
    } else if (sharesScissor(slot)) {
      add(MessageId::ScissorShared, slot, scissors_.lastCall);
    } else {
      addUnset(slot, scissors_, draw_.state.scissors.has(slot));
    }
    return false;
  }

  // A slot with no reason of its own differs only through another slot, or was already reported at its call.
  template <typename T>
  void addDivergence(uint32_t slot, const NativeArray<T>& native) {
    switch (native.divergences[slot]) {
      case Divergence::LaterCall: return add(MessageId::StaleSlot, slot, native.lastCall);
      case Divergence::PassReset: return add(MessageId::PassReset, slot, draw_.native.pass);
      case Divergence::SetAside: return add(MessageId::StateSetAside, slot, draw_.native.settingAside);
      default: return;
    }
  }

  void judgeScissorAlone(uint32_t slot) {
    const VkRect2D& rect = scissors_.slots.items[slot];
    if (isNegative(rect)) add(MessageId::ScissorNegative, slot, scissors_.origins[slot]);
    if (wraps(rect)) add(MessageId::ScissorWrapped, slot, scissors_.origins[slot]);
  }

  void judgeViewportAlone(uint32_t slot, bool isReachable) {
    const VkViewport& viewport = viewports_.slots.items[slot];
    const Origin& origin = viewports_.origins[slot];
    // A bad viewport was reported by the call that set it.
    if (faultOf(draw_.rules, viewport)) return;
    if (viewport.width == 0 || (viewport.height == 0 && isReachable))
      return add(MessageId::ViewportEmpty, slot, origin);
    const Fit fit = place(draw_.rulesWithoutMoves, viewport).fit;
    if (fit == Fit::OverLimit) add(MessageId::ViewportOverLimit, slot, origin);
    if (draw_.rules.limits.viewports.fractions == VK_FALSE && isReachable &&
        place(draw_.rules, viewport).fit == Fit::Rounded)
      add(MessageId::FractionUnsupported, slot, origin);
    if (viewport.height >= 0) return;
    if (fit == Fit::Unflipped || draw_.rules.limits.negativeHeightNeedsLayer)
      add(MessageId::NegativeHeightUnsupported, slot, origin);
    if (isReachable && lacksHeightInY(viewport)) add(MessageId::ViewportAboveTarget, slot, origin);
  }

  // The height was negated, and y stayed at or near 0, so that it covers no pixel's centre. One that is far above, or
  // would still miss the target once it is fixed, was put out of sight on purpose.
  bool lacksHeightInY(VkViewport viewport) const {
    constexpr float kNearZero = -16;
    if (viewport.y > 0.5F || viewport.y < kNearZero) return false;
    viewport.y -= viewport.height;
    const Box room = draw_.target.sizeIsKnown() ? boxOf(draw_.target.size) : draw_.target.area;
    return !intersect(coveredPixelsOf(viewport), room).empty();
  }

  // What Vulkan lacks is taken as the program would set it: to the profile's value, or else to all of the area. The
  // lack has a finding of its own, which also explains any difference from the profile.
  void judgeSlot(uint32_t slot, bool isComplete) {
    const DerivedSlot derived = deriveSlot(draw_.rulesWithoutMoves, draw_.state, draw_.target, slot);
    Box scissor = derived.scissor.empty() ? kEverything : derived.scissor;
    if (scissors_.slots.has(slot)) scissor = intersect(boxOf(scissors_.slots.items[slot]), kEverything);
    Box viewportBox = derived.placement.box().empty() ? draw_.target.area : derived.placement.box();

    const VkViewport& viewport = viewports_.slots.items[slot];
    if (viewports_.slots.has(slot)) {
      if (faultOf(draw_.rules, viewport) || isEmpty(viewport)) return;
      if (intersect(scissor, boxOf(viewport, ViewportBox::Enclosing)).empty() && derived.visible().empty()) return;
      viewportBox = boxOf(viewport);
      if (isWanted(slot, viewport)) {
        judgeViewport(slot, viewport, scissor, derived.placement);
      } else if (isComplete) {
        addDivergence(slot, viewports_);
      }
      judgeDepth(slot, viewport);
    }
    if (scissors_.slots.has(slot)) judgeScissor(slot, viewportBox, scissor, derived.scissor, isComplete);
  }

  bool isWanted(uint32_t slot, const VkViewport& viewport) const {
    return sameBits(wantedViewport(profile_, draw_.state, draw_.target.size, slot), viewport);
  }

  void judgeDepth(uint32_t slot, const VkViewport& viewport) {
    constexpr DepthStates kBiased = kBiasIsEnabled | kBiasIsNotZero;
    const DepthStates states = draw_.rasterization.depthStates;
    const bool canLeaveRange = (states & (kShaderWritesDepth | kClipIsDisabled)) != 0 || (states & kBiased) == kBiased;
    // A depth attachment holds nothing outside 0..1 anyway.
    const bool isWholeRange = std::minmax({viewport.minDepth, viewport.maxDepth}) == std::pair(0.0F, 1.0F);
    if ((profile_.clampsDepth || draw_.rules.options.depthClamp) && canLeaveRange && !isWholeRange &&
        (states & kClampIsEnabled) == 0) {
      add(MessageId::DepthNotClamped, slot, draw_.pipeline);
    }
  }

  void judgeViewport(uint32_t slot, const VkViewport& viewport, const Box& scissor, const Placement& placement) {
    const Origin& origin = viewports_.origins[slot];
    if (draw_.rules.options.flipY || draw_.rules.options.halfPixel)
      add(MessageId::ViewportAdjusted, slot, origin, true);
    if (placement.fit != Fit::Exact && placement.fit != Fit::Rounded) return;
    if (!sameBits(placement.viewport, viewport)) add(MessageId::ViewportAdjusted, slot, origin);

    const Box open = intersect(scissor, draw_.target.area);
    const Box covered = draw_.rasterization.makesPointsOrLines
                            ? open
                            : intersect(open, coveredPixelsOf(placement.viewport, draw_.rasterization.samples));
    if (!contains(placement.box(), covered)) add(MessageId::ViewportBox, slot, origin);
  }

  void judgeScissor(uint32_t slot, const Box& viewportBox, const Box& scissor, const Box& wanted, bool isComplete) {
    const Origin& origin = scissors_.origins[slot];
    if (!contains(draw_.target.area, intersect(scissor, viewportBox))) add(MessageId::ScissorOutsideArea, slot, origin);
    if (scissorPassesTarget(profile_, draw_.target.size, edgesOf(scissor)))
      add(MessageId::ScissorPastTarget, slot, origin);
    const Box open = intersect(viewportBox, draw_.target.area);
    if (samePixels(intersect(open, scissor), intersect(open, wanted))) return;
    if (!scissorTestIsOn(profile_, draw_.state) && draw_.state.scissorTest == ScissorTest::Off) {
      return add(MessageId::ScissorTestOff, slot, origin);
    }
    if (!isComplete) return;
    if (sharesScissor(slot)) return add(MessageId::ScissorShared, slot, scissors_.lastCall);
    addDivergence(slot, scissors_);
  }

  const Draw& draw_;
  const Profile& profile_ = draw_.rules.profile;
  const NativeArray<VkViewport>& viewports_ = draw_.native.viewports;
  const NativeArray<VkRect2D>& scissors_ = draw_.native.scissors;
  std::vector<Verdict> verdicts_;
};

}  // namespace

std::vector<Verdict> judgeDraw(const Draw& draw) { return DrawJudge(draw).judge(); }

std::optional<Box> nativePixels(const Rules& rules, const NativeState& native, uint32_t slot) {
  if (!native.viewports.slots.has(slot) || !native.scissors.slots.has(slot)) return std::nullopt;
  const VkViewport& viewport = native.viewports.slots.items[slot];
  const VkRect2D& rect = native.scissors.slots.items[slot];
  if (faultOf(rules, viewport) || viewport.width == 0 || isNegative(rect) || wraps(rect)) return std::nullopt;
  return intersect(boxOf(rect), coveredPixelsOf(viewport));
}

std::optional<MessageId> judgeClear(const VkClearRect& rect, const Box& bounds, const Target& target) {
  const Box box = boxOf(rect.rect);
  if (box.empty() || rect.layerCount == 0 || !contains(target.area, box)) return MessageId::ClearOutsideArea;
  if (!contains(bounds, box)) return MessageId::ClearClipped;
  return std::nullopt;
}

}  // namespace rectify
