#include <gmock/gmock.h>

#include <map>
#include <random>
#include <thread>

#include "support/handle_map.h"
#include "support/text.h"

namespace rectify {
namespace {

TEST(HandleMap, AgreesWithAnOrdinaryMapUnderChurn) {
  std::mt19937 random(1);
  HandleMap<uint64_t> map;
  std::map<uint64_t, uint64_t> reference;
  for (uint64_t step = 1; step < 100'000; ++step) {
    const uint64_t key = 16 * (1 + random() % 3000);
    ASSERT_EQ(map.find(key), reference[key]);
    if (random() % 2 == 0) {
      map.insert(key, reference[key] = step);
    } else {
      ASSERT_EQ(map.erase(key), std::exchange(reference[key], 0));
    }
  }
  EXPECT_EQ(map.find(0), 0);
  for (const auto& [key, value] : reference) ASSERT_EQ(map.at(key) != nullptr ? map.at(key)->load() : 0, value);
}

TEST(HandleMap, ReadersKeepTheirKeysWhileOthersComeAndGo) {
  HandleMap<uint64_t> map;
  for (uint64_t key = 1; key <= 20; ++key) map.insert(key, key);
  const std::jthread reader([&](const std::stop_token& stop) {
    for (uint64_t i = 0; !stop.stop_requested(); ++i) {
      ASSERT_EQ(map.find(i % 20 + 1), i % 20 + 1);
      ASSERT_EQ(map.find(50), 0);
    }
  });
  for (uint64_t key = 100; key < 200'000; ++key) {
    map.insert(key, key);
    if (key % 3 != 0) map.erase(key - 1);
  }
}

TEST(Text, QuotingLeavesNoControlOrBrokenCharacter) {
  EXPECT_EQ(quote("é\"\\\n\x7F\xC2\x9B\xC0\xAF\xED\xA0\x80\xE2\x82"),
            R"("é\"\\\x0a\x7f\x9b\xc0\xaf\xed\xa0\x80\xe2\x82")");
  EXPECT_EQ(jsonString(std::string("\0😀\xFF", 6)), R"("\u0000😀\ufffd")");
}

TEST(Text, Utf16BecomesUtf8) {
  EXPECT_EQ(decodeText(std::string("\xFF\xFE\xE9\0\xAC\x20\x3D\xD8\0\xDE\0\xD8", 12)), "é€😀\uFFFD");
}

TEST(HandleMap, NullHandleFindsNothingWhileOthersComeAndGo) {
  HandleMap<uint64_t> map;
  std::atomic<uint64_t> wronglyFound = 0;
  {
    const std::jthread reader([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) wronglyFound += map.find(0) != 0 ? 1 : 0;
    });
    for (uint64_t key = 1; key < 2'000'000; ++key) {
      map.insert(key, key);
      map.erase(key);
    }
  }
  EXPECT_EQ(wronglyFound, 0);
}

}  // namespace
}  // namespace rectify
