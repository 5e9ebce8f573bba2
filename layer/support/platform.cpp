#include "support/platform.h"

#include <array>

namespace rectify::platform {
namespace {

bool write(const std::string& path, const std::string& text) {
  const File file = openFile(path, 'w');
  return file && std::fwrite(text.data(), 1, text.size(), file.get()) == text.size() && std::fflush(file.get()) == 0;
}

}  // namespace

bool writeWholeFile(const std::string& path, const std::string& text) {
  // Renaming would put a plain file in the place of a device or a pipe.
  if (kindOfFile(path) == FileKind::Other) return false;
  const std::string draft = path + '.' + std::to_string(processId()) + ".tmp";
  if (write(draft, text)) return replaceFile(draft, path);
  static_cast<void>(std::remove(draft.c_str()));
  return false;
}

std::optional<std::string> readFile(const std::string& path, size_t most) {
  const File file = kindOfFile(path) == FileKind::Regular ? openFile(path, 'r') : nullptr;
  if (!file) return std::nullopt;
  std::string bytes;
  std::array<char, 4096> chunk{};
  while (bytes.size() <= most) {
    const size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get());
    if (size == 0) break;
    bytes.append(chunk.data(), size);
  }
  return bytes;
}

}  // namespace rectify::platform
