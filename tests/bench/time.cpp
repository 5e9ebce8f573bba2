// The same workloads by the clock, and what cannot be counted: threads, start-up and the rewriter's scaling.

#include <benchmark/benchmark.h>

#include <chrono>

#include "bench/workloads.h"
#include "spirv/module.h"
#include "spirv/rewrite.h"
#include "spirv/scan.h"

namespace rectify::test {
namespace {

template <typename Work>
void timeOnly(benchmark::State& state, Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  state.SetIterationTime(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

// The fastest repetition is the one that the rest of the machine disturbed least.
template <typename Body>
benchmark::internal::Benchmark* add(const std::string& name, int iterations, Body body) {
  const auto run = [body](benchmark::State& state) {
    while (state.KeepRunning()) body(state);
  };
  return benchmark::RegisterBenchmark(name.c_str(), run)
      ->UseManualTime()
      ->Iterations(iterations)
      ->ComputeStatistics("min", [](const std::vector<double>& times) { return std::ranges::min(times); });
}

void addRecording(const std::string& name, const Stage& stage, const Workload& workload, int threads) {
  add(name, 5, [&stage, &workload](benchmark::State& state) {
    const std::span own(&stage.buffers[static_cast<size_t>(state.thread_index())], 1);
    stage.begin(own[0]);
    timeOnly(state, [&] { workload.record(stage, own, workload.rounds); });
  })->Threads(threads);
}

void addConfiguration(const Configuration& configuration, Stage& stage) {
  for (const Workload& workload : workloads()) {
    if (workload.crowded) continue;
    addRecording(workload.name + ("/" + configuration.name), stage, workload, 1);
    if (std::string_view(workload.name) == "frame")
      addRecording("frame_two_threads/" + configuration.name, stage, workload, 2);
  }
  add("create_pipeline/" + configuration.name, 20, [&stage](benchmark::State& state) {
    const Gpu& gpu = stage.rig.gpu;
    Cleanup modules;
    VkPipeline pipeline = VK_NULL_HANDLE;
    timeOnly(state, [&] {
      const auto described = stage.rig.pipelines.describe({}, &modules);
      check(gpu.vk.vkCreateGraphicsPipelines(gpu.device, VK_NULL_HANDLE, 1, &described->info, nullptr, &pipeline),
            "create");
    });
    gpu.vk.vkDestroyPipeline(gpu.device, pipeline, nullptr);
  });
  add("create_instance_and_device/" + configuration.name, 2, [&configuration](benchmark::State& state) {
    std::optional<Gpu> gpu;
    timeOnly(state, [&] { gpu.emplace(GpuSpec{.instance = {.layers = configuration.layers}}); });
  });
}

// A geometry shader grown to a size, a tenth by constants and the rest by loads and emits.
Spirv grown(size_t bytes) {
  using namespace spirv;
  const Spirv& original = shader("index.geom");
  const Module module = Module::parse(original).value();
  const IndexVariable index = module.findIndex(module.entryPoints()[0], spv::StorageClassOutput).value();
  Code code(module.header().begin(), module.header().end());
  Id bound = code[kBoundWord];
  append(code, module.declarations());
  while (code.size() * 4 < bytes / 10) emit(code, spv::OpConstant, {index.integerType, bound++, 0});
  forEachInstruction(module.functions(), [&](Instruction instruction) {
    while (instruction.op() == spv::OpEmitVertex && code.size() * 4 < bytes) {
      for (int i = 0; i < 20; ++i) emit(code, spv::OpLoad, {index.integerType, bound++, index.id});
      append(code, instruction.words);
    }
    append(code, instruction.words);
    return true;
  });
  code[kBoundWord] = bound;
  return code;
}

void addRewriting(size_t megabytes) {
  add("rewrite_" + std::to_string(megabytes) + "_MB/rectify", 1,
      [code = grown(megabytes * 1'000'000)](benchmark::State& state) {
        const spirv::Stage reader{shader("index.frag"), spv::ExecutionModelFragment, "main"};
        timeOnly(state, [&] {
          const spirv::EntryFacts entry = spirv::scan(code).entries.at(0);
          if (spirv::rewrite({code, entry.model, entry.name}, &reader, {}).reader.empty())
            state.SkipWithError("not rewritten");
        });
      });
}

}  // namespace
}  // namespace rectify::test

int main(int argc, char** argv) {
  using namespace rectify::test;
  benchmark::Initialize(&argc, argv);
  prepareEnvironment();
  std::list<Stage> stages;
  for (const Configuration& configuration : configurations())
    addConfiguration(configuration, stages.emplace_back(configuration));
  addRewriting(1);
  addRewriting(10);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
