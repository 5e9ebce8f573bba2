// Whatever calls and values go in, the driver gets valid calls, and each draw has the right state.

#include "fuzz/fuzz.h"
#include "mock/random_calls.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  for (const std::string& fault :
       rectify::test::playRandomCalls(vkNegotiateLoaderLayerInterfaceVersion, {data, size})) {
    insist(false, "the driver got " + fault);
  }
  return 0;
}
