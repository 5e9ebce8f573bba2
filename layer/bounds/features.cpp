#include "bounds/features.h"

#include <algorithm>
#include <unordered_set>

namespace rectify::bounds {
namespace {

using spirv::Id;
using spirv::Instruction;

// Newer than the oldest headers that the layer is built with.
constexpr uint32_t kCapabilityExpectAssume = 5629;
constexpr uint32_t kCapabilityFloatControls2 = 6029;
constexpr uint32_t kCapabilityQuadControl = 5087;
constexpr uint32_t kModeMaximallyReconverges = 6023;
constexpr uint32_t kModeFastMathDefault = 6028;

// clang-format off
constexpr uint32_t kExtensionCapabilities[] = {
    spv::CapabilityFragmentShadingRateKHR, spv::CapabilitySubgroupBallotKHR, spv::CapabilityDrawParameters,
    spv::CapabilitySubgroupVoteKHR, spv::CapabilityStorageBuffer16BitAccess,
    spv::CapabilityUniformAndStorageBuffer16BitAccess, spv::CapabilityStoragePushConstant16,
    spv::CapabilityStorageInputOutput16, spv::CapabilityDeviceGroup, spv::CapabilityMultiView,
    spv::CapabilityVariablePointersStorageBuffer, spv::CapabilityVariablePointers,
    spv::CapabilitySampleMaskPostDepthCoverage, spv::CapabilityStorageBuffer8BitAccess,
    spv::CapabilityUniformAndStorageBuffer8BitAccess, spv::CapabilityStoragePushConstant8,
    spv::CapabilityDenormPreserve, spv::CapabilityDenormFlushToZero, spv::CapabilitySignedZeroInfNanPreserve,
    spv::CapabilityRoundingModeRTE, spv::CapabilityRoundingModeRTZ, spv::CapabilityRayQueryKHR,
    spv::CapabilityStencilExportEXT, spv::CapabilityInt64ImageEXT, spv::CapabilityShaderClockKHR,
    spv::CapabilityShaderViewportIndexLayerEXT, spv::CapabilityFragmentFullyCoveredEXT, spv::CapabilityMeshShadingNV,
    spv::CapabilityMeshShadingEXT, spv::CapabilityFragmentBarycentricKHR, spv::CapabilityFragmentDensityEXT,
    spv::CapabilityGroupNonUniformPartitionedNV, spv::CapabilityVulkanMemoryModel,
    spv::CapabilityVulkanMemoryModelDeviceScope, spv::CapabilityPhysicalStorageBufferAddresses,
    spv::CapabilityFragmentShaderSampleInterlockEXT, spv::CapabilityFragmentShaderPixelInterlockEXT,
    spv::CapabilityDemoteToHelperInvocation, spv::CapabilityAtomicFloat32MinMaxEXT,
    spv::CapabilityAtomicFloat32AddEXT, spv::CapabilityDotProductInputAll, spv::CapabilityDotProductInput4x8Bit,
    spv::CapabilityDotProductInput4x8BitPacked, spv::CapabilityDotProduct, spv::CapabilityGroupNonUniformRotateKHR,
    kCapabilityExpectAssume, kCapabilityFloatControls2, kCapabilityQuadControl};

constexpr uint32_t kExtensionModes[] = {
    spv::ExecutionModeLocalSizeId, spv::ExecutionModeSubgroupUniformControlFlowKHR, spv::ExecutionModeDenormPreserve,
    spv::ExecutionModeDenormFlushToZero, spv::ExecutionModeSignedZeroInfNanPreserve, spv::ExecutionModeRoundingModeRTE,
    spv::ExecutionModeRoundingModeRTZ, spv::ExecutionModeOutputLinesEXT, spv::ExecutionModeOutputPrimitivesEXT,
    spv::ExecutionModeOutputTrianglesEXT, kModeMaximallyReconverges, kModeFastMathDefault};

constexpr uint32_t kExtensionDecorations[] = {
    spv::DecorationNoSignedWrap, spv::DecorationNoUnsignedWrap, spv::DecorationPerPrimitiveEXT,
    spv::DecorationPerTaskNV, spv::DecorationPerVertexKHR, spv::DecorationNonUniform, spv::DecorationRestrictPointer,
    spv::DecorationAliasedPointer, spv::DecorationCounterBuffer, spv::DecorationUserSemantic,
    spv::DecorationUserTypeGOOGLE};
// clang-format on

bool isAmong(uint32_t value, std::span<const uint32_t> values) {
  return std::ranges::find(values, value) != values.end();
}

bool isKnownCapability(uint32_t capability) {
  constexpr uint32_t kOfKernels[] = {spv::CapabilityAddresses, spv::CapabilityLinkage, spv::CapabilityKernel,
                                     spv::CapabilityGenericPointer};
  if (capability <= spv::CapabilityUniformDecoration) return !isAmong(capability, kOfKernels);
  const bool isOfDescriptorIndexing = capability >= spv::CapabilityShaderNonUniform &&
                                      capability <= spv::CapabilityStorageTexelBufferArrayNonUniformIndexing;
  return isOfDescriptorIndexing || isAmong(capability, kExtensionCapabilities);
}

bool isKnownMode(uint32_t mode) {
  return mode <= spv::ExecutionModeOutputTriangleStrip || isAmong(mode, kExtensionModes);
}

bool isKnownDecoration(uint32_t decoration) {
  if (decoration <= spv::DecorationAlignment) return decoration != spv::DecorationLinkageAttributes;
  return isAmong(decoration, kExtensionDecorations);
}

// Their first operand can be a type, and their second a number that looks like an ID.
bool isAnnotation(uint32_t op) {
  return op == spv::OpName || op == spv::OpMemberName || op == spv::OpDecorate || op == spv::OpMemberDecorate ||
         (op >= spv::OpTypeVoid && op <= spv::OpTypeForwardPointer);
}

class FeatureSearch {
 public:
  FeatureSearch(const spirv::Module& module, const spirv::EntryPoint& entry) : module_(module), entry_(entry) {}

