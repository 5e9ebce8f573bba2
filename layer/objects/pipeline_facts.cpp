#include "objects/pipeline_facts.h"

#include <string_view>

namespace rectify {

Spill spillOf(VkPrimitiveTopology topology) {
  switch (topology) {
    case VK_PRIMITIVE_TOPOLOGY_POINT_LIST:
    case VK_PRIMITIVE_TOPOLOGY_LINE_LIST:
    case VK_PRIMITIVE_TOPOLOGY_LINE_STRIP:
    case VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY:
    case VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY: return Spill::Always;
    default: return Spill::Never;
  }
}

Spill spillOf(VkPolygonMode mode) {
  if (mode == VK_POLYGON_MODE_LINE || mode == VK_POLYGON_MODE_POINT) return Spill::Always;
  return mode == VK_POLYGON_MODE_FILL ? Spill::Never : Spill::Perhaps;
}

Spill spillOf(VkConservativeRasterizationModeEXT mode) {
  return mode == VK_CONSERVATIVE_RASTERIZATION_MODE_OVERESTIMATE_EXT ? Spill::Perhaps : Spill::Never;
}

void ShaderFacts::merge(const ShaderFacts& other) {
  slots = std::max(slots, other.slots);
  guardsIndex |= other.guardsIndex;
  readsBuiltInIndex |= other.readsBuiltInIndex;
  makesOwnPrimitives |= other.makesOwnPrimitives;
  makesPointsOrLines |= other.makesPointsOrLines;
  hidesPrimitives |= other.hidesPrimitives;
  mayWriteShadingRate |= other.mayWriteShadingRate;
}

void PipelineFacts::merge(const PipelineFacts& library) {
  shaders.merge(library.shaders);
  isForeign |= library.isForeign;
  topologySpill = std::max(topologySpill, library.topologySpill);
  rasterizerSpill = std::max(rasterizerSpill, library.rasterizerSpill);
  dynamicStates |= library.dynamicStates;
  discardsPrimitives |= library.discardsPrimitives;
  if (shaders.makesOwnPrimitives) dynamicStates &= static_cast<RasterStates>(~kTopology);
  if (library.staticViewports.set != 0) staticViewports = library.staticViewports;
  if (library.staticScissors.set != 0) staticScissors = library.staticScissors;
  dynamicClip = std::max(dynamicClip, library.dynamicClip);
  if (library.clampRange) clampRange = library.clampRange;
  depthStates |= library.depthStates;
  dynamicDepthStates |= library.dynamicDepthStates;
  samples = std::max(samples, library.samples);
  hasDynamicSamples |= library.hasDynamicSamples;
  hasStaticViewportsInVulkan |= library.hasStaticViewportsInVulkan;
  hasStaticViewports |= library.hasStaticViewports;
  hasStaticScissors |= library.hasStaticScissors;
  if (library.declared == Declaration{}) return;
  declared = library.declared;
  creation = library.creation;
}

uint64_t PipelineFacts::hashOfStaticArrays() const noexcept {
  uint64_t hash = 0;
  const auto add = [&](const auto& array) {
    forEachSlot(array.set, [&](uint32_t slot) {
      const auto& item = array.items[slot];
      hash = hash * 31 + std::hash<std::string_view>()({reinterpret_cast<const char*>(&item), sizeof item});
    });
  };
  add(staticViewports);
  add(staticScissors);
  return hash;
}

// It compares all the facts but those that are known not to matter, so a new one needs no change here.
uint8_t FactsTable::compatibilityKeyOf(PipelineFacts facts) {
  // There is no end to the kinds of these, and report mode has no use for a key.
  if (facts.hasStaticArrays() || facts.clampRange || facts.isForeign || facts.creation != nullptr) return 0;
  // An Enforcer reads only the number of slots from the shaders, and whether their primitives spill.
  facts.topologySpill = facts.spill();
  facts.shaders = {};
  facts.compatibilityKey = kOrdinaryPipeline.compatibilityKey;
  if (facts == kOrdinaryPipeline) return facts.compatibilityKey;
  constexpr size_t kMostKeys = 64;
  const std::scoped_lock lock(mutex_);
  const auto index = static_cast<size_t>(std::ranges::find(keyed_, facts) - keyed_.begin());
  if (index == kMostKeys) return 0;
  if (index == keyed_.size()) keyed_.push_back(facts);
  return static_cast<uint8_t>(facts.compatibilityKey + 1 + index);
}

void FactsTable::insert(uint64_t key, PipelineFacts facts) {
  facts.compatibilityKey = compatibilityKeyOf(facts);
  if (!canBePassedBy() && facts == kOrdinaryPipeline) return;
  // What has this handle already was destroyed past the library, unless the driver may give equal objects one handle.
  while (canBePassedBy() && find(key) != absent_ && (handlesAreUnique_ || *find(key) != facts)) erase(key);
  const std::scoped_lock lock(mutex_);
  const PipelineFacts& shared = acquire(facts);
  try {
    if (!byHandle_.share(key, &shared)) release(shared);
  } catch (...) {
    release(shared);
    throw;
  }
}

void FactsTable::erase(uint64_t key) noexcept {
  if (byHandle_.find(key) == nullptr) return;
  const std::scoped_lock lock(mutex_);
  if (const PipelineFacts* facts = byHandle_.erase(key)) release(*facts);
}

const PipelineFacts& FactsTable::acquire(const PipelineFacts& facts) {
  auto entry = useCounts_.find(facts);
  if (entry == useCounts_.end() && !spares_.empty()) {
    spares_.back().key() = facts;
    entry = useCounts_.insert(std::move(spares_.back())).position;
    spares_.pop_back();
  } else if (entry == useCounts_.end()) {
    // So that release() never has to allocate.
    if (canBePassedBy() && spares_.capacity() <= useCounts_.size()) spares_.reserve(2 * useCounts_.size() + 1);
    entry = useCounts_.try_emplace(facts, 0).first;
  }
  ++entry->second;
  return entry->first;
}

void FactsTable::release(const PipelineFacts& facts) noexcept {
  const auto entry = useCounts_.find(facts);
  if (--entry->second != 0) return;
  UseCounts::node_type unused = useCounts_.extract(entry);
  if (canBePassedBy()) spares_.push_back(std::move(unused));
}

}  // namespace rectify
