#pragma once

#include <string>
#include <string_view>

namespace rectify::launcher {

enum class FileFormat : uint8_t { Other, Elf, Pe, Pdb };

struct FileIdentity {
  FileFormat format = FileFormat::Other;
  // As the layer gives it for a frame. Empty for none.
  std::string buildId{};
};

FileIdentity identityOfFile(std::string_view bytes);

}  // namespace rectify::launcher
