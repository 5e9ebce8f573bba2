// Stands in for libFuzzer, so that seeds and finds run as ordinary tests with any compiler.

#include <fstream>
#include <iterator>
#include <span>
#include <vector>

#include "fuzz/fuzz.h"

int main(int argc, char** argv) {
  insist(argc > 1, "no input to replay");
  for (const char* path : std::span(argv + 1, argv + argc)) {
    std::ifstream file(path, std::ios::binary);
    insist(file.is_open(), std::string("cannot read ") + path);
    const std::vector<uint8_t> input(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(input.data(), input.size());
  }
  return 0;
}
