#pragma once

#include <optional>
#include <unordered_map>

#include "semantics/declaration.h"
#include "semantics/rules.h"
#include "support/call_stack.h"
#include "support/compiler.h"
#include "support/handle_map.h"
#include "vk/vulkan_newer.h"

namespace rectify {

// Whether primitives can cover pixels outside the clip volume, as wide points and lines do.
enum class Spill : uint8_t { Never, Perhaps, Always };

// The dynamic states that decide what the rasterizer makes, as bits.
using RasterStates = uint8_t;
inline constexpr RasterStates kTopology = 1;
inline constexpr RasterStates kPolygonMode = 2;
inline constexpr RasterStates kConservativeMode = 4;
inline constexpr RasterStates kDiscard = 8;

Spill spillOf(VkPrimitiveTopology topology);
Spill spillOf(VkPolygonMode mode);
Spill spillOf(VkConservativeRasterizationModeEXT mode);

// What the stages of a pipeline, a library or one shader object mean for the slots.
struct ShaderFacts {
  // How many it can reach. A device may give it fewer.
  uint8_t slots = 1;
  bool guardsIndex = false;
  // A fragment shader that sees the index after the guard, and not as written.
  bool readsBuiltInIndex = false;
  // Tessellation, geometry and mesh stages make the input topology irrelevant.
  bool makesOwnPrimitives = false;
  bool makesPointsOrLines = false;
  // A binary or an identifier stands for the code, or it could not be parsed.
  bool hidesPrimitives = false;
  // It writes a primitive shading rate, or its code cannot be read.
  bool mayWriteShadingRate = false;

  void merge(const ShaderFacts& other);
  bool operator==(const ShaderFacts&) const = default;
};

// Whether depth clipping is dynamic in the driver's pipeline, and which of the program's states it follows.
enum class DynamicClip : uint8_t { None, OwnState, OppositeOfClamp };

// With VK_EXT_depth_clamp_control, for a pipeline whose range is dynamic in the driver. The program's range holds only
// where its own clamping is on. These are what it made static of the two.
struct DynamicClampRange {
  std::optional<bool> clamps;
  std::optional<newer::DepthClampRange> range;

  bool operator==(const DynamicClampRange&) const = default;
};

// The defaults describe an ordinary pipeline: triangles, one slot, both arrays dynamic. They are also what a library
// says of the parts that it lacks, so linking is a merge.
struct PipelineFacts {
  ShaderFacts shaders;
  // What its static states cause. The others are in dynamicStates.
  Spill topologySpill = Spill::Never;
  Spill rasterizerSpill = Spill::Never;
  RasterStates dynamicStates = 0;
  bool discardsPrimitives = false;
  // The static viewports hold if R8 takes them, which depends on whose rules apply.
  bool hasStaticViewports = false;
  bool hasStaticViewportsInVulkan = false;
  bool hasStaticScissors = false;
  // With depth_clamp = on.
  DynamicClip dynamicClip = DynamicClip::None;
  std::optional<DynamicClampRange> clampRange;
  // It, or a library of it, was made past Rectify, so its counts and static arrays are not known.
  bool isForeign = false;
  // Set by FactsTable. Pipelines with one key differ at most in the slots that their shaders reach. 0 is no key.
  uint8_t compatibilityKey = 0;
  // Filled in report mode only.
  Declaration declared;
  // The stack of the call that made the pipeline, or the library that has its viewport state.
  const CallStack* creation = nullptr;
  DepthStates depthStates = 0;
  DepthStates dynamicDepthStates = 0;
  uint8_t samples = 1;
  bool hasDynamicSamples = false;
  ViewportArray staticViewports;
  ScissorArray staticScissors;

  bool hasStaticArrays() const { return hasStaticViewports || hasStaticViewportsInVulkan || hasStaticScissors; }
  bool holdsViewports(const Rules& rules) const {
    return rules.profile.isPlainVulkan ? hasStaticViewportsInVulkan : hasStaticViewports;
  }

  // The stored arrays, or its static ones (R9).
  DrawState stateOver(const Rules& rules, const SlotState& stored) const {
    return {holdsViewports(rules) ? staticViewports : stored.viewports,
            hasStaticScissors ? staticScissors : stored.scissors, stored.scissorTest};
  }

  // Whatever the dynamic states are.
  Spill spill() const {
    if (shaders.makesPointsOrLines) return Spill::Always;
    const Spill hidden = shaders.hidesPrimitives ? Spill::Perhaps : Spill::Never;
    return std::max(rasterizerSpill, shaders.makesOwnPrimitives ? hidden : std::max(topologySpill, hidden));
  }
  bool isCompatibleWith(const PipelineFacts& other) const {
    return compatibilityKey == other.compatibilityKey && compatibilityKey != 0;
  }
  uint64_t hashOfStaticArrays() const noexcept;
  void merge(const PipelineFacts& library);
  bool operator==(const PipelineFacts&) const = default;
};

inline constexpr PipelineFacts kOrdinaryPipeline{.compatibilityKey = 1};

// For what draws without the layer having seen it bound.
inline constexpr PipelineFacts kUnknownPipeline{.shaders = {.slots = kSlotCount, .hidesPrimitives = true}};

inline constexpr PipelineFacts kForeignPipeline{.shaders = kUnknownPipeline.shaders, .isForeign = true};

// The facts of a device's pipelines and shader objects. Equal facts are stored once, so a bind can tell by one pointer
// that nothing changes.
class FactsTable {
 public:
  // The layer sees every object, so it need not store the ordinary ones. The library can be passed by.
  FactsTable(bool canBePassedBy, bool handlesAreUnique)
      : absent_(canBePassedBy ? &kForeignPipeline : &kOrdinaryPipeline), handlesAreUnique_(handlesAreUnique) {}

  RECTIFY_ALWAYS_INLINE const PipelineFacts* find(uint64_t key) const noexcept { return byHandle_.find(key, absent_); }

  void insert(uint64_t key, PipelineFacts facts);
  void erase(uint64_t key) noexcept;

 private:
  struct Hash {
    size_t operator()(const PipelineFacts& facts) const noexcept {
      return static_cast<size_t>(facts.hashOfStaticArrays() ^ keyOf(facts.creation));
    }
  };

  using UseCounts = std::unordered_map<PipelineFacts, size_t, Hash>;

  bool canBePassedBy() const { return absent_ == &kForeignPipeline; }
  uint8_t compatibilityKeyOf(PipelineFacts facts);
  const PipelineFacts& acquire(const PipelineFacts& facts);
  void release(const PipelineFacts& facts) noexcept;

  const PipelineFacts* absent_;
  HandleMap<const PipelineFacts*> byHandle_;
  std::mutex mutex_;
  UseCounts useCounts_;
  // The facts that each key after that of ordinary pipelines stands for.
  std::vector<PipelineFacts> keyed_;
  // A command buffer that was begun anew past the library may still point to facts that are no longer used. So there
  // their memory only ever serves other facts.
  std::vector<UseCounts::node_type> spares_;
  bool handlesAreUnique_;
};

}  // namespace rectify
