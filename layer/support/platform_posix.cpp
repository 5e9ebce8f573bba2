#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <span>

#include "support/build_id.h"
#include "support/platform.h"

namespace rectify::platform {
namespace {

constexpr std::string_view kDeletedMark = " (deleted)";

bool isLoaderOrLayer(const std::string& path, uintptr_t address) {
  const std::string_view name = std::string_view(path).substr(path.rfind('/') + 1);
  if (name.starts_with("libvulkan.so") || name.starts_with("librectify-loader") || name.starts_with("librenderdoc") ||
      name.starts_with("libVkLayer"))
    return true;
  void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD);
  if (library == nullptr) return false;
  // The symbol could also be that of a library which this one needs.
  Dl_info owner{};
  Dl_info own{};
  const bool negotiates = dladdr(dlsym(library, "vkNegotiateLoaderLayerInterfaceVersion"), &owner) != 0 &&
                          dladdr(std::bit_cast<void*>(address), &own) != 0 && owner.dli_fbase == own.dli_fbase;
  dlclose(library);
  return negotiates;
}

// As the kernel knows it, whatever the working directory was and is. Empty without /proc.
std::string fileMappedAt(uintptr_t address) {
  const std::string maps = readFile("/proc/self/maps", size_t{1} << 26U).value_or("");
  for (size_t start = 0, end = 0; (end = maps.find('\n', start)) != std::string::npos; start = end + 1) {
    char* rest = nullptr;
    if (address < std::strtoull(&maps[start], &rest, 16) || address >= std::strtoull(rest + 1, nullptr, 16)) continue;
    const size_t path = std::min(maps.find('/', start), end);
    return maps.substr(path, end - path);
  }
  return {};
}

struct ModuleSearch {
  uintptr_t address;
  std::optional<LoadedModule> found{};
};

// All is copied here, while the dynamic linker keeps other threads from unloading the module.
int findModule(dl_phdr_info* module, size_t /*size*/, void* state) try {
  auto& [address, found] = *static_cast<ModuleSearch*>(state);
  const std::span segments(module->dlpi_phdr, module->dlpi_phnum);
  const uintptr_t offset = address - module->dlpi_addr;
  const auto holdsIt = [&](const auto& segment) {
    return segment.p_type == PT_LOAD && offset - segment.p_vaddr < segment.p_memsz;
  };
  if (std::ranges::none_of(segments, holdsIt)) return 0;
  found = {module->dlpi_addr, module->dlpi_name};
  for (const auto& segment : segments) {
    if (segment.p_type != PT_NOTE || !found->buildId.empty()) continue;
    const auto* notes = std::bit_cast<const char*>(module->dlpi_addr + segment.p_vaddr);
    found->buildId = buildIdInNotes({notes, segment.p_memsz}, segment.p_align);
  }
  return 1;
} catch (const std::bad_alloc&) {
  return -1;
}

LoaderExports exportsOfOtherLoader(const std::string& path) {
  // Never closed, since its instances may outlive any caller.
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = library != nullptr ? dlsym(library, "vkGetInstanceProcAddr") : nullptr;
  Dl_info own{};
  Dl_info other{};
  const bool isOther = entry != nullptr && dladdr(reinterpret_cast<void*>(exportsOfOtherLoader), &own) != 0 &&
                       dladdr(entry, &other) != 0 && own.dli_fbase != other.dli_fbase;
  return isOther ? LoaderExports{entry, dlsym(library, "vkGetDeviceProcAddr")} : LoaderExports{};
}

// Those in which the dynamic linker looks for a library, in its order.
std::vector<std::string> libraryFolders() {
  std::vector<std::string> folders;
#ifdef __GLIBC__
  void* program = dlopen(nullptr, RTLD_LAZY);
  Dl_serinfo size{};
  if (program == nullptr || dlinfo(program, RTLD_DI_SERINFOSIZE, &size) != 0) return folders;
  std::vector<Dl_serinfo> storage(size.dls_size / sizeof size + 1, size);
  if (dlinfo(program, RTLD_DI_SERINFO, storage.data()) != 0) return folders;
  const Dl_serpath* paths = storage[0].dls_serpath;
  for (unsigned i = 0; i < size.dls_cnt; ++i) folders.emplace_back(paths[i].dls_name);
#endif
  return folders;
}

}  // namespace

