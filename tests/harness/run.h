#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>

namespace rectify::test {

// The choices and callbacks of a whole run.
struct Run {
  // An index, or part of a name. Empty for the first device.
  std::string device;
  bool withLayer = true;
  // Rectify is the library, and not the layer.
  bool isEmbedded = false;
  // Device commands are asked of the instance.
  bool usesSharedCommands = false;
  bool withValidation = true;
  // Otherwise nothing is submitted, and whatever a test reads back is right.
  bool withPixels = true;
  // The loader lists no validation layer, but one is on below it, as under Wine.
  bool validationIsBelowLoader = false;
  std::filesystem::path failureFolder = "rectify-failures";

  std::function<void(const std::string&)> onValidationError;
  // Must not return.
  std::function<void(const std::string&)> onUnsupported;
};

Run& thisRun();

// Makes the loader find the layer beside this program, and drops the user's own switches and settings.
void prepareEnvironment();

// A missing value unsets it.
void setVariable(const std::string& name, const std::optional<std::string>& value);

// Ends the test as skipped if the device lacks something.
void require(bool offered, const std::string& what);

// Sets variables until the end of the scope. A missing value unsets one.
class ScopedEnvironment {
 public:
  using Values = std::map<std::string, std::optional<std::string>>;

  explicit ScopedEnvironment(const Values& values);
  ScopedEnvironment(const ScopedEnvironment&) = delete;
  ScopedEnvironment& operator=(const ScopedEnvironment&) = delete;
  ~ScopedEnvironment();

 private:
  Values before_;
};

}  // namespace rectify::test
