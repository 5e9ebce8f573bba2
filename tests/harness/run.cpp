#include "harness/run.h"

#include <cstdlib>
#include <stdexcept>

#include "launcher/prefix.h"
#include "support/identity.h"
#include "support/platform.h"

namespace rectify::test {
namespace {

void assign(const std::string& name, const std::optional<std::string>& value) {
  if (value) {
    setenv(name.c_str(), value->c_str(), 1);
  } else {
    unsetenv(name.c_str());
  }
}

}  // namespace

Run& thisRun() {
  static Run run;
  return run;
}

void prepareEnvironment() {
  launcher::exposeManifests(launcher::ownPrefix());
  for (const platform::Variable& setting : platform::environment("VK_RECTIFY_")) unsetenv(setting.name.c_str());
  for (const char* name : {kEnableVariable, kDisableVariable, "VK_INSTANCE_LAYERS", "VK_LOADER_LAYERS_ENABLE"}) {
    unsetenv(name);
  }
}

void require(bool offered, const std::string& what) {
  if (offered) return;
  if (thisRun().onUnsupported) thisRun().onUnsupported("needs " + what);
  throw std::runtime_error("this needs " + what);
}

ScopedEnvironment::ScopedEnvironment(const Values& values) {
  for (const auto& [name, value] : values) {
    const char* old = std::getenv(name.c_str());
    before_[name] = old != nullptr ? std::optional<std::string>(old) : std::nullopt;
    assign(name, value);
  }
}

ScopedEnvironment::~ScopedEnvironment() {
  for (const auto& [name, value] : before_) assign(name, value);
}

}  // namespace rectify::test

#ifdef RECTIFY_SANITIZED
// Keeps drivers and layers loaded: a sanitizer can neither name nor suppress what an unloaded library did.
extern "C" [[gnu::visibility("default")]] int dlclose(void* /*library*/) { return 0; }
#endif
