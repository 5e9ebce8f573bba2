#include "replay/tape.h"

#include <algorithm>
#include <utility>

namespace rectify {

Tape::~Tape() {
  while (chunks_ != nullptr) ::operator delete(std::exchange(chunks_, reinterpret_cast<ChunkHeader*>(chunks_)->older));
}

void Tape::play(Recorder& recorder) const {
  for (const Entry* entry = first_; entry != nullptr; entry = entry->next) entry->play(*entry, recorder);
}

void* Tape::allocateChunk(size_t size) {
  constexpr size_t kLargestChunk = size_t{32} << 10U;
  const size_t capacity = std::max(size, nextChunkSize_);
  void* memory = ::operator new(sizeof(ChunkHeader) + capacity, std::nothrow);
  if (memory == nullptr) {
    noteOutOfMemory();
    return nullptr;
  }
  chunks_ = reinterpret_cast<std::byte*>(new (memory) ChunkHeader{chunks_});
  nextChunkSize_ = std::min(2 * nextChunkSize_, kLargestChunk);
  room_ = capacity - size;
  return chunks_ + sizeof(ChunkHeader) + room_;
}

// Only among the last few, so that taping stays linear. Keeping one twice does no harm.
bool Tape::keeps(const void* object) const {
  constexpr size_t kSearched = 16;
  const auto last = kept_.rbegin() + static_cast<ptrdiff_t>(std::min(kept_.size(), kSearched));
  return std::any_of(kept_.rbegin(), last, [&](const auto& kept) { return kept.get() == object; });
}

void Tape::keepAnother(std::shared_ptr<const void> object) {
  try {
    kept_.push_back(std::move(object));
  } catch (const std::bad_alloc&) {
    noteOutOfMemory();
  }
}

}  // namespace rectify
