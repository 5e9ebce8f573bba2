#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <array>
#include <atomic>
#include <bit>
#include <cstring>

#include "support/build_id.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::platform {
namespace {

constexpr DWORD kLongestPath = 32768;
constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// Through void*, since no function type converts to another without a warning.
template <typename Function>
Function exportOfNtdll(const char* name) {
  return reinterpret_cast<Function>(reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), name)));
}

HMODULE pinOwnModule() {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&kLongestPath), &module);
  return module;
}

std::string pathOf(HMODULE module) {
  for (DWORD room = MAX_PATH;; room = kLongestPath) {
    std::wstring path(room, L'\0');
    const DWORD length = GetModuleFileNameW(module, path.data(), room);
    if (length < room || room == kLongestPath) return narrow({path.data(), length});
  }
}

// Each value is named after a settings file, and is 0 if that file is in use.
std::vector<std::string> registeredSettingsFiles(HKEY hive) {
  std::vector<std::string> paths;
  std::wstring name(kLongestPath, L'\0');
  HKEY key = nullptr;
  if (RegOpenKeyExW(hive, L"Software\\Khronos\\Vulkan\\Settings", 0, KEY_READ, &key) != ERROR_SUCCESS) return {};
  const std::unique_ptr<HKEY__, decltype(&RegCloseKey)> closer(key, RegCloseKey);
  for (DWORD index = 0;; ++index) {
    DWORD length = kLongestPath;
    DWORD type = 0;
    DWORD disabled = 0;
    DWORD size = sizeof disabled;
    const LSTATUS status =
        RegEnumValueW(key, index, name.data(), &length, nullptr, &type, reinterpret_cast<BYTE*>(&disabled), &size);
    if (status != ERROR_SUCCESS && status != ERROR_MORE_DATA) return paths;
    if (status == ERROR_SUCCESS && type == REG_DWORD && disabled == 0) paths.push_back(narrow({name.data(), length}));
  }
}

std::string registeredSettingsFile(HKEY hive) {
  for (std::string& path : registeredSettingsFiles(hive)) {
    if (kindOfFile(path) == FileKind::Regular) return std::move(path);
  }
  return {};
}

// This opens no file: it copies a handle that the launcher holds. The variable may be a stranger's, and name a handle
// of any process, so the file must show that it is the launcher's. Null on failure.
HANDLE borrowChannel(const std::string& description) {
  char* rest = nullptr;
  HANDLE launcher = OpenProcess(PROCESS_DUP_HANDLE, FALSE, std::strtoul(description.c_str(), &rest, 10));
  if (launcher == nullptr) return nullptr;
  const auto lent = static_cast<uintptr_t>(*rest == ':' ? std::strtoull(rest + 1, nullptr, 10) : 0);
  HANDLE file = nullptr;
  DuplicateHandle(launcher, std::bit_cast<HANDLE>(lent), GetCurrentProcess(), &file, 0, FALSE, DUPLICATE_SAME_ACCESS);
  CloseHandle(launcher);
  if (file == nullptr) return nullptr;
  // Through a handle of its own, so that reading moves nobody's position.
  HANDLE reader =
      GetFileType(file) == FILE_TYPE_DISK ? ReOpenFile(file, GENERIC_READ, kShareAll, 0) : INVALID_HANDLE_VALUE;
  std::array<char, kChannelHeader.size()> header{};
  DWORD size = 0;
  if (reader != INVALID_HANDLE_VALUE) {
    ReadFile(reader, header.data(), header.size(), &size, nullptr);
    CloseHandle(reader);
  }
  if (std::string_view(header.data(), size) == kChannelHeader) return file;
  CloseHandle(file);
  return nullptr;
}

// Null on failure.
HANDLE openChannelByName(const std::string& description) {
  size_t start = 0;
  for (int number = 0; number < 4; ++number) start = description.find(':', start) + 1;
  // Wine has the root of a Linux launcher's system at Z:.
  const std::string path = (description[start] == '/' ? "Z:" : "") + description.substr(start);
  // The C library appends by a seek and a write, between which another process may come.
  HANDLE file = CreateFileW(widen(path).c_str(), FILE_APPEND_DATA, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr);
  return file != INVALID_HANDLE_VALUE ? file : nullptr;
}

constinit std::atomic<bool> isWatchingUnloads = false;
constinit std::atomic<bool> hasSeenUnload = true;

