// Tests of the layer as a guest in a process: how it loads, what it says, and what it costs its host.

#include <dlfcn.h>

#include <fstream>

#include "guest/guest.h"
#include "launcher/system/system.h"

namespace rectify::test {
namespace {

std::filesystem::path makeFolder() {
  std::string path = std::filesystem::temp_directory_path() / "rectify-test-XXXXXX";
  if (mkdtemp(path.data()) == nullptr) throw std::runtime_error("cannot create " + path);
  return path;
}

}  // namespace

ScratchFolder::ScratchFolder()
    : before_(std::filesystem::current_path()), path_(makeFolder()), environment_({{"XDG_DATA_HOME", path_.string()}}) {
  std::filesystem::current_path(path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::current_path(before_, ignored);
  std::filesystem::remove_all(path_, ignored);
}

void ScratchFolder::write(const std::filesystem::path& file, const std::string& text) {
  std::filesystem::create_directories(std::filesystem::absolute(file).parent_path());
  std::ofstream(file) << text;
}

std::string ScratchFolder::read(const std::filesystem::path& file) {
  return (std::ostringstream() << std::ifstream(file).rdbuf()).str();
}

void* callExport(const char* library, const char* name) {
  void* handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
  void* function = handle != nullptr ? dlsym(handle, name) : nullptr;
  if (function == nullptr) throw std::runtime_error(std::string("cannot load ") + library);
  return reinterpret_cast<void* (*)()>(function)();
}

bool enforcesRules(Rig& rig) {
  Scene scene(rig, {});
  scene.viewports({viewport(0, 0, 10.75F, 10.75F)}).scissors({kAll}).draw('a');
  return scene.render() == Picture().fill('a', rect(0, 0, 10, 10));
}

}  // namespace rectify::test

int main(int argc, char** argv) {
  using namespace rectify::test;
  testing::InitGoogleTest(&argc, argv);
  rectify::launcher::os::exposeManifests(RECTIFY_SPY_PREFIX);
  prepareEnvironment();
  // Away from any settings file of the user's.
  setenv("XDG_DATA_HOME", RECTIFY_SPY_PREFIX, 1);
  unsetenv("VK_LAYER_SETTINGS_PATH");
  return runTests();
}
