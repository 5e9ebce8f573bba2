#pragma once

#include "messages/message.h"
#include "objects/pipeline_facts.h"
#include "report/judgement.h"

namespace rectify {

// Report mode's memory of one command buffer: what a driver without the layer holds, and where the application is.
struct Auditor {
  void bind(const PipelineFacts& facts, VkPipeline handle) {
    native.viewports.bind(facts.declared.viewports.form, facts.staticViewports);
    native.scissors.bind(facts.declared.scissors.form, facts.staticScissors);
    pipeline = handle;
  }

  void endPass() {
    native.viewports.outlivedPass = true;
    native.scissors.outlivedPass = true;
  }

  NativeState native;
  VkPipeline pipeline = VK_NULL_HANDLE;
  std::vector<std::string> labels;
};

// Both sides of a finding: what Vulkan draws with, and what the profile would.
std::string describeFinding(const Draw& draw, const Finding& finding);

}  // namespace rectify
