#pragma once

#include <rectify/state.h>

#include <string>
#include <vector>

namespace rectify::test {

// A state for which the cost of <rectify/state.h> is counted.
struct ValueCase {
  std::string name;
  RectifyState state;
  // What is set in it, over and over.
  VkViewport viewport;
};

// The usual one, and those that take the longest way through the rules.
std::vector<ValueCase> valueCases();

// These throw if a call is refused. Without `calls`, they are the loop alone.
void setOneViewport(ValueCase& each, uint32_t rounds, bool calls);
void resolveOneSlot(const ValueCase& each, uint32_t rounds, bool calls);
// The calls that examples/translator/direct3d11_context.h makes of Rectify on both threads for a viewport, a scissor
// and a draw.
void translateOneDraw(bool hasNewState, uint32_t rounds, bool calls);

}  // namespace rectify::test
