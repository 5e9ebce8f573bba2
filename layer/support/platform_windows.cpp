#include <windows.h>

#include <array>
#include <bit>

#include "support/platform.h"
#include "support/text.h"

namespace rectify::platform {
namespace {

constexpr DWORD kLongestPath = 32768;

std::wstring widen(const std::string& text) {
  const int length = static_cast<int>(text.size());
  std::wstring wide(static_cast<size_t>(MultiByteToWideChar(CP_UTF8, 0, text.data(), length, nullptr, 0)), L'\0');
  MultiByteToWideChar(CP_UTF8, 0, text.data(), length, wide.data(), static_cast<int>(wide.size()));
  return wide;
}

std::string narrow(std::wstring_view wide) {
  const int length = static_cast<int>(wide.size());
  const int size = WideCharToMultiByte(CP_UTF8, 0, wide.data(), length, nullptr, 0, nullptr, nullptr);
  std::string text(static_cast<size_t>(size), '\0');
  WideCharToMultiByte(CP_UTF8, 0, wide.data(), length, text.data(), size, nullptr, nullptr);
  return text;
}

HMODULE pinOwnModule() {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&kLongestPath), &module);
  return module;
}

std::string pathOf(HMODULE module) {
  std::wstring path(kLongestPath, L'\0');
  return narrow({path.data(), GetModuleFileNameW(module, path.data(), kLongestPath)});
}

// Each value is named after a settings file, and is 0 if that file is in use.
std::string registeredSettingsFile(HKEY hive) {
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
    if (status != ERROR_SUCCESS && status != ERROR_MORE_DATA) return {};
    if (status != ERROR_SUCCESS || type != REG_DWORD || disabled != 0) continue;
    std::string path = narrow({name.data(), length});
    if (kindOfFile(path) == FileKind::Regular) return path;
  }
}

}  // namespace

// The Vulkan loader draws the same line: high integrity, as after "Run as administrator".
bool isPrivileged() {
  // Wine calls every process elevated, and gives none a right that its user lacks.
  if (GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "wine_get_version") != nullptr) return false;
  HANDLE token = nullptr;
  if (OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token) == FALSE) return false;
  alignas(TOKEN_MANDATORY_LABEL) std::array<BYTE, sizeof(TOKEN_MANDATORY_LABEL) + SECURITY_MAX_SID_SIZE> buffer{};
  DWORD size = 0;
  const BOOL known = GetTokenInformation(token, TokenIntegrityLevel, buffer.data(), buffer.size(), &size);
  CloseHandle(token);
  if (known == FALSE) return false;
  PSID level = reinterpret_cast<TOKEN_MANDATORY_LABEL*>(buffer.data())->Label.Sid;
  return *GetSidSubAuthority(level, *GetSidSubAuthorityCount(level) - 1U) >= SECURITY_MANDATORY_HIGH_RID;
}

std::vector<Variable> environment(std::string_view prefix) {
  std::vector<Variable> variables;
  const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> block(GetEnvironmentStringsW(),
                                                                           FreeEnvironmentStringsW);
  if (isPrivileged() || !block) return variables;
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

CodePlace placeOfCode(uintptr_t address) {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                     std::bit_cast<LPCWSTR>(address), &module);
  if (module == nullptr) return {{}, address};
  const bool isLoaderOrLayer =
      module == GetModuleHandleW(L"vulkan-1.dll") || module == GetModuleHandleW(L"renderdoc.dll") ||
      module == GetModuleHandleW(L"rectify-embed.dll") || module == GetModuleHandleW(L"rectify-loader.dll") ||
      GetProcAddress(module, "vkNegotiateLoaderLayerInterfaceVersion") != nullptr;
  return {pathOf(module), address - std::bit_cast<uintptr_t>(module), isLoaderOrLayer};
}

RenderDoc renderDocInProcess() {
  if (GetProcAddress(GetModuleHandleW(nullptr), "renderdoc__replay__marker") != nullptr) return RenderDoc::Replaying;
  return GetModuleHandleW(L"renderdoc.dll") != nullptr ? RenderDoc::Loaded : RenderDoc::Absent;
}

// The launcher is a Linux program, so this is Wine, which has the host's root at Z:.
File openChannel(const std::string& description) {
  const std::string path = "Z:" + description.substr(std::min(description.find('/'), description.size()));
  return kindOfFile(path) == FileKind::Regular ? openFile(path, 'a') : nullptr;
}

void* openVulkanLoader(const std::string& path) {
  HMODULE loader = LoadLibraryW(path.empty() ? L"vulkan-1.dll" : widen(path).c_str());
  if (loader == pinOwnModule() && path.empty()) {
    std::wstring system(MAX_PATH, L'\0');
    system.resize(std::min<UINT>(GetSystemDirectoryW(system.data(), MAX_PATH), MAX_PATH));
    loader = LoadLibraryW(system.append(L"\\vulkan-1.dll").c_str());
  }
  if (loader == nullptr || loader == pinOwnModule()) return nullptr;
  return reinterpret_cast<void*>(GetProcAddress(loader, "vkGetInstanceProcAddr"));
}

uint64_t processStartTime() {
  std::array<FILETIME, 4> times{};
  GetProcessTimes(GetCurrentProcess(), times.data(), &times[1], &times[2], &times[3]);
  return std::bit_cast<uint64_t>(times[0]);
}

void keepLibraryLoaded() { pinOwnModule(); }

}  // namespace rectify::platform
