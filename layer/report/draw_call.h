#pragma once

#include "objects/device.h"
#include "report/judgement.h"
#include "support/compiler.h"

namespace rectify {

// What a draw is judged by, besides the state and the pass.
struct DrawCall {
  Origin origin;
  VkCommandBuffer buffer;
  VkPipeline pipeline;
  const PipelineFacts* facts;
  Rasterization rasterization;
  bool isInSecondary;
  uint64_t times = 1;
};

inline Origin creationOf(const PipelineFacts& facts, VkPipeline pipeline) {
  return {pipeline != VK_NULL_HANDLE ? "vkCreateGraphicsPipelines" : "vkCreateShadersEXT", facts.creation, nullptr,
          true};
}

// Gives each verdict to `handle`, with the Draw that it is of.
template <typename Handle>
void judgeCall(const Device& device, const DrawCall& call, const SlotState& stored, const NativeState& native,
               const Target& target, Handle handle) {
  const PipelineFacts& facts = *call.facts;
  const Origin creation = creationOf(facts, call.pipeline);
  const auto& [dialectRules, withoutMoves] = device.ruleBook.at(stored.dialect);
  const Draw draw{dialectRules, withoutMoves,       facts.stateOver(dialectRules, stored),
                  native,       facts.declared,     creation,
                  target,       call.rasterization, call.isInSecondary};
  for (const Verdict& verdict : judgeDraw(draw)) handle(draw, verdict);
}

RECTIFY_COLD void reportVerdict(Device& device, const DrawCall& call, const Draw& draw, const Verdict& verdict);

RECTIFY_COLD Place placeOf(const Device& device, VkCommandBuffer buffer, VkPipeline pipeline, const Origin& origin);

}  // namespace rectify
