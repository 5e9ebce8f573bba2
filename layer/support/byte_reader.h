#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

namespace rectify {

// Reads little-endian fields from bytes that may be damaged. Past the end, all is zero or empty.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes, uint64_t start = 0) : rest_(bytes) { take(start); }

  bool atEnd() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

  std::string_view take(uint64_t size) {
    const std::string_view taken(rest_.data(), static_cast<size_t>(std::min<uint64_t>(size, rest_.size())));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  uint64_t number(uint64_t size) {
    const std::string_view bytes = take(size);
    uint64_t value = 0;
    for (size_t i = bytes.size(); i-- > 0;) value = value << 8U | static_cast<unsigned char>(bytes[i]);
    return value;
  }

  // Up to a zero, which is passed.
  std::string_view text() {
    const std::string_view taken = take(rest_.find('\0'));
    take(1);
    return taken;
  }

 private:
  std::string_view rest_;
};

inline uint64_t numberAt(std::string_view bytes, uint64_t start, uint64_t size) {
  return ByteReader(bytes, start).number(size);
}

inline std::string_view bytesAt(std::string_view bytes, uint64_t start, uint64_t size) {
  return ByteReader(bytes, start).take(size);
}

}  // namespace rectify
