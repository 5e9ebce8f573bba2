#include "harness/run.h"

#include <cstdlib>
#include <stdexcept>

#include "launcher/prefix.h"
#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"

namespace rectify::test {

void setVariable(const std::string& name, const std::optional<std::string>& value) {
#ifdef _WIN32
  _putenv_s(name.c_str(), value.value_or("").c_str());
#else
  static_cast<void>(value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str()));
#endif
}

Run& thisRun() {
  static Run run;
  return run;
}

void prepareEnvironment() {
  launcher::os::exposeManifests(launcher::ownPrefix());
  for (const platform::Variable& setting : platform::environment("VK_RECTIFY_")) setVariable(setting.name, {});
  for (const char* name : {kEnableVariable, kDisableVariable, "VK_INSTANCE_LAYERS", "VK_LOADER_LAYERS_ENABLE"}) {
    setVariable(name, {});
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
    setVariable(name, value);
  }
}

ScopedEnvironment::~ScopedEnvironment() {
  for (const auto& [name, value] : before_) setVariable(name, value);
}

}  // namespace rectify::test

#ifdef RECTIFY_SANITIZED
// Keeps drivers and layers loaded: a sanitizer can neither name nor suppress what an unloaded library did.
extern "C" [[gnu::visibility("default")]] int dlclose(void* /*library*/) { return 0; }
#endif
