#include "objects/shader_source.h"

#include <algorithm>

#include "vk/chain.h"

namespace rectify {
namespace {

bool servesStage(uint32_t model, VkShaderStageFlagBits stage) {
  switch (stage) {
    case VK_SHADER_STAGE_VERTEX_BIT: return model == spv::ExecutionModelVertex;
    case VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT: return model == spv::ExecutionModelTessellationControl;
    case VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT: return model == spv::ExecutionModelTessellationEvaluation;
    case VK_SHADER_STAGE_GEOMETRY_BIT: return model == spv::ExecutionModelGeometry;
    case VK_SHADER_STAGE_FRAGMENT_BIT: return model == spv::ExecutionModelFragment;
    case VK_SHADER_STAGE_MESH_BIT_EXT: return model == spv::ExecutionModelMeshEXT || model == spv::ExecutionModelMeshNV;
    default: return false;
  }
}

bool usesIndex(const spirv::EntryFacts& entry) { return entry.writesIndex || entry.readsIndex; }

}  // namespace

std::unique_ptr<ShaderSource> ShaderSource::of(const void* code, size_t bytes, Reporter* reporter,
                                               const char* command) {
  const spirv::Words words = spanOf(static_cast<const uint32_t*>(code), bytes / sizeof(uint32_t));
  spirv::Scan scan = spirv::scan(words);
  if (scan.verdict == spirv::Verdict::Parsed && scan.entries.empty()) return nullptr;

  auto source = std::make_unique<ShaderSource>();
  source->scan_ = std::move(scan);
  if (std::ranges::any_of(source->scan_.entries, usesIndex)) source->code_.assign(words.begin(), words.end());
  if (!source->isParsed() && reporter != nullptr) {
    const bool tooLarge = source->scan_.verdict == spirv::Verdict::TooLarge;
    reporter->suspect(tooLarge ? MessageId::ShaderTooLarge : MessageId::ShaderNotParsed, command, [&] {
      return "it has " + std::to_string(bytes) + " bytes" +
             (tooLarge ? " and ID bound " + std::to_string(words[spirv::kBoundWord]) : "");
    });
  }
  return source;
}

const ShaderSource& ShaderSource::unreadable() {
  // It holds no memory, so its destructor at exit harms no thread that still runs.
  static const ShaderSource source = [] {
    ShaderSource made;
    made.scan_ = spirv::scan({});
    return made;
  }();
  return source;
}

bool ShaderSource::concernsIndex() const {
  return !isParsed() || !code_.empty() || std::ranges::any_of(scan_.entries, &spirv::EntryFacts::writesViewportMask);
}

const spirv::EntryFacts* ShaderSource::find(VkShaderStageFlagBits stage, const char* name) const {
  const auto found = std::ranges::find_if(scan_.entries, [&](const spirv::EntryFacts& entry) {
    return servesStage(entry.model, stage) && name != nullptr && entry.name == name;
  });
  return found != scan_.entries.end() ? &*found : nullptr;
}

}  // namespace rectify
