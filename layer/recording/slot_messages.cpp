#include "recording/slot_messages.h"

#include "messages/describe.h"
#include "semantics/check.h"

namespace rectify {

void reportMisfit(const Recorder& recorder, const char* command, const Target& target, uint32_t slot) {
  const DrawState state = recorder.drawState();
  const Placement placement = deriveSlot(recorder.rules(), state, target, slot).placement;
  recorder.report(messageOf(placement.fit), command, [&] {
    return "slot " + std::to_string(slot) + " is " + describeSlot(state.viewports, slot) + " and becomes " +
           describe(placement.viewport);
  });
}

void reportScissorPastTarget(const Recorder& recorder, const char* command, const Target& target, uint32_t slot) {
  recorder.suspect(MessageId::ScissorPastTarget, command, [&] {
    const DrawState state = recorder.drawState();
    return "the scissor is " + describe(state.scissors.box(servingSlot(recorder.rules().profile, state, slot))) +
           ", and the target " + describe(boxOf(target.size));
  });
}

void reportInheritedState(const Recorder& recorder, const char* command, const char* reason) {
  recorder.report(MessageId::InheritedStateFixed, command, [&] { return std::string(reason); });
}

// The counts also differ for a moment between the two calls that change both, so with no hook on draws, a mismatch is
// only certain once the same array is set again or the pass ends.
void reportScissorCount(const Recorder& recorder, const char* command) {
  const DrawState state = recorder.drawState();
  if (!scissorCountMismatches(recorder.rules().profile, state)) return;
  recorder.suspect(MessageId::ScissorCountMismatch, command, [&] {
    return std::to_string(state.scissors.length()) + " scissors for " + std::to_string(state.viewports.length()) +
           " viewports";
  });
}

void reportPreprocessedState(const Recorder& recorder, const char* command, SlotMask slots) {
  forEachSlot(slots, [&](uint32_t slot) {
    const Box wanted = deriveSlot(recorder.rules(), recorder.drawState(), recorder.pass().target, slot).visible();
    const Box sent = deriveSlot(recorder.rules(), recorder.drawState(), {}, slot).visible();
    const auto words = [&] {
      return "slot " + std::to_string(slot) + " covers " + describe(sent) + " in place of " + describe(wanted);
    };
    if (!contains(sent, wanted)) {
      recorder.report(MessageId::PreprocessedState, command, words);
    } else if (!samePixels(sent, wanted)) {
      recorder.suspect(MessageId::PreprocessedState, command, words);
    }
  });
}

}  // namespace rectify
