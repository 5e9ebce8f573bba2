#include "launcher/symbols/dwarf_lines.h"

#include "launcher/paths.h"

namespace rectify::launcher::dwarf {
namespace {

enum Opcode : uint8_t { kExtended, kCopy, kAdvanceAddress, kAdvanceLine, kSetFile, kAddConstant = 8, kAddFixed };
enum ExtendedOpcode : uint8_t { kEndSequence = 1, kSetAddress };

struct Name {
  std::string_view path;
  uint64_t folder = 0;
};

struct Row {
  uint64_t address = 0;
  uint64_t file = 1;
  uint64_t line = 1;
};

// Version 5's list of folders or files, which starts with the fields that each has.
std::vector<Name> readNames(const Unit& unit, ByteReader& header) {
  constexpr uint64_t kPath = 1;
  constexpr uint64_t kFolder = 2;
  std::vector<std::pair<uint64_t, uint64_t>> fields(static_cast<size_t>(header.number(1)));
  for (auto& field : fields) field = {readUnsigned(header), readUnsigned(header)};
  const uint64_t count = readUnsigned(header);
  std::vector<Name> names(static_cast<size_t>(std::min<uint64_t>(count, header.rest().size())));
  for (Name& name : names) {
    for (const auto& [content, form] : fields) {
      const Value value = unit.readValue(header, form).value_or(Value{});
      if (content == kPath) name.path = unit.textOf(&value);
      if (content == kFolder) name.folder = value.number;
    }
  }
  return names;
}

std::string joined(const std::string& folder, std::string_view name) {
  return folder.empty() || isAbsolutePath(name) ? std::string(name) : folder + '/' + std::string(name);
}

}  // namespace

LineTable::LineTable(const Unit& unit) {
  if (unit.root().find(kLineProgram) == nullptr) return;
  ByteReader all(unit.sections().lines, unit.root().number(kLineProgram));
  ByteReader table(all.take(all.number(4)));
  const uint64_t version = table.number(2);
  if (version >= 5) table.take(2);
  ByteReader header(table.take(table.number(4)));
  program_ = table.rest();
  addressStep_ = header.number(1);
  header.take(version >= 4 ? 2 : 1);
  leastLineStep_ = static_cast<int64_t>(header.number(1) ^ 0x80U) - 0x80;
  lineSteps_ = header.number(1);
  operandCounts_ = header.take(header.number(1) - 1);

  const std::string compilationFolder(unit.textOf(unit.root().find(kCompilationFolder)));
  if (version < 5) {
    readOldNames(header, compilationFolder);
    return;
  }
  const std::vector<Name> folders = readNames(unit, header);
  for (const auto& [path, folder] : readNames(unit, header)) {
    const std::string_view within = folder < folders.size() ? folders[folder].path : std::string_view();
    files_.push_back(joined(folder == 0 ? std::string(within) : joined(compilationFolder, within), path));
  }
}

// Before version 5, both lists count from 1.
void LineTable::readOldNames(ByteReader& header, const std::string& compilationFolder) {
  std::vector<std::string> folders{compilationFolder};
  for (std::string_view name; !(name = header.text()).empty();) folders.push_back(joined(compilationFolder, name));
  files_.emplace_back();
  for (std::string_view name; !(name = header.text()).empty();) {
    const uint64_t folder = readUnsigned(header);
    files_.push_back(joined(folder < folders.size() ? folders[folder] : "", name));
    // Its time and size.
    readUnsigned(header);
    readUnsigned(header);
  }
}

void LineTable::forEachRow(const Visit& visit) const {
  if (lineSteps_ == 0) return;
  const uint64_t firstSpecial = operandCounts_.size() + 1;
  Row row;
  Row last;
  bool isInSequence = false;
  const auto addRow = [&] {
    if (isInSequence) visit({last.address, row.address}, last.file, last.line);
    last = row;
    isInSequence = true;
  };
  for (ByteReader reader(program_); !reader.atEnd();) {
    const uint64_t opcode = reader.number(1);
    if (opcode >= firstSpecial) {
      row.address += (opcode - firstSpecial) / lineSteps_ * addressStep_;
      row.line += static_cast<uint64_t>(leastLineStep_) + (opcode - firstSpecial) % lineSteps_;
      addRow();
      continue;
    }
    switch (opcode) {
      case kExtended: {
        ByteReader operands(reader.take(readUnsigned(reader)));
        const uint64_t extended = operands.number(1);
        if (extended == kSetAddress) row.address = operands.number(8);
        if (extended != kEndSequence) break;
        addRow();
        row = {};
        isInSequence = false;
        break;
      }
      case kCopy: addRow(); break;
      case kAdvanceAddress: row.address += readUnsigned(reader) * addressStep_; break;
      case kAdvanceLine: row.line += readSigned(reader); break;
      case kSetFile: row.file = readUnsigned(reader); break;
      case kAddConstant: row.address += (UINT8_MAX - firstSpecial) / lineSteps_ * addressStep_; break;
      case kAddFixed: row.address += reader.number(2); break;
      default:
        for (uint64_t left = numberAt(operandCounts_, opcode - 1, 1); left != 0; --left) readUnsigned(reader);
    }
  }
}

}  // namespace rectify::launcher::dwarf
