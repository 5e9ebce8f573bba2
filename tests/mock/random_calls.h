#pragma once

#include "mock/input.h"
#include "mock/recording_driver.h"

namespace rectify::test {

// Makes the device and the calls that the bytes choose: pipelines, libraries, shader objects and secondaries, in and
// out of passes, in an order that Vulkan allows but with any values. Gives what went wrong: a call that the driver must
// not get, a draw whose state it lacks, or one whose state differs from what a new command buffer would have sent.
std::vector<std::string> playRandomCalls(PFN_vkNegotiateLoaderLayerInterfaceVersion layer,
                                         std::span<const uint8_t> bytes);

}  // namespace rectify::test
