#include <gmock/gmock.h>

#include "shaders/shaders.h"
#include "spirv/index_pointers.h"
#include "spirv/rewrite.h"
#include "spirv/scan.h"
#include "unit/spirv_text.h"

namespace rectify::spirv {
namespace {

using test::shader;
using testing::HasSubstr;

TEST(Rewrite, EveryWriterWithEveryReaderIsValid) {
  size_t writers = 0;
  for (const auto& [name, code] : test::allShaders()) {
    for (const EntryFacts& entry : scan(code).entries) {
      if (!entry.writesIndex) continue;
      ++writers;
      const Stage writer{code, entry.model, entry.name};
      EXPECT_EQ(problemsOf(rewrite(writer, nullptr, {}).writer), "") << name;
      for (const std::string readerName : {"index.frag", "index_spirv14.frag", "hlsl.frag", "linked"}) {
        const Stage reader{shader(readerName), spv::ExecutionModelFragment, "main"};
        const Rewritten both = rewrite(writer, &reader, {});
        const bool canRelay = name != "crowded.vert" && name != "full.mesh" && name != "read_back.mesh" &&
                              (!name.ends_with(".mesh") || readerName == "index_spirv14.frag");
        EXPECT_EQ(problemsOf(both.writer), "") << name << " with " << readerName;
        EXPECT_EQ(problemsOf(both.reader), canRelay ? "" : "no module") << name << " with " << readerName;
      }
    }
  }
  EXPECT_GE(writers, 25);
}

TEST(Rewrite, RelayTakesTheFirstLocationThatNeitherStageUses) {
  const Stage reader{shader("index.frag"), spv::ExecutionModelFragment, "main"};
  const Stage crowded{shader("crowded.vert"), spv::ExecutionModelVertex, "main"};
  EXPECT_THAT(textOf(rewrite(crowded, &reader, {.interfaceComponents = 256}).reader), HasSubstr("Location 28"));
  const Stage geometry{shader("index.geom"), spv::ExecutionModelGeometry, "main"};
  EXPECT_TRUE(rewrite(geometry, &reader, {.geometryTotalComponents = 16}).reader.empty());
}

TEST(Rewrite, EachStreamsVertexIsChecked) {
  const std::string text =
      textOf(rewrite({shader("streams.geom"), spv::ExecutionModelGeometry, "main"}, nullptr, {}).writer);
  EXPECT_THAT(text, testing::ContainsRegex("OpULessThan.*OpEmitStreamVertex.*OpULessThan.*OpEmitStreamVertex"));
}

// A mesh shader whose per-primitive array holds `element`, and which runs `body`.
Code meshShader(const std::string& decorations, const std::string& element, const std::string& body) {
  return assemble(R"(OpCapability MeshShadingEXT
    OpCapability MultiViewport
    OpExtension "SPV_EXT_mesh_shader"
    %glsl = OpExtInstImport "GLSL.std.450"
    OpMemoryModel Logical GLSL450
    OpEntryPoint MeshEXT %main "main" %out
    OpExecutionMode %main LocalSize 1 1 1
    OpExecutionMode %main OutputVertices 3
    OpExecutionMode %main OutputPrimitivesEXT 1
    OpExecutionMode %main OutputTrianglesEXT
    OpDecorate %out PerPrimitiveEXT
    )" + decorations +
                  R"(
    %void = OpTypeVoid
    %function = OpTypeFunction %void
    %int = OpTypeInt 32 1
    %float = OpTypeFloat 32
    %large = OpConstant %float 1e9
    %Block = OpTypeStruct %int
    %0 = OpConstant %int 0
    %1 = OpConstant %int 1
    %20 = OpConstant %int 20
    %Array = OpTypeArray )" +
                  element + R"( %1
    %arrayPointer = OpTypePointer Output %Array
    %elementPointer = OpTypePointer Output )" +
                  element + R"(
    %out = OpVariable %arrayPointer Output
    %main = OpFunction %void None %function
    %start = OpLabel
    %element = OpAccessChain %elementPointer %out %0
    )" + body + "\nOpReturn\nOpFunctionEnd");
}

