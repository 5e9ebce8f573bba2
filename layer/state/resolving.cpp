// <rectify/state.h>: what Vulkan must get for a value.

#include "state/outcome.h"

namespace rectify {
namespace {

// For the functions that no device has a say in: these cut no viewport that a target can show.
constexpr RectifyLimits kNoLimits{65536, 65536, -65536, 65536, VK_TRUE, VK_TRUE};

RectVector areaOf(const RectifyTarget& target) { return intersect(edgesOf(target.renderArea), edgesOf(kEverything)); }
Target targetOf(const RectifyTarget& target) { return {boxOf(areaOf(target)), target.size}; }

// Vulkan's least limits are far above this. What is below was not filled in.
bool areUsable(const RectifyLimits& limits) {
  return (RectVector::ofFloats(&limits) * RectVector(1, 1, -1, 1)).isAtLeast(RectVector(2));
}

// Every scissor is cut to its viewport's box, since a value does not know whether points or lines will be drawn.
// Vulkan's own rules have no such box.
RECTIFY_ALWAYS_INLINE RectifyOutcome resolve(const StateValue& value, const RectifyTarget& given,
                                             const RectifyLimits& limits, uint32_t slotCount, VkViewport* viewports,
                                             VkRect2D* scissors) {
  const SlotRules rules{value.profile(), value.state.dialect, limits};
  const DrawState state = drawStateOf(value.state);
  const RectVector area = areaOf(given);
  RectifyOutcome outcome =
      scissorCountMismatches(rules.profile, state) ? takenWith(MessageId::ScissorCountMismatch) : taken();
  for (uint32_t slot = 0; slot < slotCount; ++slot) {
    const RectVector scissor = wantedScissor(rules.profile, state, slot);
    if (scissorPassesTarget(rules.profile, given.size, scissor) && state.scissors.has(slot) &&
        outcome.messageId == nullptr)
      outcome = takenWith(MessageId::ScissorPastTarget);
    const Placement placement = place(rules, wantedViewport(rules.profile, state, given.size, slot));
    if (placement.fit != Fit::Exact) outcome = takenWith(messageOf(placement.fit));
    viewports[slot] = placement.viewport;
    scissors[slot] = cutScissor(scissor, clipOf(placement, area, !rules.profile.isPlainVulkan));
  }
  return outcome;
}

RECTIFY_NOINLINE RectifyOutcome resolveSeveral(const StateValue& value, const RectifyTarget& target,
                                               const RectifyLimits& limits, uint32_t slotCount, VkViewport* viewports,
                                               VkRect2D* scissors) {
  return slotCount != 0 && areSlots(0, slotCount) ? resolve(value, target, limits, slotCount, viewports, scissors)
                                                  : refused();
}

}  // namespace

extern "C" {

RectifyLimits VKAPI_CALL rectifyLimitsOf(const VkPhysicalDeviceProperties* properties, VkBool32 negativeHeight) {
  return properties != nullptr ? viewportLimitsOf(*properties, negativeHeight) : RectifyLimits{};
}

RECTIFY_FLATTEN RectifyOutcome VKAPI_CALL rectifyStateResolve(const RectifyState* state, const RectifyTarget* target,
                                                              const RectifyLimits* limits, uint32_t slotCount,
                                                              VkViewport* viewports, VkRect2D* scissors) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || target == nullptr || limits == nullptr || viewports == nullptr || scissors == nullptr ||
      !areUsable(*limits))
    return refused();
  // Most pipelines have one slot, for which the compiler drops the loop from the same code.
  if (slotCount == 1) return resolve(*value, *target, *limits, 1, viewports, scissors);
  return resolveSeveral(*value, *target, *limits, slotCount, viewports, scissors);
}

RectifyOutcome VKAPI_CALL rectifyStateGetDrawBox(const RectifyState* state, const RectifyTarget* target,
                                                 uint32_t slotCount, VkRect2D* box) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || target == nullptr || box == nullptr) return refused();
  std::array<VkViewport, kSlotCount> viewports{};
  std::array<VkRect2D, kSlotCount> scissors{};
  if (resolveSeveral(*value, *target, kNoLimits, slotCount, viewports.data(), scissors.data()).taken == VK_FALSE)
    return refused();
  Box reach;
  for (uint32_t slot = 0; slot < slotCount; ++slot) reach = unite(reach, boxOf(scissors[slot]));
  *box = rectOf(reach);
  return taken();
}

RectifyOutcome VKAPI_CALL rectifyStateGetClearRect(const RectifyState* state, const RectifyTarget* target,
                                                   const RectifyRect* asked, VkRect2D* rect) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || target == nullptr || rect == nullptr) return refused();
  const SlotRules rules{value->profile(), value->state.dialect, kNoLimits};
  const DrawState inForce = drawStateOf(value->state);
  const Box box = asked != nullptr ? Box{asked->left, asked->top, asked->right, asked->bottom} : kEverything;
  *rect = rectOf(intersect(box, clearBounds(rules, inForce, targetOf(*target))));
  const Box meant = intersect(box, clearBoundsOfApi(rules, inForce, target->size, target->size));
  return contains(boxOf(*rect), meant) ? taken() : takenWith(MessageId::ClearLosesPixels);
}

}  // extern "C"
}  // namespace rectify
