#pragma once

#include <memory>

#include "messages/reporter.h"
#include "spirv/rewrite.h"
#include "spirv/scan.h"

namespace rectify {

// What the layer keeps of a SPIR-V module that matters to it. Most modules do not.
class ShaderSource {
 public:
  // Null for a module that does not matter. Reports one that cannot be parsed, if given a reporter.
  static std::unique_ptr<ShaderSource> of(const void* code, size_t bytes, Reporter* reporter, const char* command);

  static const ShaderSource& unreadable();

  // Whether the module has, or may have, an entry point that needs more than slot 0 or reads the index.
  bool concernsIndex() const;
  bool isParsed() const { return scan_.verdict == spirv::Verdict::Parsed; }

  // Null if nothing is true of that entry point.
  const spirv::EntryFacts* find(VkShaderStageFlagBits stage, const char* name) const;
  spirv::Stage stageOf(const spirv::EntryFacts& entry) const { return {code_, entry.model, entry.name}; }

 private:
  spirv::Scan scan_;
  // Only if an entry point writes or reads the index: the application may free its own before it makes a pipeline.
  spirv::Code code_;
};

}  // namespace rectify
