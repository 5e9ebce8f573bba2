#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// All that differs between operating systems. Paths and values are UTF-8.
namespace rectify::platform {

struct Variable {
  std::string name;
  std::string value;
};

// A setuid or elevated process must open no file that a user with fewer rights could choose.
bool isPrivileged();

bool isUnderWine();

// The variables whose names start with `prefix`; none in a setuid process.
std::vector<Variable> environment(std::string_view prefix);

// Empty if unset, and in a setuid process.
inline std::string variable(std::string_view name) {
  for (Variable& candidate : environment(name)) {
    if (candidate.name == name) return std::move(candidate.value);
  }
  return {};
}

// The same for one that names a file, which no privileged process takes.
inline std::string fileVariable(std::string_view name) { return isPrivileged() ? std::string() : variable(name); }

enum class FileKind : uint8_t { Missing, Regular, Folder, Other };
FileKind kindOfFile(const std::string& path);

// Where Vulkan Configurator keeps its settings file; empty if there is none.
std::string configuratorSettingsFile();
// One that a privileged process knows of, and leaves alone; empty if there is none.
std::string ignoredConfiguratorSettingsFile();

// On Windows, where most games have no console.
void writeToDebugger(const std::string& line);

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

// `mode` is 'r', 'w' or 'a'. Child processes do not inherit the file, and opening never waits.
File openFile(const std::string& path, char mode);

// Of a regular file, and little more than `most` bytes of a longer one.
std::optional<std::string> readFile(const std::string& path, size_t most);

// Moves `from` over `to` in one step, or else removes `from`.
bool replaceFile(const std::string& from, const std::string& to);

// A crash or a failure while writing leaves the earlier file.
bool writeWholeFile(const std::string& path, const std::string& text);

// So that a file stays where it is if the host changes its working directory.
std::string absolutePath(const std::string& path);

uint32_t processId();
// In the system's own units. With the ID it tells this process from an earlier one; 0 if it is not known.
uint64_t processStartTime();

// A program or library as it lies in memory. Quick to ask for.
struct LoadedModule {
  // An address less this is the one in the module's debug information; on Windows, that less the image base.
  uintptr_t base = 0;
  std::string name;
  // Empty if the linker wrote none.
  std::string buildId;

  bool operator==(const LoadedModule&) const = default;
};
// None for code that is in no file.
std::optional<LoadedModule> moduleAt(uintptr_t address);

inline constexpr std::string_view kStampOfReplacedFile = "replaced";

// The same in terms that hold outside the process.
struct ModuleFile {
  std::string path;
  // Only for want of a build ID: stampOfFile(), or kStampOfReplacedFile.
  std::string stamp;
  bool isLoaderOrLayer = false;

  bool operator==(const ModuleFile&) const = default;
};
// `address` is any in the module.
ModuleFile fileOf(const LoadedModule& module, uintptr_t address);

// A file's size and time of change, with a colon between. Empty on Windows, where every module has a build ID.
std::string stampOfFile(const std::string& path);

// False only if none was unloaded since the last call.
bool mayHaveUnloadedModules();

// The address above the calling thread's stack. Only 32-bit Windows has it, and needs it.
uintptr_t endOfStack();

std::string executablePath();

enum class RenderDoc : uint8_t { Absent, Loaded, Replaying };
RenderDoc renderDocInProcess();

// Opens the launcher's file for appending, given the value of kChannelVariable. Null if it is out of reach.
File openChannel(const std::string& description);
// In one write, so that it stays whole among those of other processes. From then on until the file is closed, the
// launcher can tell that this process is running.
void appendToChannel(std::FILE* channel, std::string_view text);

struct LoaderExports {
  void* getInstanceProcAddr = nullptr;
  void* getDeviceProcAddr = nullptr;
};
// Of the library at `path`, or if that is empty, of the system's Vulkan loader. That is never this module, even if it
// has the loader's name. Null if there is none.
LoaderExports openVulkanLoader(const std::string& path);

// The loader unloads a layer with the last instance, but a report covers the whole process.
void keepLibraryLoaded();

}  // namespace rectify::platform
