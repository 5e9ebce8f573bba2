#pragma once

#include <optional>

#include "semantics/derive.h"
#include "semantics/finding.h"

namespace rectify {

// R8: why a call must be ignored, if it must.
std::optional<MessageId> faultOf(const Rules& rules, const VkViewport& viewport);
std::optional<Finding> faultOfCall(const Rules& rules, uint32_t first, uint32_t count, const VkViewport* viewports);
std::optional<Finding> faultOfCall(const Rules& rules, uint32_t first, uint32_t count, const VkRect2D* rects);

// For a good call that names slots which the profile or the device lacks.
std::optional<MessageId> surplusOfCall(const Rules& rules, uint32_t first, uint32_t count);

// Metal takes one scissor, or one for each viewport.
inline bool scissorCountMismatches(const Profile& profile, const DrawState& state) {
  return profile.oneScissorServesAll && state.scissors.set > 1 && state.scissors.set != (state.viewports.set | 1U);
}

inline bool scissorPassesTarget(const Profile& profile, const Target& target, const Box& scissor) {
  return profile.warnsOfScissorPastTarget && target.sizeIsKnown() && !contains(boxOf(target.size), scissor);
}

// A scissor inside this needs neither a cut nor a message.
inline Box quietScissorBounds(const Profile& profile, const Target& target) {
  return scissorPassesTarget(profile, target, target.area) ? intersect(target.area, boxOf(target.size)) : target.area;
}

}  // namespace rectify
