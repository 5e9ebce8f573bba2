#pragma once

#include "recording/recorder.h"
#include "support/compiler.h"

// What the layer says of a command buffer's slots when it enforces the rules.
namespace rectify {

RECTIFY_COLD void reportMisfit(const Recorder& recorder, const char* command, const Target& target, uint32_t slot);
RECTIFY_COLD void reportScissorPastTarget(const Recorder& recorder, const char* command, const Target& target,
                                          uint32_t slot);
RECTIFY_COLD void reportInheritedState(const Recorder& recorder, const char* command, const char* reason);

// These two check for their fault first, and report only if they find it.
void reportScissorCount(const Recorder& recorder, const char* command);
void reportPreprocessedState(const Recorder& recorder, const char* command, SlotMask slots);

}  // namespace rectify
