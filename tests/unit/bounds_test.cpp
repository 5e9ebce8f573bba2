#include <gmock/gmock.h>

#include <spirv-tools/optimizer.hpp>

#include "bounds/index_bound.h"
#include "shaders/shaders.h"
#include "spirv/scan.h"
#include "unit/random_shader.h"
#include "unit/spirv_text.h"

namespace rectify::bounds {

void PrintTo(const IndexBound& bound, std::ostream* stream) {
  *stream << bound.slots << (bound.needsGuard ? " slots and the guard" : " slots");
}

namespace {

using test::RandomShader;

struct Specialization {
  Specialization(uint32_t id, uint32_t bits) : entry{id, 0, sizeof bits}, value(bits) {}

  VkSpecializationMapEntry entry;
  uint32_t value;
  VkSpecializationInfo info{1, &entry, sizeof value, &value};
};

IndexBound boundOf(const std::string& name, const VkSpecializationInfo* specialization = nullptr) {
  const spirv::Code& code = test::shader(name);
  IndexBound bound = boundIndex({code, spirv::scan(code).entries.at(0).model, "main"}, specialization);
  bound.isConstant = false;
  return bound;
}

void expectBound(const std::string& name, IndexBound bound) {
  EXPECT_EQ(boundOf(name), bound) << name;
  EXPECT_EQ(boundOf("optimised_" + name), bound) << "optimised " << name;
}

TEST(IndexBound, IsExactForEachForm) {
  for (size_t form = 0; form < test::kBoundedForms.size(); ++form) {
    const auto& [name, slots, indexOfEleven, needsGuard] = test::kBoundedForms[form];
    SCOPED_TRACE(name);
    expectBound("bounded" + std::to_string(form) + ".vert", {slots, needsGuard});
  }
  expectBound("stereo.vert", {2, false});
  expectBound("invocations.geom", {4, false});
  expectBound("faces.geom", {6, false});
  expectBound("hlsl_stereo.vert", {2, false});
  expectBound("hlsl_faces.geom", {6, false});
  EXPECT_EQ(boundOf("bounded.mesh"), (IndexBound{3, false}));
  EXPECT_EQ(boundOf("slot1.vert"), (IndexBound{2, false}));
  EXPECT_EQ(boundOf("slot20.vert"), (IndexBound{1, true}));
}

TEST(IndexBound, VertexWithoutAnIndexOfItsOwnKeepsTheGuard) {
  expectBound("sometimes.vert", {2, true});
  expectBound("once.geom", {4, true});
}

TEST(IndexBound, IndexFromDataGetsAllSlots) {
  for (const char* name : {"index.vert", "index.tese", "index.geom", "index.mesh", "block.vert", "hlsl.vert",
                           "hlsl_unoptimised.geom", "called.vert", "parameter.vert", "read_back.vert", "debug.vert"}) {
    EXPECT_EQ(boundOf(name), IndexBound{}) << name;
  }
}

TEST(IndexBound, FollowsTheSpecialization) {
  const auto boundWith = [](const Specialization& given) { return boundOf("bounded5.vert", &given.info); };
  EXPECT_EQ(boundWith({7, 8}), (IndexBound{10, false}));
  EXPECT_EQ(boundWith({7, 15}), (IndexBound{1, true}));
  EXPECT_EQ(boundWith({6, 8}), (IndexBound{4, false}));
  Specialization pastTheData(7, 1);
  pastTheData.entry.offset = 1;
  EXPECT_EQ(boundWith(pastTheData), IndexBound{});
}

TEST(IndexBound, TellsReportModeWhichSlotsCanBeNamed) {
  const auto valuesOf = [](const char* name) {
    return indexValuesOf({test::shader(name), spv::ExecutionModelVertex, "main"}, nullptr);
  };
  EXPECT_EQ(valuesOf("stereo.vert"), IndexValues{.computed = 3});
  EXPECT_EQ(valuesOf("bounded5.vert"), IndexValues{.constants = 8});
  EXPECT_EQ(valuesOf("slot20.vert"), IndexValues{.constantOutOfRange = true});
  EXPECT_EQ(valuesOf("index.vert"), IndexValues{.computed = kAllSlots});
}

// A vertex shader that stores 1 to `%own` and its index, runs `body`, and then stores `%own` to its index.
IndexBound boundAfter(const std::string& body, const std::string& functions = "") {
  return boundIndex({spirv::assemble(R"(OpCapability Shader
    OpCapability Int64
    OpCapability ShaderViewportIndexLayerEXT
    OpExtension "SPV_EXT_shader_viewport_index_layer"
    %glsl = OpExtInstImport "GLSL.std.450"
    OpMemoryModel Logical GLSL450
    OpEntryPoint Vertex %main "main" %index %data
    OpDecorate %index BuiltIn ViewportIndex
    OpDecorate %data BuiltIn InstanceIndex
    %void = OpTypeVoid
    %function = OpTypeFunction %void
    %int = OpTypeInt 32 1
    %long = OpTypeInt 64 1
    %float = OpTypeFloat 32
    %one = OpConstant %int 1
    %five = OpConstant %int 5
    %large = OpConstant %float 1000
    %local = OpTypePointer Function %int
    %input = OpTypePointer Input %int
    %output = OpTypePointer Output %int
    %index = OpVariable %output Output
    %data = OpVariable %input Input
    %main = OpFunction %void None %function
    %start = OpLabel
    %own = OpVariable %local Function %one
    %never = OpVariable %local Function
    %any = OpLoad %int %data
    )" + body + R"(
    %result = OpLoad %int %own
    OpStore %index %result
    OpReturn
    OpFunctionEnd
    )" + functions),
                     spv::ExecutionModelVertex, "main"},
                    nullptr);
}

TEST(IndexBound, SeesEveryWayToWriteAVariable) {
  EXPECT_EQ(boundAfter(""), (IndexBound{2, false, true}));
  for (const char* body :
       {"OpCopyMemory %own %data", "OpCopyMemory %own %never", "%fraction = OpExtInst %float %glsl Frexp %large %own",
        "%alias = OpCopyObject %local %own\nOpStore %alias %any",
        "%undefined = OpUndef %int\nOpStore %own %undefined"}) {
    EXPECT_EQ(boundAfter(body), IndexBound{}) << body;
  }
}

TEST(IndexBound, TakesEveryCaseOfASwitchOfEitherWidth) {
  const std::string cases =
      " %end 1 %first 2 %end\n%first = OpLabel\nOpStore %own %five\nOpBranch %end\n%end = OpLabel";
  EXPECT_EQ(boundAfter("OpSelectionMerge %end None\nOpSwitch %any" + cases), (IndexBound{6, false}));
  EXPECT_EQ(boundAfter("%wide = OpSConvert %long %any\nOpSelectionMerge %end None\nOpSwitch %wide" + cases),
            (IndexBound{6, false}));
}

TEST(IndexBound, GivesUpOnCallsThatMultiply) {
  std::ostringstream functions;
  for (int level = 0; level < 30; ++level) {
    functions << "%f" << level << " = OpFunction %void None %function\n%label" << level << " = OpLabel\n";
    for (const char* call : {"%a", "%b"}) {
      if (level < 29) functions << call << level << " = OpFunctionCall %void %f" << level + 1 << '\n';
    }
    functions << "OpReturn\nOpFunctionEnd\n";
  }
  EXPECT_EQ(boundAfter("%call = OpFunctionCall %void %f25", functions.str()), (IndexBound{2, false, true}));
  EXPECT_EQ(boundAfter("%call = OpFunctionCall %void %f0", functions.str()), IndexBound{});
}

// What a shader's runs have shown.
struct Emitted {
  uint32_t slots = 1;
  bool needsGuard = false;
};

Emitted runManyTimes(const RandomShader& shader, uint32_t special, std::mt19937& random) {
  const auto data = [&] {
    constexpr std::array kNear{0U, 0U, 0U, 0x7FFFFFF0U, 0xFFFFFFF0U};
    return static_cast<uint32_t>(random() % 4 == 0 ? random() : kNear[random() % kNear.size()] + random() % 32);
  };
  Emitted all;
  for (uint32_t run = 0; run < 100; ++run) {
    RandomShader::Machine machine{{data(), data()}, run % RandomShader::kInvocations, special};
    shader.run(machine);
    if (machine.isVoid) continue;
    for (const uint32_t index : machine.emitted) {
      if (index < kSlotCount) all.slots = std::max(all.slots, index + 1);
      all.needsGuard |= index >= kSlotCount || machine.needsHelp;
    }
  }
  return all;
}

TEST(IndexBound, HoldsWhatRandomShadersStore) {
  constexpr uint32_t kShaders = 1000;
  const auto first = static_cast<uint32_t>(std::max(GTEST_FLAG_GET(random_seed), 1));
  uint32_t tight = 0;
  uint32_t unguarded = 0;
  for (uint32_t seed = first; seed < first + kShaders && !HasFailure(); ++seed) {
    const RandomShader shader(seed);
    std::mt19937 random(seed);
    const Specialization special(0, seed % 2 == 0 ? RandomShader::kSpecial : seed % 20);
    const Emitted emitted = runManyTimes(shader, special.value, random);
    std::vector<spirv::Code> forms{spirv::assemble(shader.assembly())};
    // These turn variables into phis, and fold no arithmetic, so the closures still say what the shader stores.
    spvtools::Optimizer optimizer(SPV_ENV_VULKAN_1_2);
    ASSERT_TRUE(optimizer.RegisterPassesFromFlags({"--merge-return", "--inline-entry-points-exhaustive",
                                                   "--eliminate-dead-functions", "--private-to-local", "--ssa-rewrite",
                                                   "--merge-blocks", "--if-conversion"}));
    const spirv::Code written = forms[0];
    ASSERT_TRUE(optimizer.Run(written.data(), written.size(), &forms.emplace_back()));
    for (const spirv::Code& code : forms) {
      const IndexBound bound =
          boundIndex({code, spv::ExecutionModelGeometry, "main"}, seed % 2 == 0 ? nullptr : &special.info);
      EXPECT_TRUE(bound.slots >= emitted.slots && (bound.needsGuard || !emitted.needsGuard))
          << "seed " << seed << ": " << testing::PrintToString(bound) << ", but it stores " << emitted.slots - 1 << '\n'
          << spirv::textOf(code);
      tight += bound.slots < kSlotCount && bound.slots == emitted.slots ? 1 : 0;
      unguarded += bound.needsGuard ? 0 : 1;
    }
  }
  // An analysis that always gave up would be sound too.
  EXPECT_GT(tight, kShaders / 2);
  EXPECT_GT(unguarded, kShaders / 2);
}

}  // namespace
}  // namespace rectify::bounds
