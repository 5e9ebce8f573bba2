#pragma once

#include <functional>
#include <string>

#include "launcher/symbols/dwarf_unit.h"

namespace rectify::launcher::dwarf {

// A unit's part of .debug_line.
class LineTable {
 public:
  using Visit = std::function<void(const Range& addresses, uint64_t file, uint64_t line)>;

  explicit LineTable(const Unit& unit);

  // Empty if there is no such file.
  std::string pathOf(uint64_t file) const { return file < files_.size() ? files_[file] : std::string(); }
  void forEachRow(const Visit& visit) const;

 private:
  void readOldNames(ByteReader& header, const std::string& compilationFolder);

  std::vector<std::string> files_;
  std::string_view program_;
  std::string_view operandCounts_;
  uint64_t addressStep_ = 0;
  int64_t leastLineStep_ = 0;
  uint64_t lineSteps_ = 0;
};

}  // namespace rectify::launcher::dwarf
