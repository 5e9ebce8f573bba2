#include "spirv/scan.h"

#include <algorithm>

#include "spirv/output_use.h"

namespace rectify::spirv {
namespace {

enum class Interest : uint8_t { Unfinished, None, Some };

bool concernsSlots(uint32_t decoration, uint32_t builtIn) {
  return decoration == spv::DecorationBuiltIn && (builtIn == spv::BuiltInViewportIndex || isViewportMask(builtIn) ||
                                                  builtIn == spv::BuiltInPrimitiveShadingRateKHR);
}

// Execution modes and decorations all come before the first type.
Interest skimAnnotations(Words instructions) {
  Interest interest = Interest::Unfinished;
  forEachInstruction(instructions, [&](Instruction i) {
    if ((i.op() == spv::OpExecutionMode && (isPointOrLineMode(i[2]) || i[2] == spv::ExecutionModeDepthReplacing)) ||
        (i.op() == spv::OpDecorate && concernsSlots(i[2], i[3])) ||
        (i.op() == spv::OpMemberDecorate && concernsSlots(i[3], i[4]))) {
      interest = Interest::Some;
    } else if (i.op() >= spv::OpTypeVoid && i.op() <= spv::OpTypeFunction) {
      interest = Interest::None;
    }
    return interest == Interest::Unfinished;
  });
  return interest;
}

EntryFacts factsOf(const Module& module, const EntryPoint& entry) {
  EntryFacts facts{.model = entry.model,
                   .name = std::string(entry.name),
                   .makesPointsOrLines = module[entry.function].makesPointsOrLines};
  if (entry.model == spv::ExecutionModelFragment) {
    facts.readsIndex = module.findIndex(entry, spv::StorageClassInput).has_value();
    facts.writesDepth = module[entry.function].writesDepth;
    return facts;
  }

  std::optional<OutputUse> lazyUse;
  const auto use = [&]() -> const OutputUse& { return lazyUse ? *lazyUse : lazyUse.emplace(module, entry); };
  const auto writes = [&](uint64_t Declaration::*builtIn) {
    return std::ranges::any_of(entry.interface, [&](Id id) {
      const Id type = module.typeOfVariable(id, spv::StorageClassOutput);
      const uint64_t members = type != 0 ? module[id].*builtIn | module[module.elementOf(type)].*builtIn : 0;
      return members != 0 && (use().stored(id) & members) != 0;
    });
  };
  facts.writesViewportMask = writes(&Declaration::viewportMaskMembers);
  facts.writesShadingRate = writes(&Declaration::shadingRateMembers);
  if (const auto index = module.findIndex(entry, spv::StorageClassOutput)) {
    facts.writesIndex = (use().stored(index->id) & memberBit(index->member)) != 0;
    facts.readsIndexBack = facts.writesIndex && (use().loaded(index->id) & memberBit(index->member)) != 0;
    facts.capturesIndex = facts.writesIndex && index->isCaptured;
  }
  return facts;
}

}  // namespace

Scan scan(Words words) {
  if (words.size() < kHeaderWords || words[0] != spv::MagicNumber) return {Verdict::Malformed};
  if (words.size() > kMostWords || words[kBoundWord] > kLargestBound) return {Verdict::TooLarge};
  const Interest interest = skimAnnotations(words.subspan(kHeaderWords));
  if (interest == Interest::None) return {};

  const std::optional<Module> module = interest == Interest::Some ? Module::parse(words) : std::nullopt;
  if (!module || module->usesDecorationGroups()) return {Verdict::Malformed};

  Scan result;
  for (const EntryPoint& entry : module->entryPoints()) {
    EntryFacts facts = factsOf(*module, entry);
    if (facts.writesIndex || facts.readsIndex || facts.writesViewportMask || facts.makesPointsOrLines ||
        facts.writesShadingRate || facts.writesDepth) {
      result.entries.push_back(std::move(facts));
    }
  }
  return result;
}

}  // namespace rectify::spirv
