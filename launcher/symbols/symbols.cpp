#include "launcher/symbols/symbols.h"

#include "support/text.h"

namespace rectify::launcher {
namespace {

struct ModuleSymbols {
  CallsByOffset calls;
  std::string whyNoLine;
};
using SymbolsByModule = std::map<ModuleName, ModuleSymbols>;

ModuleName moduleOf(const Json& frame) {
  return {frame.at("module"), frame.value("build_id", ""), frame.value("file_stamp", "")};
}

// In a saved report, one that has a line or stands with inlined calls was looked up when the files were at hand.
bool needsSymbols(const Json& stack, size_t index) {
  const Json& frame = stack[index];
  return !frame.contains("line") && !frame.contains("inlined") && (index == 0 || !stack[index - 1].contains("inlined"));
}

void appendCalls(Json& frames, Json frame, const ModuleSymbols& symbols) {
  frame.erase("why_no_line");
  std::vector<SourceCall> calls = symbols.calls.at(frame.at("offset"));
  if (calls.empty()) calls.emplace_back();
  for (const SourceCall& call : calls) {
    Json& added = frames.emplace_back(frame);
    const bool isInlined = &call != &calls.back();
    // An inlined function without linkage may get the name of the symbol that holds it, which would mislead.
    if (!call.function.empty() && !(isInlined && call.function == calls.back().function))
      added["function"] = withoutControls(call.function);
    if (call.line == 0) {
      added["why_no_line"] = symbols.whyNoLine;
    } else {
      added["file"] = withoutControls(call.file);
      added["line"] = call.line;
      if (!moduleOf(frame).canBeChecked()) added["unchecked"] = true;
    }
    if (isInlined) added["inlined"] = true;
  }
}

}  // namespace

void addSymbols(Findings& findings, SymbolFinder& finder) {
  const std::vector<Json*> stacks = findings.stacks();
  SymbolsByModule modules;
  for (const Json* stack : stacks) {
    for (size_t i = 0; i < stack->size(); ++i) {
      if (needsSymbols(*stack, i)) modules[moduleOf((*stack)[i])].calls.try_emplace((*stack)[i].at("offset"));
    }
  }
  for (auto& [module, symbols] : modules) symbols.whyNoLine = finder.lookUp(module, symbols.calls);
  for (Json* stack : stacks) {
    Json frames = Json::array();
    for (size_t i = 0; i < stack->size(); ++i) {
      const Json& frame = (*stack)[i];
      if (needsSymbols(*stack, i)) {
        appendCalls(frames, frame, modules.at(moduleOf(frame)));
      } else {
        frames.push_back(frame);
      }
    }
    *stack = std::move(frames);
  }
}

}  // namespace rectify::launcher
