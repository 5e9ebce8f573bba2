#include "recording/foreign_pipeline.h"

namespace rectify {
namespace {

// Neither array depends on the other or on the render area, since it cannot be sent again when those change.
struct Arrays {
  Arrays(const Recorder& recorder, const DrawState& state) : slots(recorder.rules().limits.slots) {
    for (uint32_t slot = 0; slot < slots; ++slot) {
      const DerivedSlot derived = deriveSlot(recorder.rules(), state, {.size = recorder.pass().target.size}, slot);
      viewports[slot] = derived.placement.box().empty() ? kFarViewport : derived.placement.viewport;
      scissors[slot] = cutScissor(derived.scissor, kEverything);
    }
    viewportCount = std::clamp(state.viewports.length(), 1U, slots);
    scissorCount = std::clamp(state.scissors.length(), 1U, slots);
  }

  uint32_t slots;
  uint32_t viewportCount;
  uint32_t scissorCount;
  std::array<VkViewport, kSlotCount> viewports{};
  std::array<VkRect2D, kSlotCount> scissors{};
};

void send(const Recorder& recorder, const Arrays& arrays, const Change& change, bool withCount) {
  const DeviceDispatch& next = recorder.next();
  VkCommandBuffer handle = recorder.handle();
  if (change.givesViewports) {
    withCount ? next.CmdSetViewportWithCount(handle, arrays.viewportCount, arrays.viewports.data())
              : next.CmdSetViewport(handle, 0, arrays.slots, arrays.viewports.data());
  }
  if (change.givesScissors) {
    withCount ? next.CmdSetScissorWithCount(handle, arrays.scissorCount, arrays.scissors.data())
              : next.CmdSetScissor(handle, 0, arrays.slots, arrays.scissors.data());
  }
}

}  // namespace

void prepareForForeignPipeline(const Recorder& recorder, const PipelineFacts& facts, bool programGivesCounts) {
  const Arrays arrays(recorder, facts.stateOver(recorder.rules(), recorder.stored().live()));
  constexpr Change kBoth{.givesViewports = true, .givesScissors = true};
  send(recorder, arrays, kBoth, false);
  if (programGivesCounts) send(recorder, arrays, kBoth, true);
}

void followForForeignPipeline(const Recorder& recorder, const Change& change, bool programGivesCounts) {
  if (recorder.pass().takesSecondaries && !recorder.pass().takesInlineCommands) return;
  send(recorder, Arrays(recorder, recorder.drawState()), change, programGivesCounts);
}

}  // namespace rectify
