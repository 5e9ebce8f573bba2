#pragma once

#include "harness/testing.h"

namespace rectify::test {

// A folder for one test, which is also its working directory and its XDG_DATA_HOME.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  static void write(const std::filesystem::path& file, const std::string& text);
  static std::string read(const std::filesystem::path& file);

 private:
  std::filesystem::path before_;
  std::filesystem::path path_;
  ScopedEnvironment environment_;
};

// Calls a function without arguments that a library of the tests exports.
void* callExport(const char* library, const char* name);

inline Scene& ready(Scene& scene) { return scene.viewports({kWhole}).scissors({kAll}); }
inline DrawSpec with(std::function<void(PipelineSpec&)> change, std::optional<uint32_t> slot = {}) {
  return {.slot = slot, .pipeline = std::move(change)};
}
inline DrawSpec shading(const char* name) {
  return with([name](PipelineSpec& p) { p.shaders[0].name = name; }, 0);
}

// Whether the layer decides a case that a driver cannot get right by itself.
bool enforcesRules(Rig& rig);

}  // namespace rectify::test
