#pragma once

#include <vector>

#include "report/native_state.h"
#include "semantics/derive.h"
#include "semantics/message_id.h"

// Report mode's judgement: where does plain Vulkan differ from the profile, and through which call?
namespace rectify {

// What decides which pixels and depths a draw can reach, besides the viewports and scissors.
struct Rasterization {
  bool makesPointsOrLines;
  bool hasAttachments;
  // None without a depth attachment.
  DepthStates depthStates;
  uint8_t samples;
};

struct Draw {
  const Rules& rules;
  // The same without flip_y and half_pixel.
  const Rules& rulesWithoutMoves;
  DrawState state;
  const NativeState& native;
  const Declaration& declared;
  const Origin& pipeline;
  const Target& target;
  Rasterization rasterization;
  bool isInSecondary;
};

struct Verdict {
  MessageId id;
  uint32_t slot;
  // Null if it is the draw itself.
  const Origin* culprit;
  // flip_y or half_pixel, which concern every viewport alike.
  bool isOfSettings = false;
};

std::vector<Verdict> judgeDraw(const Draw& draw);
std::optional<MessageId> judgeClear(const VkClearRect& rect, const Box& bounds, const Target& target);

// Whether Vulkan says what the slot draws, and which pixels it would then cover with triangles.
std::optional<Box> nativePixels(const Rules& rules, const NativeState& native, uint32_t slot);

}  // namespace rectify
