#include "mock/random_calls.h"

#include <gmock/gmock.h>

#include <random>

namespace rectify::test {
namespace {

TEST(RandomCalls, KeepVulkansRulesOfDynamicState) {
  const auto layer = loadLayer(RECTIFY_LAYER_PATH);
  const auto first = static_cast<uint32_t>(std::max(GTEST_FLAG_GET(random_seed), 1));
  for (uint32_t seed = first; seed < first + 1500; ++seed) {
    std::mt19937 random(seed);
    std::vector<uint8_t> bytes(4000);
    for (uint8_t& byte : bytes) byte = static_cast<uint8_t>(random());
    ASSERT_THAT(playRandomCalls(layer, bytes), testing::IsEmpty()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace rectify::test
