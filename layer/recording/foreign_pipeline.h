#pragma once

#include "recording/recorder.h"
#include "support/compiler.h"

// What a pipeline gets that was created outside the library. Either array may be static in it, or dynamic with or
// without its count, and Vulkan forbids setting a static one between the bind and a draw.
namespace rectify {

// Before it is bound: sends both arrays in every form that it may need.
RECTIFY_COLD void prepareForForeignPipeline(const Recorder& recorder, const PipelineFacts& facts,
                                            bool programGivesCounts);

// While it is bound: sends just the arrays that the program has given, in the form of its call.
RECTIFY_COLD void followForForeignPipeline(const Recorder& recorder, const Change& change, bool programGivesCounts);

}  // namespace rectify