LoaderExports openVulkanLoader(const std::string& path) {
  const std::string name = "libvulkan.so.1";
  LoaderExports found = exportsOfOtherLoader(path.empty() ? name : path);
  if (found.getInstanceProcAddr != nullptr || !path.empty()) return found;
  for (std::string& folder : libraryFolders()) {
    if (found.getInstanceProcAddr == nullptr) found = exportsOfOtherLoader(folder.append("/").append(name));
  }
  return found;
}

uint64_t processStartTime() {
  // It is the 20th field after the program's name, which may itself hold spaces.
  const std::string fields = readFile("/proc/self/stat", 4096).value_or("");
  size_t at = fields.rfind(')');
  for (int field = 0; field < 20 && at != std::string::npos; ++field) at = fields.find(' ', at + 1);
  return at != std::string::npos ? std::strtoull(&fields[at], nullptr, 10) : 0;
}

bool isPrivileged() { return getauxval(AT_SECURE) != 0; }

bool isUnderWine() { return false; }

std::vector<Variable> environment(std::string_view prefix) {
  std::vector<Variable> variables;
  if (isPrivileged() || environ == nullptr) return variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const size_t equals = text.starts_with(prefix) ? text.find('=') : std::string_view::npos;
    if (equals == std::string_view::npos) continue;
    variables.push_back({std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))});
  }
  return variables;
}

FileKind kindOfFile(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return FileKind::Missing;
  if (S_ISREG(status.st_mode)) return FileKind::Regular;
  return S_ISDIR(status.st_mode) ? FileKind::Folder : FileKind::Other;
}

std::string configuratorSettingsFile() {
  std::string data = variable("XDG_DATA_HOME");
  if (data.empty()) {
    const std::string home = variable("HOME");
    if (home.empty()) return {};
    data = home + "/.local/share";
  }
  const std::string path = data + "/vulkan/settings.d/vk_layer_settings.txt";
  return kindOfFile(path) == FileKind::Regular ? path : std::string();
}

std::string ignoredConfiguratorSettingsFile() { return {}; }

void writeToDebugger(const std::string& /*line*/) {}

File openFile(const std::string& path, char mode) {
  const int access = mode == 'r' ? O_RDONLY : O_WRONLY | O_CREAT | (mode == 'a' ? O_APPEND : O_TRUNC);
  const int descriptor = open(path.c_str(), access | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, 0666);
  if (descriptor < 0) return nullptr;
  File file(fdopen(descriptor, std::array{mode, '\0'}.data()));
  if (!file) close(descriptor);
  return file;
}

bool replaceFile(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) == 0) return true;
  unlink(from.c_str());
  return false;
}

std::string absolutePath(const std::string& path) {
  std::array<char, PATH_MAX> folder{};
  if (path.starts_with('/') || getcwd(folder.data(), folder.size()) == nullptr) return path;
  return folder.data() + ('/' + path);
}

uint32_t processId() { return static_cast<uint32_t>(getpid()); }

std::string executablePath() {
  std::array<char, PATH_MAX> path{};
  return readlink("/proc/self/exe", path.data(), path.size() - 1) > 0 ? path.data() : "";
}

std::optional<LoadedModule> moduleAt(uintptr_t address) {
  ModuleSearch search{address};
  if (dl_iterate_phdr(findModule, &search) < 0) throw std::bad_alloc();
  return std::move(search.found);
}

