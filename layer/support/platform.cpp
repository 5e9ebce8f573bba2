#include "support/platform.h"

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

}  // namespace rectify::platform
