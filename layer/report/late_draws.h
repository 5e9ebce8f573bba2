#pragma once

#include "recording/continuation.h"
#include "recording/stored_state.h"
#include "report/draw_call.h"
#include "support/compiler.h"

namespace rectify {

// The draws of a secondary that need state from before it, and so are judged each time that it is executed.
class LateDraws {
 public:
  // Whose rule brings that state in: the profile's, or that of VK_NV_inherited_viewport_scissor.
  enum class Source : uint8_t { Profile, Vulkan };

  // The command buffer that executes the secondary.
  struct Executor {
    Device& device;
    const Rules& rules;
    StateBlock own;
    const NativeState& native;
    const Target& target;
    const Continuation& continuation;
    LateDraws& lateDraws;
  };

  // `own` is what the secondary had set by then.
  RECTIFY_COLD void add(const DrawCall& call, const NativeState& native, const StateBlock& own, Source source);
  RECTIFY_COLD void judge(const Executor& executor) const;
  void clear() { draws_.clear(); }

 private:
  struct LateDraw {
    DrawCall call;
    NativeState native;
    StateBlock own;
    Source source;
  };

  static void judge(const LateDraw& late, const Executor& executor);

  std::vector<LateDraw> draws_;
};

}  // namespace rectify