void NTAPI noteModuleEvent(ULONG reason, const void* /*module*/, void* /*context*/) {
  constexpr ULONG kUnloaded = 2;
  if (reason == kUnloaded) hasSeenUnload = true;
}

// Without Windows's notices, each known module would have to be looked up again for every command buffer.
class UnloadWatch {
 public:
  UnloadWatch() {
    using Register = LONG(NTAPI*)(ULONG, decltype(&noteModuleEvent), void*, void**);
    const auto add = exportOfNtdll<Register>("LdrRegisterDllNotification");
    isWatchingUnloads = add != nullptr && add(0, noteModuleEvent, nullptr, &cookie_) == 0;
  }
  UnloadWatch(const UnloadWatch&) = delete;
  UnloadWatch& operator=(const UnloadWatch&) = delete;
  // The static library may be in a module that is itself being unloaded.
  ~UnloadWatch() {
    if (isWatchingUnloads.exchange(false)) exportOfNtdll<LONG(NTAPI*)(void*)>("LdrUnregisterDllNotification")(cookie_);
  }

 private:
  void* cookie_ = nullptr;
};

}  // namespace

bool isUnderWine() { return exportOfNtdll<void*>("wine_get_version") != nullptr; }

// The Vulkan loader draws the same line: high integrity, as after "Run as administrator".
bool isPrivileged() {
  // Wine calls every process elevated, and gives none a right that its user lacks.
  if (isUnderWine()) return false;
  HANDLE token = nullptr;
  if (OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token) == FALSE) return false;
  alignas(TOKEN_MANDATORY_LABEL) std::array<BYTE, sizeof(TOKEN_MANDATORY_LABEL) + SECURITY_MAX_SID_SIZE> buffer{};
  DWORD size = 0;
  const BOOL known = GetTokenInformation(token, TokenIntegrityLevel, buffer.data(), buffer.size(), &size);
  CloseHandle(token);
  if (known == FALSE) return false;
  TOKEN_MANDATORY_LABEL label{};
  std::memcpy(&label, buffer.data(), sizeof label);
  PSID level = label.Label.Sid;
  return *GetSidSubAuthority(level, *GetSidSubAuthorityCount(level) - 1U) >= SECURITY_MANDATORY_HIGH_RID;
}

std::vector<Variable> environment(std::string_view prefix) {
  std::vector<Variable> variables;
  const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> block(GetEnvironmentStringsW(),
                                                                           FreeEnvironmentStringsW);
  if (!block) return variables;
  for (const wchar_t* entry = block.get(); *entry != 0; entry += wcslen(entry) + 1) {
    const std::string text = narrow(entry);
    const size_t equals = text.find('=');
    std::string name = upperCase(text.substr(0, equals));
    if (equals != std::string::npos && name.starts_with(prefix)) {
      variables.push_back({std::move(name), text.substr(equals + 1)});
    }
  }
  return variables;
}

FileKind kindOfFile(const std::string& path) {
  const DWORD attributes = GetFileAttributesW(widen(path).c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) return FileKind::Missing;
  return (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::Folder : FileKind::Regular;
}

std::string configuratorSettingsFile() {
  std::string path = registeredSettingsFile(HKEY_LOCAL_MACHINE);
  return path.empty() && !isPrivileged() ? registeredSettingsFile(HKEY_CURRENT_USER) : path;
}

std::string ignoredConfiguratorSettingsFile() {
  // Not even looked for: it may be on a server, to which Windows would log in.
  const std::vector<std::string> paths = registeredSettingsFiles(HKEY_CURRENT_USER);
  return isPrivileged() && !paths.empty() ? paths[0] : "";
}

void writeToDebugger(const std::string& line) { OutputDebugStringW(widen(line).c_str()); }

File openFile(const std::string& path, char mode) {
  const std::array<wchar_t, 4> binaryNotInherited{static_cast<wchar_t>(mode), L'b', L'N', L'\0'};
  return File(_wfopen(widen(path).c_str(), binaryNotInherited.data()));
}

bool replaceFile(const std::string& from, const std::string& to) {
  if (MoveFileExW(widen(from).c_str(), widen(to).c_str(), MOVEFILE_REPLACE_EXISTING) != FALSE) return true;
  DeleteFileW(widen(from).c_str());
  return false;
}

std::string absolutePath(const std::string& path) {
  std::wstring full(kLongestPath, L'\0');
  const DWORD length = GetFullPathNameW(widen(path).c_str(), kLongestPath, full.data(), nullptr);
  return length == 0 || length >= kLongestPath ? path : narrow({full.data(), length});
}

uint32_t processId() { return GetCurrentProcessId(); }

std::string executablePath() { return pathOf(nullptr); }

std::optional<LoadedModule> moduleAt(uintptr_t address) {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, std::bit_cast<LPCWSTR>(address), &module);
  if (module == nullptr) return std::nullopt;
  // So that no other thread unloads it meanwhile.
  const std::unique_ptr<HINSTANCE__, decltype(&FreeLibrary)> holder(module, FreeLibrary);
  const auto* bytes = reinterpret_cast<const char*>(module);
  const auto* headers =
      reinterpret_cast<const IMAGE_NT_HEADERS*>(bytes + reinterpret_cast<const IMAGE_DOS_HEADER*>(bytes)->e_lfanew);
  return LoadedModule{std::bit_cast<uintptr_t>(module), pathOf(module),
                      PeImage({bytes, headers->OptionalHeader.SizeOfImage}, PeImage::Layout::Memory).buildId()};
}

