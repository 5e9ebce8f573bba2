// Any words are safe to scan, bound and rewrite, and a valid module stays valid.

#include <cstring>
#include <spirv-tools/libspirv.hpp>

#include "bounds/index_bound.h"
#include "fuzz/fuzz.h"
#include "shaders/shaders.h"
#include "spirv/rewrite.h"
#include "spirv/scan.h"

namespace {

using namespace rectify::spirv;

constexpr uint32_t kSpecial = 5;
constexpr VkSpecializationMapEntry kSpecialEntry{7, 0, sizeof kSpecial};
constexpr VkSpecializationInfo kSpecialization{1, &kSpecialEntry, sizeof kSpecial, &kSpecial};

std::string problemsOf(const Code& code) {
  spvtools::SpirvTools tools(SPV_ENV_VULKAN_1_3);
  std::string problems = "invalid: ";
  tools.SetMessageConsumer(
      [&](spv_message_level_t, const char*, const spv_position_t&, const char* text) { problems += text; });
  return tools.Validate(code) ? "" : problems;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Code code(size / 4);
  if (!code.empty()) std::memcpy(code.data(), data, code.size() * 4);
  const Stage writer{rectify::test::shader("index.vert"), spv::ExecutionModelVertex, "main"};
  const Stage reader{rectify::test::shader("index_spirv14.frag"), spv::ExecutionModelFragment, "main"};

  for (const EntryFacts& entry : scan(code).entries) {
    const Stage stage{code, entry.model, entry.name};
    rectify::bounds::indexValuesOf(stage, &kSpecialization);
    const uint32_t slots = rectify::bounds::boundIndex(stage, nullptr).slots;
    insist(slots >= 1 && slots <= rectify::kSlotCount, "the bound is no number of slots");
    Code output;
    if (entry.writesIndex) output = rewrite(stage, &reader, {}).writer;
    if (entry.readsIndex) output = rewrite(writer, &stage, {}).reader;
    if (output.empty() || !problemsOf(code).empty()) continue;
    const std::string problems = problemsOf(output);
    insist(problems.empty(), problems);
  }
  return 0;
}
