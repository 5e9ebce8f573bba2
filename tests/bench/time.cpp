// The same workloads by the clock, and what cannot be counted: threads and start-up.

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <barrier>
#include <chrono>
#include <thread>

#include "bench/workloads.h"

namespace rectify::test {
namespace {

template <typename Work>
void timeOnly(benchmark::State& state, Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  state.SetIterationTime(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

// The fastest repetition is the one that the rest of the machine disturbed least. Validation is too slow for many, and
// too far from the others to need them.
template <typename Body>
void add(const std::string& name, Body body) {
  const auto run = [body](benchmark::State& state) {
    while (state.KeepRunning()) body(state);
  };
  benchmark::RegisterBenchmark(name.c_str(), run)
      ->UseManualTime()
      ->Iterations(1)
      ->Repetitions(name.ends_with("/validation") ? 20 : 600)
      ->ComputeStatistics("min", [](const std::vector<double>& times) { return std::ranges::min(times); });
}

// The time from when all threads start until the last has finished. The driver allocates for each command, and threads
// of their own give every configuration the same clean heap.
void addRecording(const std::string& name, const Stage& stage, const Workload& workload, size_t threadCount) {
  add(name, [&stage, &workload, threadCount](benchmark::State& state) {
    std::barrier together(static_cast<ptrdiff_t>(threadCount));
    const auto record = [&](size_t thread) {
      const std::span own(&stage.buffers[thread], 1);
      const auto once = [&] {
        workload.record(stage, own, workload.rounds());
        together.arrive_and_wait();
      };
      stage.begin(own[0]);
      once();
      stage.begin(own[0]);
      together.arrive_and_wait();
      thread == 0 ? timeOnly(state, once) : once();
      stage.vk.vkResetCommandBuffer(own[0], 0);
    };
    std::list<std::jthread> threads;
    for (size_t thread = 0; thread < threadCount; ++thread) threads.emplace_back(record, thread);
  });
}

void addConfiguration(const Configuration& configuration, Stage& stage) {
  for (const Workload& workload : workloads()) {
    if (workload.kind == Workload::Crowded) continue;
    addRecording(workload.name + ("/" + configuration.name), stage, workload, 1);
    if (std::string_view(workload.name) == "frame")
      addRecording("frame_two_threads/" + configuration.name, stage, workload, 2);
  }
  add("create_instance_and_device/" + configuration.name, [&configuration](benchmark::State& state) {
    std::optional<Gpu> gpu;
    timeOnly(state, [&] { gpu.emplace(GpuSpec{.instance = {.layers = configuration.layers}}); });
  });
}

}  // namespace
}  // namespace rectify::test

int main(int argc, char** argv) {
  using namespace rectify::test;
  benchmark::Initialize(&argc, argv);
  prepareEnvironment();
  // Otherwise the time is that of the kernel handing back the pages that the last run freed.
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_TOP_PAD, 1 << 26);
  std::list<Stage> stages;
  // Any arguments that are left name the configurations to time.
  const std::vector<std::string> named(argv + 1, argv + argc);
  for (const Configuration& configuration : configurations()) {
    if (named.empty() || std::ranges::count(named, configuration.name) != 0)
      addConfiguration(configuration, stages.emplace_back(configuration));
  }
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
