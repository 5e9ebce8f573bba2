#pragma once

#include <map>
#include <stdexcept>
#include <string>

namespace rectify::launcher {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Arguments {
  // Throws UsageError.
  Arguments(int count, char** values);

  // The environment variables that --profile and --set stand for.
  std::map<std::string, std::string> variables;
  std::string htmlFile;
  bool report = false;
  bool validate = false;
  bool failOnFindings = false;
  bool check = false;
  bool help = false;
  bool version = false;
  // The program and its arguments, ended by a null pointer.
  char** command = nullptr;
};

const char* helpText();

}  // namespace rectify::launcher
