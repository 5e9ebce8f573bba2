#include "launcher/symbols/file_identity.h"

#include "support/build_id.h"
#include "support/byte_reader.h"

namespace rectify::launcher {
namespace {

// From the sections or else the segments: a file of only debug information may have lost the latter's offsets, and a
// stripped one the former.
std::string buildIdOfElf(std::string_view bytes) {
  constexpr uint64_t kNoteSection = 7;
  constexpr uint64_t kNoteSegment = 4;
  const uint64_t word = numberAt(bytes, 4, 1) == 2 ? 8 : 4;
  ByteReader header(bytes, 24 + word);
  ByteReader segments(bytes, header.number(word));
  ByteReader sections(bytes, header.number(word));
  header.take(6);
  const uint64_t segmentSize = header.number(2);
  const uint64_t segmentCount = header.number(2);
  const uint64_t sectionSize = header.number(2);
  const uint64_t sectionCount = header.number(2);

  const auto buildIdAt = [&](std::string_view entry, uint64_t start, uint64_t size, uint64_t alignment) {
    constexpr uint64_t kMostBytes = 1024;
    return buildIdInNotes(
        bytesAt(bytes, numberAt(entry, start, word), std::min(numberAt(entry, size, word), kMostBytes)),
        numberAt(entry, alignment, word));
  };
  std::string id;
  for (uint64_t i = 0; i < sectionCount && id.empty(); ++i) {
    const std::string_view entry = sections.take(sectionSize);
    if (numberAt(entry, 4, 4) == kNoteSection) id = buildIdAt(entry, 8 + 2 * word, 8 + 3 * word, 16 + 4 * word);
  }
  for (uint64_t i = 0; i < segmentCount && id.empty(); ++i) {
    const std::string_view entry = segments.take(segmentSize);
    if (numberAt(entry, 0, 4) == kNoteSegment) id = buildIdAt(entry, word, 4 * word, segmentSize - word);
  }
  return id;
}

// A PDB is made of streams, whose blocks a directory lists. The GUID is in stream 1, and the age that programs name
// in 3.
std::string buildIdOfPdbFile(std::string_view bytes) {
  const uint64_t blockSize = numberAt(bytes, 32, 4);
  if (blockSize == 0) return {};
  const uint64_t blocksOfDirectory = numberAt(bytes, 52, 4) * blockSize;
  const auto directoryWord = [&](uint64_t index) {
    const uint64_t block = numberAt(bytes, blocksOfDirectory + index * 4 / blockSize * 4, 4);
    return numberAt(bytes, block * blockSize + index * 4 % blockSize, 4);
  };
  const auto firstBlockOf = [&](uint64_t stream) {
    uint64_t index = 1 + directoryWord(0);
    for (uint64_t before = 0; before < stream; ++before) {
      const uint64_t size = directoryWord(1 + before);
      if (size != UINT32_MAX) index += (size + blockSize - 1) / blockSize;
    }
    return bytesAt(bytes, directoryWord(index) * blockSize, blockSize);
  };
  return buildIdOfPdb(bytesAt(firstBlockOf(1), 12, 16), numberAt(firstBlockOf(3), 8, 4));
}

}  // namespace

FileIdentity identityOfFile(std::string_view bytes) {
  if (bytes.starts_with("\177ELF")) return {FileFormat::Elf, buildIdOfElf(bytes)};
  if (bytes.starts_with("Microsoft C/C++ MSF 7.00")) return {FileFormat::Pdb, buildIdOfPdbFile(bytes)};
  const PeImage image(bytes, PeImage::Layout::File);
  return image.isValid() ? FileIdentity{FileFormat::Pe, image.buildId()} : FileIdentity{};
}

}  // namespace rectify::launcher
