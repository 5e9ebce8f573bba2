#include "spirv/rewrite.h"

#include <bit>

#include "spirv/editor.h"
#include "spirv/guard.h"
#include "spirv/interface.h"

namespace rectify::spirv {
namespace {

// Built-ins count against the same limit: position, point size, 8 distances, layer, index and primitive ID.
constexpr uint32_t kBuiltInComponents = 16;
constexpr uint32_t kFirstVersionWithMeshShading = 0x00010400;

struct Side {
  const Module& module;
  const EntryPoint& entry;
};

std::optional<uint32_t> freeLocation(const Side& writer, const Side& reader, const RewriteLimits& limits) {
  const InterfaceUse outputs = interfaceUseOf(writer.module, writer.entry, spv::StorageClassOutput);
  const InterfaceUse inputs = interfaceUseOf(reader.module, reader.entry, spv::StorageClassInput);
  if (writer.entry.model == spv::ExecutionModelGeometry &&
      (outputs.components + 1) * writer.module[writer.entry.function].outputVertices > limits.geometryTotalComponents) {
    return std::nullopt;
  }
  if (writer.entry.isMesh() && !hasRoomForPrimitiveOutput(writer.module, writer.entry, limits.mesh))
    return std::nullopt;
  const uint64_t used = outputs.locations | inputs.locations;
  const auto location = static_cast<uint32_t>(std::countr_one(used));
  if (used == ~uint64_t{0} || (location + 1) * 4 + kBuiltInComponents > limits.interfaceComponents) return std::nullopt;
  return location;
}

// The variable stays, with every use of it; only its source changes.
Code readFromRelay(const Side& reader, const IndexVariable& index, uint32_t location, bool perPrimitive) {
  Editor editor(reader.module, reader.entry);
  editor.remove(index.decoration);
  editor.decorate(index.id, spv::DecorationLocation, location);
  if (!reader.module[index.id].isFlat) editor.decorate(index.id, spv::DecorationFlat);
  if (perPrimitive && !reader.module[index.id].isPerPrimitive) {
    editor.decorate(index.id, spv::DecorationPerPrimitiveEXT);
    editor.requireMeshShading();
  }
  return editor.finish(index.decoration, reader.module.functions());
}

Rewritten rewriteWithRelay(const Side& writer, const Stage& stage, const RewriteLimits& limits) {
  const std::optional<Module> module = Module::parse(stage.words);
  const EntryPoint* entry = module ? module->findEntryPoint(stage.model, stage.name) : nullptr;
  const auto index = entry != nullptr ? module->findIndex(*entry, spv::StorageClassInput) : std::nullopt;
  if (!index || index->integerType == 0 || index->blockType != 0 || index->arrayLength != 0) return {};
  if (writer.entry.isMesh() && (writer.entry.model != spv::ExecutionModelMeshEXT ||
                                module->header()[kVersionWord] < kFirstVersionWithMeshShading)) {
    return {};
  }

  const Side reader{*module, *entry};
  const std::optional<uint32_t> location = freeLocation(writer, reader, limits);
  if (!location) return {};
  const Relay relay{*location, module->definitionOf(index->integerType)[3] != 0};
  return {guardIndex(writer.module, writer.entry, limits, relay),
          readFromRelay(reader, *index, *location, writer.entry.isMesh())};
}

}  // namespace

Rewritten rewrite(const Stage& writer, const Stage* reader, const RewriteLimits& limits) {
  const std::optional<Module> module = Module::parse(writer.words);
  const EntryPoint* entry = module ? module->findEntryPoint(writer.model, writer.name) : nullptr;
  if (entry == nullptr) return {};
  if (reader != nullptr) {
    Rewritten both = rewriteWithRelay({*module, *entry}, *reader, limits);
    if (!both.writer.empty() && !both.reader.empty()) return both;
  }
  return {guardIndex(*module, *entry, limits, std::nullopt), {}};
}

}  // namespace rectify::spirv
