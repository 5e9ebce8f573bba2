#pragma once

#include <unordered_map>

#include "report/judgement.h"
#include "support/handle_map.h"

namespace rectify {

// Whether primitives can cover pixels outside the clip volume, as wide points and lines do.
enum class Spill : uint8_t { Never, Perhaps, Always };

// What the stages of a pipeline, a library or one shader object mean for the slots.
struct ShaderFacts {
  bool usesAllSlots = false;
  bool guardsIndex = false;
  // A fragment shader that sees the index after the guard, and not as written.
  bool readsBuiltInIndex = false;
  // Tessellation, geometry and mesh stages make the input topology irrelevant.
  bool makesOwnPrimitives = false;
  bool makesPointsOrLines = false;

  void merge(const ShaderFacts& other);
  bool operator==(const ShaderFacts&) const = default;
};

// The defaults describe an ordinary pipeline: triangles, one slot, both arrays dynamic. They are also what a library
// says of the parts that it lacks, so linking is a merge.
struct PipelineFacts {
  ShaderFacts shaders;
  Spill topologySpill = Spill::Never;
  Spill rasterizerSpill = Spill::Never;
  bool hasStaticViewports = false;
  bool hasStaticScissors = false;
  // Filled in report mode only.
  Declaration declared;
  ViewportArray staticViewports;
  ScissorArray staticScissors;

  Spill spill() const;
  void merge(const PipelineFacts& library);
  bool operator==(const PipelineFacts&) const = default;
};

inline constexpr PipelineFacts kOrdinaryPipeline;

// The facts of a device's pipelines and shader objects. Equal facts are stored once, so a bind can tell by one pointer
// that nothing changes, and ordinary ones are not stored at all.
class FactsTable {
 public:
  const PipelineFacts* find(uint64_t key) const noexcept {
    const PipelineFacts* facts = byHandle_.find(key);
    return facts != nullptr ? facts : &kOrdinaryPipeline;
  }

  void insert(uint64_t key, const PipelineFacts& facts);
  void erase(uint64_t key) noexcept;

 private:
  struct Hash {
    size_t operator()(const PipelineFacts& facts) const noexcept;
  };

  void release(const PipelineFacts& facts) noexcept;

  HandleMap<const PipelineFacts*> byHandle_;
  std::mutex mutex_;
  std::unordered_map<PipelineFacts, size_t, Hash> useCounts_;
};

}  // namespace rectify
