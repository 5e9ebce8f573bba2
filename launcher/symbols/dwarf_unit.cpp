#include "launcher/symbols/dwarf_unit.h"

namespace rectify::launcher::dwarf {
namespace {

// In the order of their numbers, from 0.
enum class Form : uint8_t {
  None,
  Address,
  Reserved,
  Block2,
  Block4,
  Data2,
  Data4,
  Data8,
  String,
  Block,
  Block1,
  Data1,
  Flag,
  Signed,
  StringOffset,
  Unsigned,
  SectionReference,
  Reference1,
  Reference2,
  Reference4,
  Reference8,
  ReferenceUnsigned,
  Indirect,
  SectionOffset,
  Expression,
  FlagPresent,
  StringIndex,
  AddressIndex,
  OtherReference4,
  OtherString,
  Data16,
  LineStringOffset,
  Signature,
  ImplicitConstant,
  LocationListIndex,
  RangeListIndex,
  OtherReference8,
  StringIndex1,
  StringIndex2,
  StringIndex3,
  StringIndex4,
  AddressIndex1,
  AddressIndex2,
  AddressIndex3,
  AddressIndex4,
};

enum class RangeKind : uint8_t {
  End,
  BaseByIndex,
  ByIndices,
  IndexAndLength,
  ByOffsets,
  Base,
  ByAddresses,
  AddressAndLength
};

// Windows modules are below 4 GiB, so they have the 32-bit form.
constexpr uint64_t kOffsetSize = 4;

uint64_t readLeb(ByteReader& reader, bool isSigned) {
  uint64_t value = 0;
  for (uint64_t shift = 0;;) {
    const uint64_t byte = reader.number(1);
    if (shift < 64) value |= (byte & 0x7FU) << shift;
    shift += 7;
    if (byte < 0x80) return isSigned && shift < 64 && byte >= 0x40 ? value | UINT64_MAX << shift : value;
  }
}

}  // namespace

uint64_t readUnsigned(ByteReader& reader) { return readLeb(reader, false); }
uint64_t readSigned(ByteReader& reader) { return readLeb(reader, true); }

const Value* Entry::find(Attribute attribute) const {
  for (const auto& [own, value] : values) {
    if (own == attribute) return &value;
  }
  return nullptr;
}

uint64_t Entry::number(Attribute attribute) const {
  const Value* value = find(attribute);
  return value != nullptr ? value->number : 0;
}

Unit::Unit(const Sections& sections, uint64_t start) : sections_(sections), start_(start) {
  const uint64_t size = numberAt(sections.info, start, kOffsetSize);
  end_ = start + kOffsetSize + size;
  ByteReader reader(bytesAt(sections.info, start + kOffsetSize, size));
  version_ = reader.number(2);
  constexpr uint64_t kCompileUnit = 1;
  if (version_ < 2 || version_ > 5 || (version_ == 5 && reader.number(1) != kCompileUnit)) return;
  if (version_ == 5) addressSize_ = reader.number(1);
  readAbbreviations(reader.number(kOffsetSize));
  if (version_ < 5) addressSize_ = reader.number(1);
  if (addressSize_ != 4 && addressSize_ != 8) return;
  root_ = read(reader);
  children_ = reader;
}

void Unit::readAbbreviations(uint64_t start) {
  ByteReader reader(sections_.abbreviations, start);
  for (uint64_t code = 0; (code = readUnsigned(reader)) != 0;) {
    Abbreviation& added = abbreviations_[code] = {readUnsigned(reader), {}};
    reader.take(1);
    for (Field field{}; (field = {readUnsigned(reader), readUnsigned(reader), 0}).attribute != 0;) {
      if (field.form == static_cast<uint64_t>(Form::ImplicitConstant)) field.constant = readSigned(reader);
      added.fields.push_back(field);
    }
  }
}

std::optional<Value> Unit::readValue(ByteReader& reader, uint64_t form) const {
  using enum Form;
  using Kind = Value::Kind;
  if (form == static_cast<uint64_t>(Indirect)) form = readUnsigned(reader);
  const auto number = [](uint64_t value) { return Value{Kind::Number, value}; };
  const auto text = [](std::string_view value) { return Value{Kind::Text, 0, value}; };
  // For forms of 1, 2, 3 or 4 bytes that follow each other.
  const auto after = [&](Form first) { return form - static_cast<uint64_t>(first); };
  switch (form <= UINT8_MAX ? static_cast<Form>(form) : None) {
    case Address: return Value{Kind::Address, reader.number(addressSize_)};
    case AddressIndex: return Value{Kind::AddressIndex, readUnsigned(reader)};
    case AddressIndex1:
    case AddressIndex2:
    case AddressIndex3:
    case AddressIndex4: return Value{Kind::AddressIndex, reader.number(after(AddressIndex1) + 1)};
    case String: return text(reader.text());
    case StringOffset: return text(ByteReader(sections_.strings, reader.number(kOffsetSize)).text());
    case LineStringOffset: return text(ByteReader(sections_.lineStrings, reader.number(kOffsetSize)).text());
    case StringIndex: return Value{Kind::TextIndex, readUnsigned(reader)};
    case StringIndex1:
    case StringIndex2:
    case StringIndex3:
    case StringIndex4: return Value{Kind::TextIndex, reader.number(after(StringIndex1) + 1)};
    case RangeListIndex: return Value{Kind::RangeListIndex, readUnsigned(reader)};
    case Reference1:
    case Reference2:
    case Reference4:
    case Reference8: return number(start_ + reader.number(uint64_t{1} << after(Reference1)));
    case ReferenceUnsigned: return number(start_ + readUnsigned(reader));
    case SectionReference: return number(reader.number(version_ == 2 ? addressSize_ : kOffsetSize));
    case FlagPresent:
    case ImplicitConstant: return number(0);
    case Flag:
    case Data1: return number(reader.number(1));
    case Data2: return number(reader.number(2));
    case SectionOffset:
    case OtherReference4:
    case OtherString:
    case Data4: return number(reader.number(4));
    case Signature:
    case OtherReference8:
    case Data8: return number(reader.number(8));
    case Data16: return text(reader.take(16));
    case Signed: return number(readSigned(reader));
    case LocationListIndex:
    case Unsigned: return number(readUnsigned(reader));
    case Block1: return text(reader.take(reader.number(1)));
    case Block2: return text(reader.take(reader.number(2)));
    case Block4: return text(reader.take(reader.number(4)));
    case Expression:
    case Block: return text(reader.take(readUnsigned(reader)));
    default: return std::nullopt;
  }
}

Entry Unit::read(ByteReader& reader) const {
  const uint64_t code = readUnsigned(reader);
  if (code == 0) return {};
  const auto abbreviation = abbreviations_.find(code);
  if (abbreviation != abbreviations_.end()) {
    const auto& [tag, fields] = abbreviation->second;
    Entry entry{tag};
    entry.values.reserve(fields.size());
    for (const Field& field : fields) {
      std::optional<Value> value = readValue(reader, field.form);
      if (!value) break;
      value->number += field.constant;
      entry.values.emplace_back(field.attribute, *value);
    }
    if (entry.values.size() == fields.size()) return entry;
  }
  reader.take(UINT64_MAX);
  return {};
}

Entry Unit::entryAt(uint64_t offset) const {
  ByteReader reader(sections_.info, offset);
  return read(reader);
}

std::string_view Unit::textOf(const Value* value) const {
  if (value == nullptr) return {};
  if (value->kind != Value::Kind::TextIndex) return value->text;
  const uint64_t place = root_.number(kStringOffsetsBase) + value->number * kOffsetSize;
  return ByteReader(sections_.strings, numberAt(sections_.stringOffsets, place, kOffsetSize)).text();
}

uint64_t Unit::addressAt(uint64_t index) const {
  return numberAt(sections_.addresses, root_.number(kAddressesBase) + index * addressSize_, addressSize_);
}

uint64_t Unit::addressOf(const Value* value) const {
  if (value == nullptr) return 0;
  return value->kind == Value::Kind::AddressIndex ? addressAt(value->number) : value->number;
}

std::vector<Range> Unit::rangesOf(const Entry& entry) const {
  if (const Value* list = entry.find(kRanges)) {
    if (version_ < 5) return oldRangeList(list->number);
    if (list->kind != Value::Kind::RangeListIndex) return rangeList(list->number);
    const uint64_t table = root_.number(kRangeListsBase);
    return rangeList(table + numberAt(sections_.rangeLists, table + list->number * kOffsetSize, kOffsetSize));
  }
  const Value* high = entry.find(kHighAddress);
  if (high == nullptr) return {};
  const uint64_t low = addressOf(entry.find(kLowAddress));
  return {{low, high->kind == Value::Kind::Number ? low + high->number : addressOf(high)}};
}

std::vector<Range> Unit::oldRangeList(uint64_t start) const {
  std::vector<Range> ranges;
  uint64_t base = addressOf(root_.find(kLowAddress));
  for (ByteReader reader(sections_.ranges, start);;) {
    const Range range{reader.number(addressSize_), reader.number(addressSize_)};
    if (range.begin == 0 && range.end == 0) return ranges;
    if (range.begin == (addressSize_ == 8 ? UINT64_MAX : UINT32_MAX)) {
      base = range.end;
    } else {
      ranges.push_back({base + range.begin, base + range.end});
    }
  }
}

std::vector<Range> Unit::rangeList(uint64_t start) const {
  std::vector<Range> ranges;
  uint64_t base = addressOf(root_.find(kLowAddress));
  ByteReader reader(sections_.rangeLists, start);
  const auto addWithLength = [&](uint64_t begin) { ranges.push_back({begin, begin + readUnsigned(reader)}); };
  for (;;) {
    switch (static_cast<RangeKind>(reader.number(1))) {
      case RangeKind::BaseByIndex: base = addressAt(readUnsigned(reader)); break;
      case RangeKind::Base: base = reader.number(addressSize_); break;
      case RangeKind::ByIndices:
        ranges.push_back({addressAt(readUnsigned(reader)), addressAt(readUnsigned(reader))});
        break;
      case RangeKind::ByOffsets: ranges.push_back({base + readUnsigned(reader), base + readUnsigned(reader)}); break;
      case RangeKind::ByAddresses: ranges.push_back({reader.number(addressSize_), reader.number(addressSize_)}); break;
      case RangeKind::IndexAndLength: addWithLength(addressAt(readUnsigned(reader))); break;
      case RangeKind::AddressAndLength: addWithLength(reader.number(addressSize_)); break;
      default: return ranges;
    }
  }
}

}  // namespace rectify::launcher::dwarf
