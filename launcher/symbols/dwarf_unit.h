#pragma once

#include <map>
#include <optional>
#include <vector>

#include "support/byte_reader.h"

namespace rectify::launcher::dwarf {

struct Sections {
  std::string_view info, abbreviations, lines, strings, lineStrings, stringOffsets, addresses, ranges, rangeLists;
};

enum Attribute : uint16_t {
  kName = 0x03,
  kLineProgram = 0x10,
  kLowAddress = 0x11,
  kHighAddress = 0x12,
  kCompilationFolder = 0x1B,
  kAbstractOrigin = 0x31,
  kSpecification = 0x47,
  kRanges = 0x55,
  kCallFile = 0x58,
  kCallLine = 0x59,
  kLinkageName = 0x6E,
  kStringOffsetsBase = 0x72,
  kAddressesBase = 0x73,
  kRangeListsBase = 0x74,
  kOldLinkageName = 0x2007,
};

struct Value {
  // A reference is a Number, from the start of the section.
  enum class Kind : uint8_t { Number, Text, TextIndex, Address, AddressIndex, RangeListIndex };

  Kind kind = Kind::Number;
  uint64_t number = 0;
  std::string_view text{};
};

struct Entry {
  // 0 for the end of a list of children.
  uint64_t tag = 0;
  std::vector<std::pair<uint64_t, Value>> values;

  const Value* find(Attribute attribute) const;
  uint64_t number(Attribute attribute) const;
};

struct Range {
  uint64_t begin, end;
};

// LEB128.
uint64_t readUnsigned(ByteReader& reader);
uint64_t readSigned(ByteReader& reader);

// One compilation unit of .debug_info.
class Unit {
 public:
  Unit(const Sections& sections, uint64_t start);

  uint64_t end() const { return end_; }
  const Sections& sections() const { return sections_; }
  const Entry& root() const { return root_; }
  ByteReader children() const { return children_; }

  // One that cannot be read ends the reader.
  Entry read(ByteReader& reader) const;
  Entry entryAt(uint64_t offset) const;
  std::optional<Value> readValue(ByteReader& reader, uint64_t form) const;

  // Empty for null.
  std::string_view textOf(const Value* value) const;
  std::vector<Range> rangesOf(const Entry& entry) const;

 private:
  struct Field {
    uint64_t attribute, form, constant;
  };
  struct Abbreviation {
    uint64_t tag;
    std::vector<Field> fields;
  };

  void readAbbreviations(uint64_t start);
  uint64_t addressOf(const Value* value) const;
  uint64_t addressAt(uint64_t index) const;
  std::vector<Range> oldRangeList(uint64_t start) const;
  std::vector<Range> rangeList(uint64_t start) const;

  const Sections& sections_;
  uint64_t start_;
  uint64_t end_ = 0;
  uint64_t version_ = 0;
  uint64_t addressSize_ = 0;
  std::map<uint64_t, Abbreviation> abbreviations_;
  Entry root_;
  ByteReader children_{{}};
};

}  // namespace rectify::launcher::dwarf
