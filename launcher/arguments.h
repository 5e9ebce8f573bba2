#pragma once

#include <stdexcept>
#include <string>

namespace rectify::launcher {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Arguments {
  // Throws UsageError.
  Arguments(int count, char** values);

  std::string profile;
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
