#pragma once

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

inline void insist(bool holds, const std::string& otherwise) {
  if (holds) return;
  std::cerr << otherwise << '\n';
  std::abort();
}
