#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "settings/settings.h"

namespace rectify::launcher {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Arguments {
  // Throws UsageError.
  explicit Arguments(std::vector<std::string> words);

  // Those of --profile and --set alone.
  Settings givenSettings() const;

  // Their values, by key in lower case.
  std::map<std::string, std::string> settings;
  std::string htmlFile;
  std::string sarifFile;
  std::string sourceRoot;
  std::vector<std::string> symbolFolders;
  std::vector<std::string> skipped;
  bool show = false;
  bool report = false;
  bool validate = false;
  bool failOnFindings = false;
  bool check = false;
  bool help = false;
  bool version = false;
  // The program and its arguments.
  std::vector<std::string> command;
  // The files of --show.
  std::vector<std::string> reports;

 private:
  void addSetting(const Assignment& assignment);
  void checkCombination() const;
};

std::string helpText();

}  // namespace rectify::launcher
