#include "recording/continuation.h"

namespace rectify {

void Continuation::noteNeeds(const Profile& profile, const DrawState& state) {
  if (!active_) return;
  neededViewports_ |= !state.viewports.has(0) && isEmpty(wantedViewport(profile, state, target_.size, 0));
  neededScissors_ |= state.scissors.set == 0 && boxOf(wantedScissor(profile, state, 0)).empty();
}

const char* Continuation::lack(const Profile& profile) const {
  if (kind_.isReplayed && profile.inheritance != Inheritance::None) return nullptr;
  if (neededViewports_ && !gotViewports_) {
    return profile.defaultsToWholeTarget ? "no viewport was set, and no framebuffer was given to take the size from"
                                         : "no viewport was set";
  }
  return neededScissors_ && !gotScissors_ ? "no scissor was set" : nullptr;
}

void Continuation::noteDraws(const Rules& rules, const DrawState& state, SlotMask slots) {
  if (!active_) return;
  forEachSlot(slots, [&](uint32_t slot) { widen(drawReach_, deriveSlot(rules, state, target_, slot).visible()); });
}

}  // namespace rectify
