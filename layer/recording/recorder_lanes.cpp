// The part of a recorder's lanes that is too rare to be inline in the hooks.

#include "recording/recorder.h"
#include "semantics/check.h"

namespace rectify {

void Recorder::openLanes(const PipelineFacts& facts, const DerivedSlot& slotZero) {
  // With several scissors stored, the general setters must see each call to tell a mismatch of counts.
  if (recordingBlock_ || viewportsMustBeSent_ || scissorsMustBeSent_ || stored_.scissors.set > 1) return;
  const Rules& rules = device_.rules;
  // The lanes keep slot 0 alone in step, and here the others can be copies of it.
  if (rules.profile.missingViewportUsesSlotZero) derived_.slots = 1;

  lanes_.viewport = !facts.hasStaticViewports && stored_.viewports.set == 1 && slotZero.placement.clipsToBox;
  lanes_.scissor = !facts.hasStaticScissors && stored_.scissors.set == 1 && stored_.scissors.packedEdges == 0 &&
                   scissorTestIsOn(rules.profile, drawState());
  lanes_.viewportIsSentAsItIs = !rules.options.flipY && !derived_.spills && !continuation_.active;
  lanes_.watchesScissor = rules.profile.warnsOfScissorPastTarget || continuation_.active;
  lanes_.clip = slotZero.clip;
  lanes_.viewportBox = slotZero.placement.box;
  lanes_.fixedScissor = slotZero.scissor;
}

Box Recorder::laneScissor() const { return lanes_.scissor ? boxOf(stored_.scissors.items[0]) : lanes_.fixedScissor; }

void Recorder::noteLaneReach(const Box& scissor) {
  if (!continuation_.active) return;
  continuation_.reach = unite(continuation_.reach, intersect(intersect(scissor, lanes_.clip), lanes_.viewportBox));
}

void Recorder::finishViewportLane() {
  const VkViewport& viewport = stored_.viewports.items[0];
  driverViewports_.sendSlotZero(handle_, device_.rules.options.flipY ? flipped(viewport) : viewport);
  if (!derived_.spills && !continuation_.active) return;

  const Box scissor = laneScissor();
  lanes_.viewportBox = boxOf(viewport);
  if (derived_.spills) {
    lanes_.clip = intersect(pass_.target.area, lanes_.viewportBox);
    sendLaneScissor(scissor);
  }
  noteLaneReach(scissor);
}

void Recorder::finishScissorLane() {
  const Box scissor = boxOf(stored_.scissors.items[0]);
  if (scissorPassesTarget(device_.rules.profile, pass_.target, scissor))
    reportScissorPastTarget("vkCmdSetScissor", pass_.target, scissor);
  noteLaneReach(scissor);
  sendLaneScissor(scissor);
}

}  // namespace rectify
