// Run under callgrind by scripts/bench. Leaves one dump for each workload, labelled "VARIANT WORKLOAD ROUNDS".

#include <malloc.h>
#include <valgrind/callgrind.h>

#include <algorithm>
#include <iostream>

#include "bench/bundles.h"
#include "bench/rewriting.h"
#include "bench/values.h"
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

void countRecording(Stage& stage, const Workload& workload, uint32_t countedRounds) {
  const bool isCrowded = workload.kind == Workload::Crowded;
  if (isCrowded) stage.crowd();
  // Several buffers in any case, one after the other, so that the luck of one address in a hash table decides nothing.
  const std::span<const VkCommandBuffer> buffers(stage.buffers.data(), countedRounds == 1 ? 1 : stage.buffers.size());
  const auto record = [&](uint32_t rounds) {
    if (isCrowded) return workload.record(stage, buffers, rounds);
    for (const VkCommandBuffer& commands : buffers) workload.record(stage, {&commands, 1}, rounds / countOf(buffers));
  };
  for (VkCommandBuffer commands : buffers) stage.begin(commands);
  record(std::min(countedRounds, 2 * countOf(buffers)));
  useUpFreeChunks();
  count(stage.variant.name + " " + workload.name, countedRounds, [&] { record(countedRounds); });
}

void countPipelineCreation(Stage& stage) {
  constexpr uint32_t kRounds = 50;
  count("default create_pipeline", kRounds, [&] {
    for (uint32_t i = 0; i < kRounds; ++i) stage.rig.pipelines.create(PipelineSpec{});
  });
}

void countBundle(Stage& stage, bool hasLayer, const std::string& name, uint32_t draws, bool hasNewViewports) {
  constexpr uint32_t kFrames = 40;
  BundleFrames frames(stage, hasLayer, draws);
  const auto record = [&] {
    for (uint32_t frame = 0; frame < kFrames; ++frame) frames.record(hasNewViewports);
  };
  check(stage.vk.vkResetCommandBuffer(stage.buffers[0], 0), "vkResetCommandBuffer");
  record();
  count(stage.variant.name + " " + name, kFrames, record);
}

void countRewriting(size_t megabytes) {
  const Spirv code = shaderOfSize(megabytes);
  count("default rewrite_" + std::to_string(megabytes), 1, [&] { scanAndRewrite(code); });
  const Spirv loops = loopsOfSize(megabytes);
  count("default bound_" + std::to_string(megabytes), 1, [&] { boundInVain(loops); });
}

void countValues(Stage& stage, bool hasRectify) {
  constexpr uint32_t kRounds = 4000;
  for (ValueCase& each : valueCases()) {
    count("default value_resolve_" + each.name, kRounds, [&] { resolveOneSlot(each, kRounds, hasRectify); });
    count("default value_set_" + each.name, kRounds, [&] { setOneViewport(each, kRounds, hasRectify); });
  }
  count("default value_round_new", kRounds, [&] { translateOneDraw(true, kRounds, hasRectify); });
  count("default value_round_same", kRounds, [&] { translateOneDraw(false, kRounds, hasRectify); });
  // A new viewport and scissor, as a value or on the bare driver by their two calls.
  const RectifyApi api = hasRectify ? stage.rig.gpu.api() : RectifyApi{};
  VkCommandBuffer commands = stage.buffers[0];
  std::array<RectifyState, 2> states{};
  stage.begin(commands);
  const auto setBoth = [&](uint32_t window) {
    stage.setViewports(commands, 1, window);
    stage.setScissors(commands, 1, window);
  };
  for (uint32_t window = 0; hasRectify && window < states.size(); ++window) {
    setBoth(window);
    check(api.getState(commands, &states[window]), "getState");
  }
  useUpFreeChunks();
  count("default value_put", kRounds, [&] {
    for (uint32_t round = 0; round < kRounds; ++round) {
      hasRectify ? check(api.cmdSetState(commands, &states[round % 2], 0), "cmdSetState") : setBoth(round % 2);
      stage.vk.vkCmdDraw(commands, 3, 1, 0, 0);
    }
  });
}

void countAll(const Configuration& configuration, const Variant& variant) {
  Stage stage(configuration, variant);
  const bool isDefault = variant.name == Variant().name;
  const bool isRival = configuration.name != "bare" && configuration.name != "rectify";
  // What depends on no driver is counted once, on lavapipe.
  const bool isOnCpu = stage.rig.gpu.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
  if (isDefault && isOnCpu) countPipelineCreation(stage);
  // Validation costs so much that fewer rounds count it to within 1%.
  const uint32_t mostRounds = configuration.name == "validation" ? 800 : UINT32_MAX;
  for (const Workload& workload : workloads()) {
    if (workload.suits(variant) && !(workload.kind == Workload::Crowded && (isRival || !isOnCpu)))
      countRecording(stage, workload, std::min(workload.rounds(), mostRounds));
  }
  if (isDefault && isOnCpu && !isRival) countValues(stage, configuration.name == "rectify");
  if (variant.name == "replay") {
    const bool hasLayer = !configuration.layers.empty();
    countBundle(stage, hasLayer, "bundle_10_again", 10, false);
    countBundle(stage, hasLayer, "bundle_1000_again", 1000, false);
    countBundle(stage, hasLayer, "bundle_1000_changed", 1000, true);
  }
}

// Names those that this driver can run, and says why it skips the others.
void listVariants() {
  const Gpu gpu({.instance = {.layers = std::vector<std::string>()}});
  for (const Variant& variant : variants()) {
    if (variant.withShaderObjects && !gpu.has("VK_EXT_shader_object")) {
      std::cerr << "Skipping " << variant.name << ": it needs VK_EXT_shader_object, and scripts/matrix runs it.\n";
    } else {
      std::cout << variant.name << '\n';
    }
  }
}

}  // namespace
}  // namespace rectify::test

int main(int argc, char** argv) try {
  using namespace rectify::test;
  prepareEnvironment();
  thisRun().withValidation = false;
  if (argc == 1) {
    listVariants();
    return 0;
  }
  if (argv[1] == std::string_view("shaders")) {
    countRewriting(1);
    countRewriting(4);
    return 0;
  }
  const auto configuration = std::ranges::find(configurations(), argv[1], &Configuration::name);
  const auto variant = std::ranges::find(variants(), argc == 3 ? argv[2] : "", &Variant::name);
  if (configuration == configurations().end() || variant == variants().end()) {
    throw std::runtime_error("usage: rectify-count [shaders | CONFIGURATION VARIANT]");
  }
  Configuration chosen = *configuration;
  thisRun().usesSharedCommands = variant->usesSharedCommands;
  thisRun().isEmbedded = variant->isEmbedded && std::erase(chosen.layers, kRectifyLayer) != 0;
  countAll(chosen, *variant);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
