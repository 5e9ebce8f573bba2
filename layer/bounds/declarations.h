#pragma once

#include <vulkan/vulkan_core.h>

#include "bounds/values.h"
#include "spirv/module.h"

namespace rectify::bounds {

// Gives `values` the module's types, constants and variables, as they are when the entry point starts.
Knowledge runDeclarations(const spirv::Module& module, const spirv::EntryPoint& entry,
                          const VkSpecializationInfo* specialization, Values& values, Effort& effort);

// Of a function's own variable, or a private one.
void declareVariable(const spirv::Module& module, Instruction variable, Values& values, Knowledge& known);

}  // namespace rectify::bounds
