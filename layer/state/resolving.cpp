// <rectify/state.h>: what Vulkan must get for a value.

#include "state/first_slot.h"
#include "state/outcome.h"
#include "support/compiler.h"

namespace rectify {
namespace {

Target targetOf(const RectifyTarget& target) { return {intersect(boxOf(target.renderArea), kEverything), target.size}; }

Limits limitsOf(const RectifyLimits& limits) {
  return {.maxWidth = limits.maxWidth,
          .maxHeight = limits.maxHeight,
          .lowestEdge = limits.lowestEdge,
          .highestEdge = limits.highestEdge,
          .negativeHeight = limits.negativeHeight != VK_FALSE,
          .keepsFractions = limits.fractions != VK_FALSE};
}

// Every scissor is cut to its viewport's box, since a value does not know whether points or lines will be drawn.
RECTIFY_NOINLINE RectifyOutcome resolve(const StateValue& value, const RectifyTarget& given,
                                        const RectifyLimits& limits, uint32_t slotCount, VkViewport* viewports,
                                        VkRect2D* scissors) {
  if (slotCount - 1 >= kSlotCount || !areUsable(limits)) return refused();
  const Rules rules = rulesOf(value, limitsOf(limits));
  const DrawState state = value.drawState();
  const Target target = targetOf(given);
  std::optional<MessageId> remark;
  if (scissorCountMismatches(rules.profile, state)) remark = MessageId::ScissorCountMismatch;
  for (uint32_t slot = 0; slot < slotCount; ++slot) {
    const DerivedSlot derived = deriveSlot(rules, state, target, slot);
    viewports[slot] = derived.placement.viewport;
    scissors[slot] = cutScissor(derived.scissor, derived.clip);
    if (derived.placement.fit != Fit::Exact) remark = messageOf(derived.placement.fit);
    if (!remark && state.scissors.has(slot) && scissorPassesTarget(rules.profile, target, derived.scissor))
      remark = MessageId::ScissorPastTarget;
  }
  return taken(remark);
}

// These take the arguments of rectifyStateResolve, so that each ends in a jump to the next.
template <size_t Number>
RECTIFY_FLATTEN RectifyOutcome resolveOne(const StateValue& value, const RectifyTarget& target,
                                          const RectifyLimits& limits, uint32_t /*slotCount*/, VkViewport* viewport,
                                          VkRect2D* scissor) {
  if (resolveFirstSlot(kProfiles[Number], value.state, target, limits, *viewport, *scissor)) [[likely]]
    return kTaken;
  return resolve(value, target, limits, 1, viewport, scissor);
}

// One for each profile, so that none has to ask what the profile says.
constexpr auto kResolversOfOne = []<size_t... Numbers>(std::index_sequence<Numbers...>) {
  return std::array{resolveOne<Numbers>...};
}
(std::make_index_sequence<kProfiles.size()>());

}  // namespace
}  // namespace rectify

using namespace rectify;

RectifyLimits VKAPI_CALL rectifyLimitsOf(const VkPhysicalDeviceProperties* properties, VkBool32 negativeHeight) {
  if (properties == nullptr) return {};
  const Limits limits = limitsOf(*properties);
  return {limits.maxWidth,    limits.maxHeight, limits.lowestEdge,
          limits.highestEdge, negativeHeight,   limits.keepsFractions ? VK_TRUE : VK_FALSE};
}

RectifyOutcome VKAPI_CALL rectifyStateResolve(const RectifyState* state, const RectifyTarget* target,
                                              const RectifyLimits* limits, uint32_t slotCount, VkViewport* viewports,
                                              VkRect2D* scissors) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || target == nullptr || limits == nullptr || viewports == nullptr || scissors == nullptr)
    return refused();
  if (slotCount != 1) return resolve(*value, *target, *limits, slotCount, viewports, scissors);
  return kResolversOfOne[value->state.dialect.profile](*value, *target, *limits, slotCount, viewports, scissors);
}

RectifyOutcome VKAPI_CALL rectifyStateGetDrawBox(const RectifyState* state, const RectifyTarget* target,
                                                 uint32_t slotCount, VkRect2D* box) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || target == nullptr || box == nullptr || slotCount - 1 >= kSlotCount) return refused();
  const Rules rules = rulesOf(*value);
  Box reach;
  for (uint32_t slot = 0; slot < slotCount; ++slot) {
    reach = unite(reach, deriveSlot(rules, value->drawState(), targetOf(*target), slot).visible());
  }
  *box = rectOf(reach);
  return kTaken;
}

RectifyOutcome VKAPI_CALL rectifyStateGetClearRect(const RectifyState* state, const RectifyTarget* target,
                                                   const RectifyRect* asked, VkRect2D* rect) {
  const StateValue* value = StateValue::in(state);
  if (value == nullptr || target == nullptr || rect == nullptr) return refused();
  const Box bounds = clearBounds(rulesOf(*value), value->drawState(), targetOf(*target));
  *rect = rectOf(asked != nullptr ? intersect(bounds, std::bit_cast<Box>(*asked)) : bounds);
  return kTaken;
}
