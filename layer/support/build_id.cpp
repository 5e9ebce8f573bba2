#include "support/build_id.h"

#include <charconv>

#include "support/byte_reader.h"
#include "support/text.h"

namespace rectify {
namespace {

constexpr uint64_t kSectionHeaderSize = 40;

}  // namespace

std::string buildIdInNotes(std::string_view notes, uint64_t alignment) {
  constexpr uint64_t kBuildIdNote = 3;
  const uint64_t mask = alignment == 8 ? 7 : 3;
  for (ByteReader reader(notes); !reader.atEnd();) {
    const auto takePadded = [&](uint64_t size) {
      const std::string_view taken = reader.take(size);
      reader.take((reader.rest().size() - notes.size()) & mask);
      return taken;
    };
    const uint64_t ownerSize = reader.number(4);
    const uint64_t valueSize = reader.number(4);
    const uint64_t type = reader.number(4);
    const std::string_view owner = takePadded(ownerSize);
    const std::string_view value = takePadded(valueSize);
    if (type == kBuildIdNote && owner.starts_with("GNU")) return hexBytes(value);
  }
  return {};
}

std::string buildIdOfPdb(std::string_view guid, uint64_t age) { return hexBytes(guid) + '-' + std::to_string(age); }

PeImage::PeImage(std::string_view bytes, Layout layout) : bytes_(bytes), layout_(layout) {
  ByteReader headers(bytes, numberAt(bytes, 0x3C, 4));
  if (!bytes.starts_with("MZ") || headers.take(4) != std::string_view("PE\0\0", 4)) return;
  fileHeader_ = headers.take(20);
  optionalHeader_ = headers.take(numberAt(fileHeader_, 16, 2));
  sectionTable_ = headers.take(numberAt(fileHeader_, 2, 2) * kSectionHeaderSize);
}

bool PeImage::is64Bit() const { return numberAt(optionalHeader_, 0, 2) == 0x20B; }

uint64_t PeImage::base() const {
  return is64Bit() ? numberAt(optionalHeader_, 24, 8) : numberAt(optionalHeader_, 28, 4);
}

std::string_view PeImage::at(uint64_t address, uint64_t size) const {
  if (address == 0) return {};
  if (layout_ == Layout::Memory) return bytesAt(bytes_, address, size);
  for (ByteReader table(sectionTable_); !table.atEnd();) {
    const std::string_view header = table.take(kSectionHeaderSize);
    const uint64_t within = address - numberAt(header, 12, 4);
    if (within < numberAt(header, 16, 4)) return bytesAt(bytes_, numberAt(header, 20, 4) + within, size);
  }
  return {};
}

std::string_view PeImage::codeViewRecord() const {
  constexpr uint64_t kCodeView = 2;
  const uint64_t debugDirectory = is64Bit() ? 160 : 144;
  ByteReader entries(
      at(numberAt(optionalHeader_, debugDirectory, 4), numberAt(optionalHeader_, debugDirectory + 4, 4)));
  while (!entries.atEnd()) {
    const std::string_view entry = entries.take(28);
    if (numberAt(entry, 12, 4) != kCodeView) continue;
    const std::string_view record = at(numberAt(entry, 20, 4), numberAt(entry, 16, 4));
    if (record.starts_with("RSDS")) return record;
  }
  return {};
}

std::string PeImage::buildId() const {
  if (const std::string_view record = codeViewRecord(); !record.empty())
    return buildIdOfPdb(bytesAt(record, 4, 16), numberAt(record, 20, 4));
  return hexBytes(bytesAt(fileHeader_, 4, 4)) + hexBytes(bytesAt(optionalHeader_, 56, 4)) +
         hexBytes(bytesAt(optionalHeader_, 64, 4));
}

std::string_view PeImage::pdbPath() const { return ByteReader(codeViewRecord(), 24).text(); }

std::string_view PeImage::section(std::string_view name) const {
  constexpr uint64_t kSymbolSize = 18;
  const uint64_t longNames = numberAt(fileHeader_, 8, 4) + numberAt(fileHeader_, 12, 4) * kSymbolSize;
  for (ByteReader table(sectionTable_); !table.atEnd();) {
    const std::string_view header = table.take(kSectionHeaderSize);
    std::string_view own = ByteReader(bytesAt(header, 0, 8)).text();
    if (own.starts_with('/')) {
      uint32_t start = 0;
      std::from_chars(own.data() + 1, own.data() + own.size(), start);
      own = ByteReader(bytes_, longNames + start).text();
    }
    // The size in the file is rounded up.
    if (own == name)
      return bytesAt(bytes_, numberAt(header, 20, 4), std::min(numberAt(header, 8, 4), numberAt(header, 16, 4)));
  }
  return {};
}

}  // namespace rectify
