#pragma once

#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "launcher/symbols/source_call.h"

// All that differs between the systems that the launcher runs on, beyond support/platform.h. Text is UTF-8.
namespace rectify::launcher::os {

#ifdef _WIN32
inline constexpr bool kIsWindows = true;
#else
inline constexpr bool kIsWindows = false;
#endif

// Gives main()'s arguments, and makes std::cout and std::cerr take UTF-8.
std::vector<std::string> start(int count, char** values);

// The reverse: pointers into `words`, and a null one.
inline std::vector<char*> argumentVectorOf(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

void setVariable(const std::string& name, const std::string& value);

// Makes the loader find the manifests under `prefix`, before those of other layers where it can. Throws if it could not
// be told of that path.
void exposeManifests(const std::string& prefix);
// The same, and turns the layer on for this process and its children.
void turnLayerOn(const std::string& prefix);

// What to do about a loader that lists no Rectify although its files are there. Empty if nothing is known.
std::string adviceOnLoader();

// Wine's own vulkan-1.dll, under which only the library can work.
bool loaderTakesNoLayers();

// The last words of the launcher's own command line.
using Command = std::span<const std::string>;

struct Ending {
  int status = 0;
  int signal = 0;
};

// Ctrl-C and the like go to the program, and the launcher outlives it.
Ending runProgram(Command command);
// Ends by that signal, or else gives the status.
int endLike(const Ending& ending);
// Where it can, the launcher turns into the program. Otherwise gives its status.
int becomeProgram(Command command);

void sleepFor(std::chrono::milliseconds time);

// The launcher's end of messages/channel.h. The program learns of it by kChannelVariable.
class ChannelFile {
 public:
  ChannelFile();
  ChannelFile(const ChannelFile&) = delete;
  ChannelFile& operator=(const ChannelFile&) = delete;
  ~ChannelFile();

  // For when the program has ended: whether a process still has the file open to write findings.
  bool hasWriter();
  std::string read() const;

 private:
  std::string path_;
  intptr_t handle_ = -1;
  // On Windows, the one that an elevated program copies.
  [[maybe_unused]] intptr_t lentHandle_ = 0;
};

struct MappedFile {
  std::string_view bytes;
  std::shared_ptr<const void> mapping;
};
// Empty for all but a regular file that can be read.
MappedFile mapFile(const std::string& path);

// The files that a word of the command line stands for, where no shell has expanded its * and ?. Otherwise the word.
std::vector<std::string> expandWildcards(const std::string& word);

// Absolute, with links followed. None if there is no such file.
std::optional<std::string> realPath(const std::string& path);

// Each fills in the calls with the system's own reader, and gives what a user should know of that, or nothing.
std::string lookUpInElf(const std::string& path, CallsByOffset& calls);
// `expectedName` is the PDB's file name as the image has it.
std::string lookUpInPdb(const std::string& image, const std::string& pdb, const std::string& expectedName,
                        CallsByOffset& calls);

}  // namespace rectify::launcher::os
