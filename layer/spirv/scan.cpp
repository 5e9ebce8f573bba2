#include "spirv/scan.h"

#include <algorithm>

#include "spirv/module.h"

namespace rectify::spirv {
namespace {

enum class Interest : uint8_t { Unfinished, None, Some };

bool selectsViewports(uint32_t decoration, uint32_t builtIn) {
  return decoration == spv::DecorationBuiltIn && (builtIn == spv::BuiltInViewportIndex || isViewportMask(builtIn));
}

// Execution modes and decorations all come before the first type.
Interest skimAnnotations(Words instructions) {
  Interest interest = Interest::Unfinished;
  forEachInstruction(instructions, [&](Instruction i) {
    if ((i.op() == spv::OpExecutionMode && isPointOrLineMode(i[2])) ||
        (i.op() == spv::OpDecorate && selectsViewports(i[2], i[3])) ||
        (i.op() == spv::OpMemberDecorate && selectsViewports(i[3], i[4]))) {
      interest = Interest::Some;
    } else if (i.op() >= spv::OpTypeVoid && i.op() <= spv::OpTypeFunction) {
      interest = Interest::None;
    }
    return interest == Interest::Unfinished;
  });
  return interest;
}

bool writesViewportMask(const Module& module, const EntryPoint& entry) {
  return std::ranges::any_of(entry.interface, [&](Id id) {
    const Id type = module.typeOfVariable(id, spv::StorageClassOutput);
    return type != 0 && (module[id].isViewportMask || module[module.elementOf(type)].isViewportMask);
  });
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
    const bool isFragment = entry.model == spv::ExecutionModelFragment;
    const auto index = module->findIndex(entry, isFragment ? spv::StorageClassInput : spv::StorageClassOutput);
    const bool hasIndex = index.has_value();
    const bool hasMask = writesViewportMask(*module, entry);
    const bool makesPointsOrLines = (*module)[entry.function].makesPointsOrLines;
    if (hasIndex || hasMask || makesPointsOrLines) {
      result.entries.push_back({entry.model, std::string(entry.name), hasIndex && !isFragment, hasIndex && isFragment,
                                hasMask, makesPointsOrLines, hasIndex && index->isCaptured});
    }
  }
  return result;
}

}  // namespace rectify::spirv
