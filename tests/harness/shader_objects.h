#pragma once

#include "harness/pipelines.h"

namespace rectify::test {

// Gives a function that binds the shaders, with all the state of `spec` but viewports and scissors.
std::function<void(VkCommandBuffer)> createShaderObjects(const Gpu& gpu, Cleanup& cleanup, const PipelineSpec& spec,
                                                         Build build, VkDescriptorSetLayout setLayout);

}  // namespace rectify::test
