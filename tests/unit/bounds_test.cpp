#include <gmock/gmock.h>

#include <spirv-tools/optimizer.hpp>

#include "bounds/index_bound.h"
#include "shaders/shaders.h"
#include "spirv/module.h"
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

// What a test adds to a module, in the order of its sections.
struct Additions {
  std::string imports{};
  std::string decorations{};
  std::string functions{};
};

// A vertex shader that stores 1 to `%own` and its index, runs `body`, and then stores `%own` to its index.
spirv::Code shaderWith(const std::string& body, const Additions& more) {
  return spirv::assemble(R"(OpCapability Shader
    OpCapability Int64
    OpCapability ShaderViewportIndexLayerEXT
    OpExtension "SPV_EXT_shader_viewport_index_layer"
    )" + more.imports + R"(
    %glsl = OpExtInstImport "GLSL.std.450"
    OpMemoryModel Logical GLSL450
    OpEntryPoint Vertex %main "main" %index %data %register %varying
    OpDecorate %index BuiltIn ViewportIndex
    OpDecorate %data BuiltIn InstanceIndex
    OpDecorate %varying Location 0
    )" + more.decorations +
                         R"(
    %void = OpTypeVoid
    %function = OpTypeFunction %void
    %int = OpTypeInt 32 1
    %long = OpTypeInt 64 1
    %float = OpTypeFloat 32
    %uint = OpTypeInt 32 0
    %bool = OpTypeBool
    %vec2 = OpTypeVector %float 2
    %vec4 = OpTypeVector %float 4
    %zero = OpConstant %int 0
    %low16 = OpConstant %int 65535
    %twentyNine = OpConstant %int 29
    %fiveUnsigned = OpConstant %uint 5
    %one = OpConstant %int 1
    %five = OpConstant %int 5
    %large = OpConstant %float 1000
    %local = OpTypePointer Function %int
    %input = OpTypePointer Input %int
    %output = OpTypePointer Output %int
    %index = OpVariable %output Output
    %data = OpVariable %input Input
    %privateVector = OpTypePointer Private %vec4
    %privateFloat = OpTypePointer Private %float
    %register = OpVariable %privateVector Private
    %varying = OpVariable %output Output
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
    )" + more.functions);
}

IndexBound boundAfter(const std::string& body, const Additions& more = {}) {
  return boundIndex({shaderWith(body, more), spv::ExecutionModelVertex, "main"}, nullptr);
}

constexpr const char* kUnsignedTest = R"(%cast = OpBitcast %uint %any
    %below = OpULessThan %bool %cast %fiveUnsigned
    %chosen = OpSelect %int %below %any %zero
    OpStore %own %chosen)";

TEST(IndexBound, CarriesAComparisonBackThroughACast) { EXPECT_EQ(boundAfter(kUnsignedTest), (IndexBound{5, false})); }

// As DXVK and vkd3d-shader keep a shader's registers.
std::string throughRegister(const std::string& value, const std::string& change = "OpCopyObject %float %bits") {
  return "%bits = OpBitcast %float " + value + "\n%changed = " + change + R"(
    %old = OpLoad %vec4 %register
    %pair = OpCompositeConstruct %vec2 %large %changed
    %new = OpVectorShuffle %vec4 %old %pair 0 5 2 3
    OpStore %register %new
    %y = OpAccessChain %privateFloat %register %one
    %moved = OpLoad %float %y
    %back = OpBitcast %int %moved
    OpStore %varying %back
    OpCopyMemory %own %varying)";
}

TEST(IndexBound, FollowsIntegersThatAreOnlyMovedInFloats) {
  // It is no constant, since the denormal may be flushed.
  EXPECT_EQ(boundAfter(throughRegister("%five")), (IndexBound{6, false, false}));
  EXPECT_EQ(boundAfter("%masked = OpBitwiseAnd %int %any %one\n" + throughRegister("%masked")), (IndexBound{2, false}));
  EXPECT_EQ(boundAfter(throughRegister("%five", "OpFAdd %float %bits %bits")), IndexBound{});
  EXPECT_EQ(boundAfter(throughRegister("%five"), {.decorations = "OpDecorate %moved RelaxedPrecision"}), IndexBound{});
  // 5 - 1 would be 4, and 0 - 1 needs the guard.
  EXPECT_TRUE(boundAfter(throughRegister("%five") + "\n%less = OpISub %int %back %one\nOpStore %own %less").needsGuard);
}

TEST(IndexBound, TakesRelaxedIntegersToHaveSixteenBits) {
  const Additions relaxed{.decorations = "OpDecorate %low RelaxedPrecision"};
  const auto least = [](const char* mask) {
    return std::string("%low = OpBitwiseAnd %int %any ") + mask +
           "\n%least = OpExtInst %int %glsl SMin %low %five\nOpStore %own %least";
  };
  EXPECT_EQ(boundAfter(least("%low16")), (IndexBound{6, false}));
  EXPECT_TRUE(boundAfter(least("%low16"), relaxed).needsGuard);
  EXPECT_EQ(boundAfter(least("%one"), relaxed), (IndexBound{2, false}));
  EXPECT_EQ(boundAfter("%low = OpShiftRightLogical %int %any %twentyNine\nOpStore %own %low", relaxed), IndexBound{});
  EXPECT_EQ(boundAfter(kUnsignedTest, {.decorations = "OpDecorate %cast RelaxedPrecision"}), IndexBound{});
  EXPECT_EQ(boundAfter(kUnsignedTest, {.decorations = "OpDecorate %register RelaxedPrecision"}),
            (IndexBound{5, false}));
}

