#include "report/judgement.h"

#include "semantics/check.h"

namespace rectify {
namespace {

template <typename T>
uint32_t nativeCount(const DeclaredArray& declared, const NativeArray<T>& native) {
  return declared.form == SetterForm::WithCount ? native.dynamicCount : declared.count;
}

template <typename T>
std::optional<MessageId> judgeSetters(const DeclaredArray& declared, const NativeArray<T>& native, bool stored) {
  if (declared.form == SetterForm::Static) {
    return native.setSinceBind ? std::optional(MessageId::StaticStateSet) : std::nullopt;
  }
  if (declared.form == SetterForm::Plain ? native.setPlain : native.setWithCount) return std::nullopt;
  if (native.setPlain || native.setWithCount) return MessageId::SetterForm;
  return stored ? MessageId::StateLost : MessageId::UnsetSlot;
}

// The pixels whose centres a viewport covers: what Vulkan draws where R5 takes the floor.
Box pixelCentresOf(VkViewport viewport) {
  constexpr float kJustUnderHalf = 0.498F;
  viewport.x += kJustUnderHalf;
  viewport.y += kJustUnderHalf;
  return boxOf(viewport);
}

bool overflows(int32_t offset, uint32_t extent) { return int64_t{offset} + extent > INT32_MAX; }

class DrawJudge {
 public:
  explicit DrawJudge(const Draw& draw) : draw_(draw), profile_(draw.rules.profile) {}

  std::vector<Finding> judge() && {
    const auto& [viewports, scissors] = draw_.native;
    add(judgeSetters(draw_.declared.viewports, viewports, draw_.state.viewports.set != 0), 0);
    add(judgeSetters(draw_.declared.scissors, scissors, draw_.state.scissors.set != 0), 0);
    if (!findings_.empty()) return std::move(findings_);

    const uint32_t count = nativeCount(draw_.declared.viewports, viewports);
    if (count != nativeCount(draw_.declared.scissors, scissors)) add(MessageId::CountMismatch, 0);
    if (scissorCountMismatches(profile_, draw_.state)) add(MessageId::ScissorCountMismatch, 0);
    if (draw_.declared.indices.constantOutOfRange) add(MessageId::IndexOutOfRange, 0);

    const SlotMask reachable = reachableSlots(count);
    for (uint32_t slot = 0; slot < kSlotCount; ++slot) {
      if (slot < count) {
        // Vulkan wants every counted slot set, whether or not a primitive goes there.
        if (isSet(slot) && hasSlot(reachable, slot)) judgeSlot(slot);
      } else if (hasSlot(reachable, slot)) {
        add(draw_.state.viewports.has(slot) ? MessageId::CountMismatch : MessageId::UnsetSlot, slot);
      }
    }
    return std::move(findings_);
  }

 private:
  void add(std::optional<MessageId> id, uint32_t slot) {
    if (id && std::ranges::find(findings_, *id, &Finding::id) == findings_.end()) findings_.push_back({*id, slot});
  }

  // A computed index is taken to stay within the slots that the program has shown it knows of.
  SlotMask reachableSlots(uint32_t count) const {
    const IndexValues& indices = draw_.declared.indices;
    const SlotMask computed = indices.computed ? firstSlots(count) | draw_.state.viewports.set : 0;
    return std::max<SlotMask>(indices.constants | computed, 1);
  }

  bool sharesScissor(uint32_t slot) const {
    return profile_.oneScissorServesAll && slot != 0 && draw_.state.scissors.set == 1;
  }

  bool isSet(uint32_t slot) {
    if (!draw_.native.viewports.slots.has(slot)) {
      add(draw_.state.viewports.has(slot) ? MessageId::StateLost : MessageId::UnsetSlot, slot);
    } else if (!draw_.native.scissors.slots.has(slot)) {
      const MessageId unset = sharesScissor(slot) ? MessageId::ScissorShared : MessageId::UnsetSlot;
      add(draw_.state.scissors.has(slot) ? MessageId::StateLost : unset, slot);
    } else {
      return true;
    }
    return false;
  }

  MessageId staleness(bool outlivedPass) const {
    return outlivedPass && profile_.passEndResets ? MessageId::PassReset : MessageId::StaleSlot;
  }

