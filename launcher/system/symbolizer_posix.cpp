// Symbols come from a program of their own, so that the launcher needs no library where it is unpacked.

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <charconv>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "launcher/system/system.h"
#include "support/text.h"

namespace rectify::launcher::os {
namespace {

constexpr const char* kNoSymbolizer = "install llvm-symbolizer (Debian's llvm)";

// None if there is no such program. No shell is involved, so a file name stays one.
std::optional<std::string> outputOf(std::vector<std::string> command) {
  const std::vector<char*> words = argumentVectorOf(command);
  // With these, a symbolizer would ask a server for files, or answer in another form.
  std::vector<char*> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (!variable.starts_with("DEBUGINFOD_") && !variable.starts_with("LLVM_SYMBOLIZER_OPTS="))
      variables.push_back(*entry);
  }
  variables.push_back(nullptr);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return std::nullopt;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  const bool started = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), variables.data()) == 0;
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

// Runs the command on all the offsets, in as many parts as the limit on arguments asks for.
std::optional<std::string> outputFor(const std::vector<std::string>& command, const CallsByOffset& calls) {
  constexpr size_t kMostWords = 8192;
  std::string output;
  for (auto next = calls.begin(); next != calls.end();) {
    std::vector<std::string> part = command;
    for (; next != calls.end() && part.size() < kMostWords; ++next) part.push_back(hexNumber(next->first));
    const std::optional<std::string> more = outputOf(std::move(part));
    if (!more) return std::nullopt;
    output += *more;
  }
  return output;
}

void readLlvmAnswers(const std::string& output, CallsByOffset& calls) {
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    for (const nlohmann::json& answer : nlohmann::json::parse(line, nullptr, false)) {
      if (!answer.contains("Symbol")) continue;
      std::vector<SourceCall>& found = calls[std::strtoull(answer.value("Address", "").c_str(), nullptr, 16)];
      for (const nlohmann::json& call : answer["Symbol"])
        found.push_back({call.value("FunctionName", ""), call.value("FileName", ""), call.value("Line", uint64_t{0})});
    }
  }
}

struct Llvm {
  std::string program;
  // 0 if there is none.
  uint32_t version = 0;
};

Llvm llvmNamed(const std::string& program) {
  constexpr std::string_view kBefore = "LLVM version ";
  const std::string words = outputOf({program, "--version"}).value_or("");
  Llvm llvm{program};
  if (const size_t at = words.find(kBefore); at != std::string::npos)
    std::from_chars(words.data() + at + kBefore.size(), words.data() + words.size(), llvm.version);
  return llvm;
}

// Debian and Ubuntu have several side by side, under names with their versions. JSON came with version 13.
const Llvm& newestLlvm() {
  static const Llvm newest = [] {
    constexpr uint32_t kOldest = 13;
    constexpr uint32_t kHighestTried = 40;
    const Llvm plain = llvmNamed("llvm-symbolizer");
    for (uint32_t version = kHighestTried; version > plain.version && version >= kOldest; --version) {
      if (Llvm named = llvmNamed("llvm-symbolizer-" + std::to_string(version)); named.version != 0) return named;
    }
    return plain.version >= kOldest ? plain : Llvm{};
  }();
  return newest;
}

// For ELF, the image base is 0.
void askLlvm(const std::string& path, CallsByOffset& calls) {
  const std::vector<std::string> command{newestLlvm().program, "--output-style=JSON", "--inlines", "--relative-address",
                                         "--obj=" + path};
  readLlvmAnswers(outputFor(command, calls).value_or(""), calls);
}

// `location` is as in "/src/ui.cpp:41 (discriminator 2)". Either may be "??".
SourceCall callOf(const std::string& function, const std::string& location) {
  const size_t colon = location.rfind(':');
  SourceCall call{function != "??" ? function : "", location.substr(0, colon)};
  if (colon != std::string::npos) std::from_chars(&location[colon] + 1, location.data() + location.size(), call.line);
  return call;
}

bool askBinutils(const std::string& path, CallsByOffset& calls) {
  const std::optional<std::string> output =
      outputFor({"addr2line", "--addresses", "--functions", "--inlines", "--demangle", "--exe=" + path}, calls);
  std::istringstream lines(output.value_or(""));
  std::vector<SourceCall>* found = nullptr;
  for (std::string line, location; std::getline(lines, line);) {
    if (line.starts_with("0x")) {
      found = &calls[std::strtoull(line.c_str(), nullptr, 16)];
    } else if (found != nullptr && std::getline(lines, location)) {
      found->push_back(callOf(line, location));
    }
  }
  return output.has_value();
}

}  // namespace

std::string lookUpInElf(const std::string& path, CallsByOffset& calls) {
  if (newestLlvm().version != 0) {
    askLlvm(path, calls);
    return {};
  }
  if (!askBinutils(path, calls)) return std::string("for files and lines, ") + kNoSymbolizer;
  return std::string("these lines are addr2line's, which misses Clang's inlined calls and split DWARF; ") +
         kNoSymbolizer;
}

// LLVM takes the PDB that lies beside the image, whether or not it matches. So it gets a folder with just these two.
std::string lookUpInPdb(const std::string& image, const std::string& pdb, const std::string& expectedName,
                        CallsByOffset& calls) {
  namespace fs = std::filesystem;
  if (newestLlvm().version == 0) return std::string("for lines from a PDB, ") + kNoSymbolizer;
  std::string folder = fs::absolute(fs::temp_directory_path() / "rectify-symbols-XXXXXX");
  if (mkdtemp(folder.data()) == nullptr) return "cannot create " + quote(folder);
  std::error_code error;
  fs::create_symlink(fs::absolute(image), folder + "/image.exe", error);
  if (!error) fs::create_symlink(fs::absolute(pdb), folder + '/' + expectedName, error);
  if (!error) askLlvm(folder + "/image.exe", calls);
  fs::remove_all(folder, error);
  constexpr uint32_t kFirstThatIsRight = 15;
  if (newestLlvm().version >= kFirstThatIsRight) return {};
  return "in a PDB, llvm-symbolizer before 15 may give the line after an inlined call; install a newer one";
}

}  // namespace rectify::launcher::os
