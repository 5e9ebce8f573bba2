#pragma once

#include "shaders/shaders.h"

namespace rectify::test {

// A geometry shader grown to a size, a tenth by constants and the rest by loads and emits.
Spirv shaderOfSize(size_t megabytes);

// All that the layer does for such a shader when its fragment shader reads the index. Throws if it is not rewritten.
void scanAndRewrite(const Spirv& code);

// The hardest case for the bound of the index: that much integer arithmetic in nested loops, which uses up all the
// effort that the analysis may spend.
Spirv loopsOfSize(size_t megabytes);
// Throws unless it is so.
void boundInVain(const Spirv& code);

}  // namespace rectify::test