ModuleFile fileOf(const LoadedModule& module, uintptr_t /*address*/) {
  auto* const handle = std::bit_cast<HMODULE>(module.base);
  bool isLoaderOrLayer = GetProcAddress(handle, "vkNegotiateLoaderLayerInterfaceVersion") != nullptr;
  for (const wchar_t* name : {L"vulkan-1.dll", L"renderdoc.dll", L"rectify-embed.dll", L"rectify-loader.dll"})
    isLoaderOrLayer |= handle == GetModuleHandleW(name);
  return {module.name, {}, isLoaderOrLayer};
}

std::string stampOfFile(const std::string& /*path*/) { return {}; }

bool mayHaveUnloadedModules() {
  static const UnloadWatch watch;
  return !isWatchingUnloads || (hasSeenUnload && hasSeenUnload.exchange(false));
}

#ifdef __i386__
uintptr_t endOfStack() {
  uintptr_t end = 0;
  // NT_TIB::StackBase. GCC takes the headers' way of reading it for an array out of bounds.
  asm("movl %%fs:4, %0" : "=r"(end));
  return end;
}
#endif

RenderDoc renderDocInProcess() {
  if (GetProcAddress(GetModuleHandleW(nullptr), "renderdoc__replay__marker") != nullptr) return RenderDoc::Replaying;
  return GetModuleHandleW(L"renderdoc.dll") != nullptr ? RenderDoc::Loaded : RenderDoc::Absent;
}

File openChannel(const std::string& description) {
  HANDLE file = isPrivileged() ? borrowChannel(description) : openChannelByName(description);
  if (file == nullptr) return nullptr;
  const int descriptor = _open_osfhandle(std::bit_cast<intptr_t>(file), _O_WRONLY | _O_NOINHERIT);
  if (descriptor < 0) CloseHandle(file);
  return File(descriptor >= 0 ? _fdopen(descriptor, "wb") : nullptr);
}

void appendToChannel(std::FILE* channel, std::string_view text) {
  DWORD written = 0;
  WriteFile(std::bit_cast<HANDLE>(_get_osfhandle(_fileno(channel))), text.data(), static_cast<DWORD>(text.size()),
            &written, nullptr);
}

LoaderExports openVulkanLoader(const std::string& path) {
  HMODULE loader = LoadLibraryW(path.empty() ? L"vulkan-1.dll" : widen(path).c_str());
  if (loader == pinOwnModule() && path.empty()) {
    std::wstring system(MAX_PATH, L'\0');
    system.resize(std::min<UINT>(GetSystemDirectoryW(system.data(), MAX_PATH), MAX_PATH));
    loader = LoadLibraryW(system.append(L"\\vulkan-1.dll").c_str());
  }
  if (loader == nullptr || loader == pinOwnModule()) return {};
  return {reinterpret_cast<void*>(GetProcAddress(loader, "vkGetInstanceProcAddr")),
          reinterpret_cast<void*>(GetProcAddress(loader, "vkGetDeviceProcAddr"))};
}

uint64_t processStartTime() {
  std::array<FILETIME, 4> times{};
  GetProcessTimes(GetCurrentProcess(), times.data(), &times[1], &times[2], &times[3]);
  return std::bit_cast<uint64_t>(times[0]);
}

void keepLibraryLoaded() { pinOwnModule(); }

}  // namespace rectify::platform
