#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "launcher/system/system.h"
#include "support/identity.h"
#include "support/platform.h"
#include "support/text.h"

namespace rectify::launcher::os {

// Every process inherits the descriptor.
ChannelFile::ChannelFile()
    : path_(std::filesystem::absolute(std::filesystem::temp_directory_path() / "rectify-findings-XXXXXX")) {
  const int made = mkostemp(path_.data(), O_APPEND);
  if (made < 0) throw std::system_error(errno, std::generic_category(), "cannot create " + quote(path_));
  // Above those that shell scripts redirect.
  int descriptor = fcntl(made, F_DUPFD, 100);
  if (descriptor >= 0) close(made);
  if (descriptor < 0) descriptor = made;
  handle_ = descriptor;
  struct stat status {};
  fstat(descriptor, &status);
  std::string description;
  for (const uint64_t number : {static_cast<uint64_t>(getpid()), static_cast<uint64_t>(descriptor),
                                uint64_t{status.st_dev}, uint64_t{status.st_ino}}) {
    description += std::to_string(number) + ':';
  }
  setVariable(kChannelVariable, description + path_);
}

ChannelFile::~ChannelFile() {
  close(static_cast<int>(handle_));
  unlink(path_.c_str());
}

// Each writer holds a lock on one byte.
bool ChannelFile::hasWriter() {
  struct flock any {};
  any.l_type = F_WRLCK;
  return fcntl(static_cast<int>(handle_), F_GETLK, &any) == 0 && any.l_type != F_UNLCK;
}

// Not by its path, since the program may have emptied the temporary folder.
std::string ChannelFile::read() const {
  return platform::readFile("/proc/self/fd/" + std::to_string(handle_), SIZE_MAX).value_or("");
}

MappedFile mapFile(const std::string& path) {
  const platform::File file =
      platform::kindOfFile(path) == platform::FileKind::Regular ? platform::openFile(path, 'r') : nullptr;
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) return {};
  const auto size = static_cast<size_t>(status.st_size);
  void* bytes = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fileno(file.get()), 0);
  if (bytes == MAP_FAILED) return {};  // NOLINT(performance-no-int-to-ptr)
  return {{static_cast<const char*>(bytes), size}, {bytes, [size](void* start) { munmap(start, size); }}};
}

std::vector<std::string> expandWildcards(const std::string& word) { return {word}; }

std::optional<std::string> realPath(const std::string& path) {
  std::error_code error;
  const std::filesystem::path real = std::filesystem::canonical(path, error);
  return error ? std::nullopt : std::optional(real.string());
}

}  // namespace rectify::launcher::os