  void judgeSlot(uint32_t slot) {
    const VkViewport& viewport = draw_.native.viewports.slots.items[slot];
    const VkRect2D& rect = draw_.native.scissors.slots.items[slot];
    if (rect.offset.x < 0 || rect.offset.y < 0) add(MessageId::ScissorNegative, slot);
    if (overflows(rect.offset.x, rect.extent.width) || overflows(rect.offset.y, rect.extent.height)) {
      add(MessageId::ScissorWrapped, slot);
    }
    // A bad viewport was reported by the call that set it.
    if (faultOf(draw_.rules, viewport)) return;
    if (viewport.width == 0 || viewport.height == 0) return add(MessageId::ViewportEmpty, slot);

    const DerivedSlot derived = deriveSlot(draw_.rules, draw_.state, draw_.target, slot);
    const Box scissor = intersect(boxOf(rect), kEverything);
    if (intersect(scissor, enclosingBoxOf(fieldsOf(viewport))).empty() && derived.visible().empty()) return;
    judgeViewport(slot, viewport, scissor, derived.placement);
    judgeScissor(slot, boxOf(viewport), scissor, derived.scissor);
    judgeDepth(slot, viewport);
  }

  void judgeDepth(uint32_t slot, const VkViewport& viewport) {
    constexpr DepthStates kBiased = kBiasIsEnabled | kBiasIsNotZero;
    const DepthStates states = draw_.depthStates;
    const bool canLeaveRange = (states & (kShaderWritesDepth | kClipIsDisabled)) != 0 || (states & kBiased) == kBiased;
    // A depth attachment holds nothing outside 0..1 anyway.
    const bool isWholeRange = std::minmax({viewport.minDepth, viewport.maxDepth}) == std::pair(0.0F, 1.0F);
    if ((profile_.clampsDepth || draw_.rules.options.depthClamp) && canLeaveRange && !isWholeRange &&
        (states & kClampIsEnabled) == 0) {
      add(MessageId::DepthNotClamped, slot);
    }
  }

  void judgeViewport(uint32_t slot, const VkViewport& viewport, const Box& scissor, const Placement& placement) {
    const auto wanted = wantedViewport(profile_, draw_.state, draw_.target, servingSlot(profile_, draw_.state, slot));
    if (!wanted || !sameBits(*wanted, viewport)) return add(staleness(draw_.native.viewports.outlivedPass), slot);
    if (placement.fit == Fit::OverLimit) return add(MessageId::ViewportOverLimit, slot);
    if (placement.fit == Fit::Unflipped || (viewport.height < 0 && draw_.rules.limits.negativeHeightNeedsLayer)) {
      return add(MessageId::NegativeHeightUnsupported, slot);
    }
    if (!sameBits(placement.viewport, viewport)) return add(MessageId::ViewportAdjusted, slot);

    const Box open = intersect(scissor, draw_.target.area);
    const Box covered = draw_.makesPointsOrLines ? open : intersect(open, pixelCentresOf(viewport));
    if (!contains(placement.box, covered)) add(MessageId::ViewportBox, slot);
  }

  void judgeScissor(uint32_t slot, const Box& viewportBox, const Box& scissor, const Box& wanted) {
    if (!contains(draw_.target.area, intersect(scissor, viewportBox))) add(MessageId::ScissorOutsideArea, slot);
    if (scissorPassesTarget(profile_, draw_.target, scissor)) add(MessageId::ScissorPastTarget, slot);
    const Box open = intersect(viewportBox, draw_.target.area);
    if (samePixels(intersect(open, scissor), intersect(open, wanted))) return;
    if (!scissorTestIsOn(profile_, draw_.state) && draw_.state.scissorTest == ScissorTest::Off) {
      return add(MessageId::ScissorTestOff, slot);
    }
    add(sharesScissor(slot) ? MessageId::ScissorShared : staleness(draw_.native.scissors.outlivedPass), slot);
  }

  const Draw& draw_;
  const Profile& profile_;
  std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> judgeDraw(const Draw& draw) { return DrawJudge(draw).judge(); }

std::optional<MessageId> judgeClear(const VkClearRect& rect, const Box& bounds, const Target& target) {
  const Box box = boxOf(rect.rect);
  if (box.empty() || rect.layerCount == 0 || !contains(target.area, box)) return MessageId::ClearOutsideArea;
  if (!contains(bounds, box)) return MessageId::ClearClipped;
  return std::nullopt;
}

}  // namespace rectify
