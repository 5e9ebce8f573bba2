// Run under callgrind by scripts/bench. Leaves one dump for each workload, labelled "NAME ROUNDS".

#include <malloc.h>
#include <valgrind/callgrind.h>

#include <algorithm>
#include <iostream>

#include "bench/rewriting.h"
#include "bench/workloads.h"

namespace rectify::test {
namespace {

template <typename Work>
void count(const std::string& name, uint32_t rounds, Work work) {
  const std::string label = name + " " + std::to_string(rounds);
  CALLGRIND_START_INSTRUMENTATION;
  CALLGRIND_ZERO_STATS;
  work();
  CALLGRIND_DUMP_STATS_AT(label.c_str());
  CALLGRIND_STOP_INSTRUMENTATION;
}

// The driver allocates for each command, at a cost that depends on the holes in the heap. With none left, it is the
// same in every configuration.
void useUpFreeChunks() {
  static void* kept = nullptr;
  for (const size_t heapSize = mallinfo2().arena; mallinfo2().arena == heapSize;) {
    for (int i = 0; i < 10'000; ++i) kept = new void*(kept);
  }
}

void countRecording(Stage& stage, const Workload& workload) {
  if (workload.crowded) stage.crowd();
  // Several buffers in any case, one after the other, so that the luck of one address in a hash table decides nothing.
  const std::span<const VkCommandBuffer> buffers(stage.buffers.data(), workload.rounds == 1 ? 1 : stage.buffers.size());
  const auto record = [&] {
    if (workload.crowded) return workload.record(stage, buffers, workload.rounds);
    for (const VkCommandBuffer& commands : buffers)
      workload.record(stage, {&commands, 1}, workload.rounds / countOf(buffers));
  };
  for (VkCommandBuffer commands : buffers) stage.begin(commands);
  record();
  useUpFreeChunks();
  count(workload.name, workload.rounds, record);
}

void countPipelineCreation(Stage& stage) {
  constexpr uint32_t kRounds = 50;
  count("create_pipeline", kRounds, [&] {
    for (uint32_t i = 0; i < kRounds; ++i) stage.rig.pipelines.create(PipelineSpec{});
  });
}

void countRewriting(size_t megabytes) {
  const Spirv code = shaderOfSize(megabytes);
  count("rewrite_" + std::to_string(megabytes), 1, [&] { scanAndRewrite(code); });
}

}  // namespace
}  // namespace rectify::test

int main(int argc, char** argv) try {
  using namespace rectify::test;
  const auto configuration = std::ranges::find(configurations(), argc == 2 ? argv[1] : "", &Configuration::name);
  if (configuration == configurations().end())
    throw std::runtime_error("usage: rectify-count bare|rectify|overlay|validation");
  prepareEnvironment();
  Stage stage(*configuration);
  const bool isRival = configuration->name == "overlay" || configuration->name == "validation";
  countPipelineCreation(stage);
  for (const Workload& workload : workloads()) {
    if (!(workload.crowded && isRival)) countRecording(stage, workload);
  }
  if (configuration->name == "rectify") {
    countRewriting(1);
    countRewriting(10);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