  Features run() {
    spirv::forEachInstruction(module_.declarations(), [&](Instruction instruction) {
      features_.areUnderstood = understands(instruction);
      noteResult(instruction);
      return features_.areUnderstood;
    });
    spirv::forEachInstruction(module_.functions(), [&](Instruction instruction) {
      features_.castsBits |= instruction.op() == spv::OpBitcast;
      noteResult(instruction);
      return true;
    });
    return features_;
  }

 private:
  // What may be declared only once, with the ID that it is of, if any.
  enum class Unique : uint8_t { GlslImport, LocalSize, WorkgroupSize, SpecId, BuiltIn };

  bool isFirst(Unique what, Id id = 0) { return seen_.insert(uint64_t{id} << 8U | static_cast<uint8_t>(what)).second; }

  bool understands(Instruction instruction) {
    switch (instruction.op()) {
      case spv::OpCapability: return isKnownCapability(instruction[1]);
      case spv::OpExtInstImport: {
        const std::string_view name = spirv::textIn(instruction.from(2));
        if (name == spirv::kGlslSet) return isFirst(Unique::GlslImport);
        return name.starts_with("NonSemantic.") || name.starts_with("SPV_AMD_") || name == "OpenCL.DebugInfo.100";
      }
      case spv::OpExecutionMode:
      case spv::OpExecutionModeId: {
        if (instruction[1] != entry_.function) return true;
        const uint32_t mode = instruction[2];
        const bool isSize = mode == spv::ExecutionModeLocalSize || mode == spv::ExecutionModeLocalSizeId;
        return isSize ? isFirst(Unique::LocalSize) : isKnownMode(mode);
      }
      case spv::OpDecorate:
      case spv::OpDecorateId:
      case spv::OpDecorateString: return understandsDecoration(instruction[1], instruction[2], instruction[3]);
      case spv::OpMemberDecorate:
      case spv::OpMemberDecorateString:
        if (instruction[3] == spv::DecorationRelaxedPrecision)
          noteRelaxed(Instruction{module_.definitionOf(instruction[1]).from(2)}[instruction[2]]);
        return isKnownDecoration(instruction[3]);
      default: return true;
    }
  }

  bool understandsDecoration(Id target, uint32_t decoration, uint32_t value) {
    if (decoration == spv::DecorationRelaxedPrecision) relaxed_.insert(target);
    if (decoration == spv::DecorationSpecId) return isFirst(Unique::SpecId, target);
    if (decoration != spv::DecorationBuiltIn) return isKnownDecoration(decoration);
    return isFirst(Unique::BuiltIn, target) && (value != spv::BuiltInWorkgroupSize || isFirst(Unique::WorkgroupSize));
  }

  // An instruction with a result has its type first.
  void noteResult(Instruction instruction) {
    if (relaxed_.contains(instruction[2]) && isType(instruction[1]) && !isAnnotation(instruction.op()))
      noteRelaxed(instruction[1]);
  }

  bool isType(Id id) const {
    const uint32_t op = module_.definitionOf(id).op();
    return op >= spv::OpTypeVoid && op <= spv::OpTypeFunction;
  }

  void noteRelaxed(Id type) {
    features_.relaxed = std::max(features_.relaxed, holdsOnlyFloats(type) ? Relaxed::OnlyFloats : Relaxed::Anything);
  }

  bool holdsOnlyFloats(Id type) const {
    constexpr int kDeepest = 8;
    for (int depth = 0; depth < kDeepest; ++depth) {
      const Instruction definition = module_.definitionOf(type);
      switch (definition.op()) {
        case spv::OpTypeFloat:
        case spv::OpTypeSampler: return true;
        case spv::OpTypePointer: type = definition[3]; break;
        case spv::OpTypeVector:
        case spv::OpTypeMatrix:
        case spv::OpTypeArray:
        case spv::OpTypeImage:
        case spv::OpTypeSampledImage: type = definition[2]; break;
        default: return false;
      }
    }
    return false;
  }

  const spirv::Module& module_;
  const spirv::EntryPoint& entry_;
  Features features_;
  std::unordered_set<uint64_t> seen_;
  std::unordered_set<Id> relaxed_;
};

}  // namespace

Features featuresOf(const spirv::Module& module, const spirv::EntryPoint& entry) {
  return FeatureSearch(module, entry).run();
}

}  // namespace rectify::bounds
