// Run under callgrind by scripts/bench. Leaves one dump for each workload, labelled "NAME ROUNDS".

#include <valgrind/callgrind.h>

#include <algorithm>
#include <iostream>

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

void countRecording(Stage& stage, const Workload& workload) {
  if (workload.crowded) stage.crowd();
  std::vector<VkCommandBuffer> buffers(stage.buffers.begin(), stage.buffers.end());
  if (workload.crowded) {
    for (VkCommandBuffer commands : buffers) stage.begin(commands);
  } else {
    buffers = {stage.rig.gpu.allocateCommands(stage.rig.gpu.createPool(stage.scene.cleanup()))};
    stage.begin(buffers[0]);
  }
  // The driver allocates for each command. Using up the heap's free chunks first makes that cost the same everywhere.
  workload.record(stage, buffers, workload.crowded ? workload.rounds * 2 : workload.rounds * 4);
  count(workload.name, workload.rounds, [&] { workload.record(stage, buffers, workload.rounds); });
}

void countPipelineCreation(Stage& stage) {
  constexpr uint32_t kRounds = 50;
  count("create_pipeline", kRounds, [&] {
    for (uint32_t i = 0; i < kRounds; ++i) stage.rig.pipelines.create(PipelineSpec{});
  });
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
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