// The validator rejects some of these, so they are put in as words.
spirv::Code withInstruction(spirv::Code code, spv::Op before, const spirv::Code& instruction) {
  auto position = code.begin() + spirv::kHeaderWords;
  while ((*position & spv::OpCodeMask) != before) position += *position >> spv::WordCountShift;
  code.insert(position, instruction.begin(), instruction.end());
  return code;
}

spirv::Code wordsOf(spv::Op op, std::initializer_list<uint32_t> operands) {
  spirv::Code code;
  spirv::emit(code, op, operands);
  return code;
}

TEST(IndexBound, GivesUpOnWhatItDoesNotKnowOrDriversReadDifferently) {
  constexpr uint32_t kUnknown = 0x7FFF;
  const std::string meshName = "bounded.mesh";
  const spirv::Code& mesh = test::shader(meshName);
  const uint32_t main = spirv::Module::parse(mesh)->entryPoints()[0].function;
  const uint32_t spare = mesh[spirv::kBoundWord];
  const auto twice = [](const spirv::Code& first, spirv::Code second) { return spirv::append(second, first), second; };
  const auto boundWith = [&](const spirv::Code& added) {
    return boundIndex({withInstruction(mesh, spv::OpDecorate, added), spv::ExecutionModelMeshEXT, "main"}, nullptr);
  };
  EXPECT_EQ(boundWith(wordsOf(spv::OpDecorate, {spare, spv::DecorationFlat})), (IndexBound{3, false}));
  for (const spirv::Code& added :
       {wordsOf(spv::OpCapability, {kUnknown}),
        wordsOf(spv::OpCapability, {spv::CapabilityGeometryShaderPassthroughNV}),
        wordsOf(spv::OpExecutionMode, {main, kUnknown}), wordsOf(spv::OpDecorate, {spare, kUnknown}),
        wordsOf(spv::OpMemberDecorate, {spare, 0, kUnknown}), wordsOf(spv::OpExtInstImport, {spare, 'x'}),
        wordsOf(spv::OpExecutionMode, {main, spv::ExecutionModeLocalSize, 1, 1, 1}),
        twice(wordsOf(spv::OpDecorate, {spare, spv::DecorationSpecId, 1}),
              wordsOf(spv::OpDecorate, {spare, spv::DecorationSpecId, 2})),
        twice(wordsOf(spv::OpDecorate, {spare, spv::DecorationBuiltIn, spv::BuiltInWorkgroupSize}),
              wordsOf(spv::OpDecorate, {spare + 1, spv::DecorationBuiltIn, spv::BuiltInWorkgroupSize}))}) {
    EXPECT_EQ(boundWith(added), IndexBound{}) << testing::PrintToString(added);
  }
  EXPECT_EQ(boundAfter("", {.imports = "%again = OpExtInstImport \"GLSL.std.450\""}), IndexBound{});

  const std::array<VkSpecializationMapEntry, 2> entries{{{7, 0, 4}, {7, 4, 4}}};
  const std::array values{1U, 8U};
  const VkSpecializationInfo both{2, entries.data(), sizeof values, values.data()};
  EXPECT_EQ(boundOf("bounded5.vert", &both), IndexBound{});
}

TEST(IndexBound, GivesAllSlotsToAnIndexThatWasNotSeenToLeave) {
  EXPECT_EQ(boundOf("passthrough.geom"), IndexBound{});
  spirv::Code withoutEmit = test::shader("invocations.geom");
  std::ranges::replace(withoutEmit, wordsOf(spv::OpEmitVertex, {})[0], wordsOf(spv::OpNop, {})[0]);
  EXPECT_EQ(boundIndex({withoutEmit, spv::ExecutionModelGeometry, "main"}, nullptr), IndexBound{});
}

TEST(IndexBound, SkipsDebugInformationAfterATerminator) {
  const Additions debug{.imports =
                            "OpExtension \"SPV_KHR_non_semantic_info\"\n"
                            "%debug = OpExtInstImport \"NonSemantic.Shader.DebugInfo.100\""};
  const spirv::Code code = shaderWith("%scope = OpExtInst %void %debug DebugNoScope", debug);
  const auto scope = std::ranges::find(code, wordsOf(spv::OpExtInst, {0, 0, 0, 0})[0]);
  ASSERT_NE(scope, code.end());
  const spirv::Code late = withInstruction(code, spv::OpFunctionEnd, {scope, scope + 5});
  EXPECT_EQ(boundIndex({late, spv::ExecutionModelVertex, "main"}, nullptr), (IndexBound{2, false, true}));
}

TEST(IndexBound, ChargesForInstructionsThatItOnlyLooksAt) {
  const auto boundWith = [](int calls) {
    std::string body;
    for (int call = 0; call < calls; ++call) body += "%call" + std::to_string(call) + " = OpFunctionCall %void %f\n";
    const Additions callee{.functions =
                               "%f = OpFunction %void None %function\n%label = OpLabel\nOpReturn\nOpFunctionEnd"};
    spirv::Code code = shaderWith(body, callee);
    code.insert(code.end() - 1, 2000, wordsOf(spv::OpNoLine, {})[0]);
    return boundIndex({code, spv::ExecutionModelVertex, "main"}, nullptr);
  };
  EXPECT_EQ(boundWith(10), (IndexBound{2, false, true}));
  EXPECT_EQ(boundWith(1000), IndexBound{});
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
  EXPECT_EQ(boundAfter("%call = OpFunctionCall %void %f25", {.functions = functions.str()}),
            (IndexBound{2, false, true}));
  EXPECT_EQ(boundAfter("%call = OpFunctionCall %void %f0", {.functions = functions.str()}), IndexBound{});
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
    machine.flushes = static_cast<uint32_t>(random());
    machine.truncations = shader.isRelaxed() ? static_cast<uint32_t>(random()) : 0;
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
