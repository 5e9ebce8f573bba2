#include <fcntl.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "support/platform.h"

namespace rectify::platform {

bool isPrivileged() { return getauxval(AT_SECURE) != 0; }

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

// The linker's -z nodelete does it.
void keepLibraryLoaded() {}

}  // namespace rectify::platform
