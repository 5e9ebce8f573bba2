#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// What tells one build of a module from another. The layer reads it from memory, and the launcher from files.
namespace rectify {

// From a segment or section of ELF notes. Empty if they have none.
std::string buildIdInNotes(std::string_view notes, uint64_t alignment);

// What a PDB shares with its program.
std::string buildIdOfPdb(std::string_view guid, uint64_t age);

// A Windows program or DLL.
class PeImage {
 public:
  enum class Layout : uint8_t { File, Memory };
  PeImage(std::string_view bytes, Layout layout);

  bool isValid() const { return !optionalHeader_.empty(); }
  uint64_t base() const;
  // That of its PDB. Without one, the time of linking, the size and the checksum.
  std::string buildId() const;
  // As the linker wrote it; empty for none.
  std::string_view pdbPath() const;
  // Only of a file.
  std::string_view section(std::string_view name) const;

 private:
  bool is64Bit() const;
  std::string_view at(uint64_t address, uint64_t size) const;
  std::string_view codeViewRecord() const;

  std::string_view bytes_;
  Layout layout_;
  std::string_view fileHeader_;
  std::string_view optionalHeader_;
  std::string_view sectionTable_;
};

}  // namespace rectify