ModuleFile fileOf(const LoadedModule& module, uintptr_t address) {
  const bool isProgram = module.name.empty();
  ModuleFile file{module.name, {}, !isProgram && isLoaderOrLayer(module.name, address)};
  if (file.path.starts_with('/') && !module.buildId.empty()) return file;
  file.path = fileMappedAt(address);
  if (file.path.empty()) file.path = isProgram ? executablePath() : absolutePath(module.name);
  const bool isReplaced = file.path.ends_with(kDeletedMark);
  if (isReplaced) file.path.resize(file.path.size() - kDeletedMark.size());
  if (module.buildId.empty()) file.stamp = isReplaced ? std::string(kStampOfReplacedFile) : stampOfFile(file.path);
  return file;
}

std::string stampOfFile(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return "missing";
  return std::to_string(static_cast<uint64_t>(status.st_size)) + ':' +
         std::to_string(static_cast<uint64_t>(status.st_mtim.tv_sec) * 1'000'000'000U +
                        static_cast<uint64_t>(status.st_mtim.tv_nsec));
}

bool mayHaveUnloadedModules() {
  static constinit std::atomic<uint32_t> lastCount = 0;
  const auto countChanged = [](dl_phdr_info* module, size_t /*size*/, void* /*data*/) {
    const auto count = static_cast<uint32_t>(module->dlpi_subs);
    return lastCount.exchange(count) != count ? 1 : -1;
  };
  return dl_iterate_phdr(countChanged, nullptr) > 0;
}

RenderDoc renderDocInProcess() {
  if (dlsym(RTLD_DEFAULT, "renderdoc__replay__marker") != nullptr) return RenderDoc::Replaying;
  const auto isRenderDoc = [](dl_phdr_info* module, size_t /*size*/, void* /*data*/) {
    return static_cast<int>(std::string_view(module->dlpi_name).find("librenderdoc") != std::string_view::npos);
  };
  // A program that reads dlerror() must not find the lookup above in it.
  dlerror();
  return dl_iterate_phdr(isRenderDoc, nullptr) != 0 ? RenderDoc::Loaded : RenderDoc::Absent;
}

// A container hides the path but passes the descriptor on, and a test runner may do the reverse.
File openChannel(const std::string& description) {
  std::array<unsigned long long, 4> numbers{};
  const char* path = description.c_str();
  for (auto& number : numbers) {
    char* end = nullptr;
    number = std::strtoull(path, &end, 10);
    if (*end != ':') return nullptr;
    path = end + 1;
  }
  const auto& [launcher, inherited, device, inode] = numbers;
  const auto adopt = [ourDevice = device, ourInode = inode](int descriptor) -> File {
    struct stat status {};
    // The program may have closed the descriptor, and put a file of its own there.
    const bool isOurs = fstat(descriptor, &status) == 0 && status.st_dev == ourDevice && status.st_ino == ourInode;
    return File(isOurs ? fdopen(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "a") : nullptr);
  };
  if (File file = adopt(static_cast<int>(inherited))) return file;
  for (const std::string& name :
       {std::string(path), "/proc/" + std::to_string(launcher) + "/fd/" + std::to_string(inherited)}) {
    const int descriptor =
        kindOfFile(name) == FileKind::Regular ? open(name.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC) : -1;
    if (descriptor < 0) continue;
    File file = adopt(descriptor);
    close(descriptor);
    if (file) return file;
  }
  return nullptr;
}

void appendToChannel(std::FILE* channel, std::string_view text) {
  struct flock ownByte {};
  ownByte.l_type = F_WRLCK;
  ownByte.l_start = getpid();
  ownByte.l_len = 1;
  fcntl(fileno(channel), F_SETLK, &ownByte);
  while (::write(fileno(channel), text.data(), text.size()) < 0 && errno == EINTR) continue;
}

// The linker's -z nodelete does it.
void keepLibraryLoaded() {}

}  // namespace rectify::platform
