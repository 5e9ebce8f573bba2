#include <array>
#include <bit>
#include <stdexcept>
#include <utility>

#include "launcher/paths.h"
#include "launcher/system/handle_windows.h"
#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"
#include "support/wide_text_windows.h"

namespace rectify::launcher::os {
namespace {

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

Handle openShared(const std::string& path, DWORD access, DWORD flags) {
  return owned(CreateFileW(platform::widen(path).c_str(), access, kShareAll, nullptr, OPEN_EXISTING, flags, nullptr));
}

}  // namespace

std::string newTemporaryPath(const char* extension) {
  std::array<wchar_t, MAX_PATH + 1> folder{};
  GetTempPathW(folder.size(), folder.data());
  return platform::narrow(folder.data()) + "rectify-" + std::to_string(platform::processId()) + '-' +
         std::to_string(platform::processStartTime()) + extension;
}

// The file is new, and is never opened by its name again, so nobody can put another in its place.
ChannelFile::ChannelFile() : path_(newTemporaryPath(".tmp")) {
  Handle file = owned(CreateFileW(platform::widen(path_).c_str(), GENERIC_READ, kShareAll, nullptr, CREATE_NEW,
                                  FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, nullptr));
  Handle lent = file
                    ? owned(ReOpenFile(file.get(), FILE_APPEND_DATA | FILE_READ_ATTRIBUTES | SYNCHRONIZE, kShareAll, 0))
                    : nullptr;
  DWORD written = 0;
  if (!lent || WriteFile(lent.get(), kChannelHeader.data(), kChannelHeader.size(), &written, nullptr) == FALSE)
    throw std::runtime_error("cannot create " + quote(path_));
  handle_ = std::bit_cast<intptr_t>(file.release());
  lentHandle_ = std::bit_cast<intptr_t>(lent.release());
  setVariable(kChannelVariable,
              std::to_string(platform::processId()) + ':' + std::to_string(lentHandle_) + ":0:0:" + path_);
}

ChannelFile::~ChannelFile() {
  if (lentHandle_ != 0) CloseHandle(std::bit_cast<HANDLE>(lentHandle_));
  CloseHandle(std::bit_cast<HANDLE>(handle_));
}

bool ChannelFile::hasWriter() {
  if (lentHandle_ != 0) CloseHandle(std::bit_cast<HANDLE>(std::exchange(lentHandle_, 0)));
  const DWORD sharedWithNoWriter = FILE_SHARE_READ | FILE_SHARE_DELETE;
  return !owned(ReOpenFile(std::bit_cast<HANDLE>(handle_), GENERIC_READ, sharedWithNoWriter, 0)) &&
         GetLastError() == ERROR_SHARING_VIOLATION;
}

std::string ChannelFile::read() const {
  std::string text;
  std::array<char, 4096> chunk{};
  DWORD size = 0;
  while (ReadFile(std::bit_cast<HANDLE>(handle_), chunk.data(), chunk.size(), &size, nullptr) != FALSE && size != 0)
    text.append(chunk.data(), size);
  return text.erase(0, kChannelHeader.size());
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

std::vector<std::string> expandWildcards(const std::string& word) {
  const std::string name = fileNameOf(word);
  WIN32_FIND_DATAW found{};
  HANDLE search = name.find_first_of("*?") != std::string::npos ? FindFirstFileW(platform::widen(word).c_str(), &found)
                                                                : INVALID_HANDLE_VALUE;
  if (search == INVALID_HANDLE_VALUE) return {word};
  std::vector<std::string> paths;
  do {
    if ((found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) == 0)
      paths.push_back(word.substr(0, word.size() - name.size()) + platform::narrow(found.cFileName));
  } while (FindNextFileW(search, &found) != FALSE);
  FindClose(search);
  std::ranges::sort(paths);
  return paths.empty() ? std::vector{word} : paths;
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
