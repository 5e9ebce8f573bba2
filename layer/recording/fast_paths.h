#pragma once

#include "objects/pipeline_facts.h"
#include "recording/calls.h"
#include "semantics/plain_scissors.h"

namespace rectify {

// Which calls may skip an Enforcer's general path. Any change to the shape of the state closes them all until the next
// sync.
struct FastPaths {
  static constexpr int8_t kDerivesOne = -1;

  struct Gate {
    // The length of the calls that name just the slots that are set, or 0.
    uint8_t length = 0;
    // How the last such call went: directly, if this is its length, or kDerivesOne. Otherwise 0.
    int8_t way = 0;
    // With more slots in use than this, a value that is not plain needs the general path.
    uint8_t derivableSlots = 0;
  };

  template <typename T>
  Gate& gate() {
    return kIsViewport<T> ? viewports : scissors;
  }

  void close() {
    pipelineInStep = nullptr;
    viewports = scissors = {};
    areOpen = false;
  }

  // After a change to which slots are in use, up to date or boxed.
  void forgetWays() { viewports.way = scissors.way = 0; }

  // These come with the rules and the pass.
  PlainScissors plainScissors;
  ShortBox::Packed area;

  // Binding a pipeline with these facts leaves the layer nothing to do.
  const PipelineFacts* pipelineInStep = nullptr;
  // What slot 0 is cut to while the scissors' gate is shut.
  ShortBox::Packed firstScissor;
  Gate viewports;
  Gate scissors;
  bool areOpen = false;
  // Slot 0 serves the slots past a call.
  bool hasCopies = false;
};

}  // namespace rectify