TEST(Rewrite, MeshStoresOfAPlainElementOrAWholeBlockAreChecked) {
  const Stage reader{shader("index_spirv14.frag"), spv::ExecutionModelFragment, "main"};
  for (const Code& code : {meshShader("OpDecorate %out BuiltIn ViewportIndex", "%int", "OpStore %element %20"),
                           meshShader("OpDecorate %Block Block\nOpMemberDecorate %Block 0 BuiltIn ViewportIndex\n"
                                      "OpMemberDecorate %Block 0 PerPrimitiveEXT",
                                      "%Block", "%block = OpCompositeConstruct %Block %20\nOpStore %element %block")}) {
    const Code guarded = rewrite({code, spv::ExecutionModelMeshEXT, "main"}, &reader, {}).writer;
    EXPECT_EQ(problemsOf(guarded), "");
    EXPECT_THAT(textOf(guarded), HasSubstr("OpULessThan"));
  }
}

TEST(Rewrite, MeshStoreOfTheWholeArrayIsRefused) {
  const Code code = meshShader("OpDecorate %out BuiltIn ViewportIndex", "%int",
                               "%all = OpCompositeConstruct %Array %20\nOpStore %out %all");
  EXPECT_TRUE(rewrite({code, spv::ExecutionModelMeshEXT, "main"}, nullptr, {}).writer.empty());
}

TEST(Rewrite, MeshStoreByFrexpIsRefused) {
  const Code code = meshShader("OpDecorate %out BuiltIn ViewportIndex", "%int",
                               "%fraction = OpExtInst %float %glsl Frexp %large %element");
  EXPECT_TRUE(scan(code).entries.at(0).writesIndex);
  EXPECT_TRUE(rewrite({code, spv::ExecutionModelMeshEXT, "main"}, nullptr, {}).writer.empty());
}

TEST(Rewrite, PassthroughGeometryShaderIsCheckedAtItsEnd) {
  const Code guarded = rewrite({shader("passthrough.geom"), spv::ExecutionModelGeometry, "main"}, nullptr, {}).writer;
  EXPECT_THAT(textOf(guarded), testing::ContainsRegex("OpFunctionCall.*OpULessThan.*OpStore.*OpReturn"));
}

TEST(Scan, NamesOnlyTheEntryPointsThatMatter) {
  EXPECT_THAT(scan(shader("plain.vert")).entries, testing::IsEmpty());
  EXPECT_THAT(scan(shader("point.geom")).entries,
              testing::ElementsAre(testing::AllOf(testing::Field(&EntryFacts::makesPointsOrLines, true),
                                                  testing::Field(&EntryFacts::writesIndex, false))));
  std::string entries;
  for (const EntryFacts& entry : scan(shader("linked")).entries) {
    entries += std::to_string(entry.model) + entry.name + (entry.writesIndex ? " writes, " : " reads");
  }
  EXPECT_EQ(entries, "0main writes, 3main writes, 4main reads");
}

TEST(Scan, TakesADamagedFunctionToWriteWhatIsDeclared) {
  for (const char* name : {"plain.vert", "index.vert"}) {
    Code code = shader(name);
    code.back() = 0;
    EXPECT_EQ(scan(code).verdict, Verdict::Parsed) << name;
    EXPECT_EQ(scan(code).entries.size(), name == std::string("index.vert") ? 1 : 0) << name;
  }
}

TEST(Scan, RefusesWhatIsTooLargeOrNotSpirv) {
  Code code = shader("index.vert");
  code.resize(kMostWords + 1);
  EXPECT_EQ(scan(code).verdict, Verdict::TooLarge);
  code = shader("index.vert");
  code[kBoundWord] = kLargestBound + 1;
  EXPECT_EQ(scan(code).verdict, Verdict::TooLarge);
  EXPECT_EQ(scan({}).verdict, Verdict::Malformed);
  EXPECT_EQ(scan(Code(64, 1)).verdict, Verdict::Malformed);
}

TEST(Rewrite, RefusesEveryTruncationThatLosesTheEntryFunction) {
  const Code code = shader("block.vert");
  const size_t functions = code.size() - Module::parse(code)->functions().size();
  for (size_t size = 0; size <= functions + 4; ++size) {
    const Code cut(code.begin(), code.begin() + static_cast<ptrdiff_t>(size));
    EXPECT_TRUE(rewrite({cut, spv::ExecutionModelVertex, "main"}, nullptr, {}).writer.empty()) << size;
  }
}

TEST(IndexValues, TellConstantsFromComputedValues) {
  const auto valuesOf = [](const char* name) {
    return storedIndicesOf(shader(name), spv::ExecutionModelVertex, "main");
  };
  EXPECT_EQ(valuesOf("slot1.vert"), IndexValues{.constants = 2});
  EXPECT_EQ(valuesOf("slot20.vert"), IndexValues{.constantOutOfRange = true});
  EXPECT_EQ(valuesOf("block.vert"), IndexValues{.computed = kAllSlots});
}

}  // namespace
}  // namespace rectify::spirv
