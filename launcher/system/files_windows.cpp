#include <array>
#include <bit>
#include <stdexcept>

#include "launcher/system/handle_windows.h"
#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::launcher::os {
namespace {

Handle openShared(const std::string& path, DWORD access, DWORD flags) {
  return owned(CreateFileW(platform::widen(path).c_str(), access,
                           FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, OPEN_EXISTING, flags,
                           nullptr));
}

}  // namespace

ChannelFile::ChannelFile() {
  std::array<wchar_t, MAX_PATH + 1> folder{};
  std::array<wchar_t, MAX_PATH> name{};
  GetTempPathW(folder.size(), folder.data());
  if (GetTempFileNameW(folder.data(), L"rec", 0, name.data()) != 0) path_ = platform::narrow(name.data());
  Handle file = openShared(path_, GENERIC_READ, 0);
  if (!file) throw std::runtime_error("cannot create a file in " + quote(platform::narrow(folder.data())));
  handle_ = std::bit_cast<intptr_t>(file.release());
  setVariable(kChannelVariable, "0:0:0:0:" + path_);
}

ChannelFile::~ChannelFile() {
  CloseHandle(std::bit_cast<HANDLE>(handle_));
  DeleteFileW(platform::widen(path_).c_str());
}

std::string ChannelFile::read() const {
  std::string text;
  std::array<char, 4096> chunk{};
  DWORD size = 0;
  while (ReadFile(std::bit_cast<HANDLE>(handle_), chunk.data(), chunk.size(), &size, nullptr) != FALSE && size != 0)
    text.append(chunk.data(), size);
  return text;
}

MappedFile mapFile(const std::string& path) {
  const Handle file = openShared(path, GENERIC_READ, 0);
  LARGE_INTEGER size{};
  if (!file || GetFileType(file.get()) != FILE_TYPE_DISK || GetFileSizeEx(file.get(), &size) == FALSE) return {};
  const Handle mapping(CreateFileMappingW(file.get(), nullptr, PAGE_READONLY, 0, 0, nullptr));
  const void* bytes = mapping ? MapViewOfFile(mapping.get(), FILE_MAP_READ, 0, 0, 0) : nullptr;
  if (bytes == nullptr) return {};
  return {{static_cast<const char*>(bytes), static_cast<size_t>(size.QuadPart)}, {bytes, UnmapViewOfFile}};
}

// MinGW's std::filesystem follows no links.
std::optional<std::string> realPath(const std::string& path) {
  const Handle file = openShared(path, 0, FILE_FLAG_BACKUP_SEMANTICS);
  std::wstring name(32768, L'\0');
  const DWORD length =
      file ? GetFinalPathNameByHandleW(file.get(), name.data(), static_cast<DWORD>(name.size()), 0) : 0;
  if (length == 0 || length >= name.size()) return std::nullopt;
  const std::string real = platform::narrow({name.data(), length});
  if (real.starts_with(R"(\\?\UNC\)")) return '\\' + real.substr(7);
  return real.starts_with(R"(\\?\)") ? real.substr(4) : real;
}

}  // namespace rectify::launcher::os
