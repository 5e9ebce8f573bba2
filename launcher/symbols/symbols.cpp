#include "launcher/symbols/symbols.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <charconv>
#include <map>
#include <optional>
#include <sstream>

#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher {
namespace {

// By offset: what is known of the call there and of those that it was inlined into, the innermost first.
using Symbols = std::map<uint64_t, std::vector<Json>>;

// No shell is involved, so a file name stays one.
std::optional<std::string> outputOf(std::vector<std::string> command) {
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& argument) { return argument.data(); });
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return std::nullopt;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const bool started = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string output;
  std::array<char, 4096> chunk{};
  for (ssize_t size = 0; (size = read(ends[0], chunk.data(), chunk.size())) > 0;)
    output.append(chunk.data(), static_cast<size_t>(size));
  close(ends[0]);
  if (!started) return std::nullopt;
  waitpid(child, nullptr, 0);
  return output;
}

// `location` is as in "/src/ui.cpp:41 (discriminator 2)". Either may be "??".
Json symbolOf(const std::string& function, const std::string& location) {
  Json symbol = Json::object();
  if (function != "??") symbol["function"] = withoutControls(function);
  const size_t colon = location.rfind(':');
  uint32_t line = 0;
  if (colon != std::string::npos) std::from_chars(location.data() + colon + 1, location.data() + location.size(), line);
  if (line == 0) return symbol;
  symbol["file"] = withoutControls(location.substr(0, colon));
  symbol["line"] = line;
  return symbol;
}

bool lookUp(const std::string& module, Symbols& symbols) {
  if (platform::kindOfFile(module) != platform::FileKind::Regular) return true;
  std::vector<std::string> command{"addr2line", "--addresses", "--functions",
                                   "--inlines", "--demangle",  "--exe=" + module};
  for (const auto& entry : symbols) command.push_back(hexNumber(entry.first));
  const std::optional<std::string> output = outputOf(std::move(command));
  if (!output) return false;
  std::istringstream lines(*output);
  std::vector<Json>* calls = nullptr;
  for (std::string line, location; std::getline(lines, line);) {
    if (line.starts_with("0x")) {
      calls = &symbols[std::strtoull(line.c_str(), nullptr, 16)];
    } else if (calls != nullptr && std::getline(lines, location)) {
      calls->push_back(symbolOf(line, location));
    }
  }
  return true;
}

Json withSymbols(const Json& stack, std::map<std::string, Symbols>& modules) {
  Json frames = Json::array();
  for (const Json& frame : stack) {
    const std::vector<Json>& calls = modules[frame.at("module")][frame.at("offset")];
    if (calls.empty()) frames.push_back(frame);
    for (const Json& call : calls) {
      Json& added = frames.emplace_back(frame);
      added.update(call);
      if (&call == &calls.back()) continue;
      added["inlined"] = true;
      // An inlined function without linkage gets the name of the symbol that holds it, which would mislead.
      if (call.value("function", "") == calls.back().value("function", "")) added.erase("function");
    }
  }
  return frames;
}

}  // namespace

bool addSymbols(Findings& findings) {
  std::vector<Json*> stacks;
  for (Json& finding : findings.list) {
    stacks.push_back(&finding.at("stack"));
    if (finding.at("first_draw").is_object()) stacks.push_back(&finding["first_draw"].at("stack"));
  }
  std::map<std::string, Symbols> modules;
  for (const Json* stack : stacks) {
    for (const Json& frame : *stack) modules[frame.at("module")].try_emplace(frame.at("offset"));
  }
  for (auto& [module, symbols] : modules) {
    if (!lookUp(module, symbols)) return false;
  }
  for (Json* stack : stacks) *stack = withSymbols(*stack, modules);
  return true;
}

}  // namespace rectify::launcher
