#pragma once

#include <new>

#include "replay/kept_objects.h"
#include "support/compiler.h"

namespace rectify {

class Recorder;

// The commands of one secondary, with all that they point to, to be made again in another command buffer. Nothing here
// throws: what goes wrong is noted, and the tape is then not whole.
class Tape {
 public:
  Tape() = default;
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;
  ~Tape();

  // `step` takes the Recorder of that other command buffer.
  template <typename Step>
  RECTIFY_ALWAYS_INLINE void add(const Step& step) {
    static_assert(std::is_trivially_destructible_v<Step>);
    struct Node : Entry {
      Step step;
    };
    void* memory = allocate(sizeof(Node));
    if (memory == nullptr) return;
    const auto play = [](const Entry& entry, Recorder& recorder) { static_cast<const Node&>(entry).step(recorder); };
    Entry* entry = new (memory) Node{{play, nullptr}, step};
    *end_ = entry;
    end_ = &entry->next;
  }

  void play(Recorder& recorder) const;

  // Null without memory.
  RECTIFY_ALWAYS_INLINE void* allocate(size_t size) {
    size = (size + kAlignment - 1) & ~(kAlignment - 1);
    if (size > room_) [[unlikely]]
      return allocateChunk(size);
    room_ -= size;
    return chunks_ + sizeof(ChunkHeader) + room_;
  }

  // Keeps it alive as long as the tape.
  template <typename T>
  void keep(const std::shared_ptr<T>& object) {
    // Looking first spares the count, which other threads write too.
    if (!keeps(object.get())) keepAnother(std::shared_ptr<const void>(object));
  }

  // `what` outlives the tape.
  void refuse(const char* what) {
    if (refused_ == nullptr) refused_ = what;
  }
  void noteOutOfMemory() { isOutOfMemory_ = true; }

  // The first thing that could not be copied, or null.
  const char* refused() const { return refused_; }
  bool isOutOfMemory() const { return isOutOfMemory_; }
  bool isWhole() const { return refused_ == nullptr && !isOutOfMemory_; }

  // The state may have changed since the last draw.
  bool hasNewState = true;

 private:
  static constexpr size_t kAlignment = 8;

  struct Entry {
    void (*play)(const Entry& entry, Recorder& recorder);
    const Entry* next;
  };

  struct alignas(kAlignment) ChunkHeader {
    std::byte* older;
  };

  void* allocateChunk(size_t size);
  bool keeps(const void* object) const;
  void keepAnother(std::shared_ptr<const void> object);

  const Entry* first_ = nullptr;
  const Entry** end_ = &first_;
  // The newest, which fills from its end.
  std::byte* chunks_ = nullptr;
  size_t room_ = 0;
  size_t nextChunkSize_ = 1024;
  std::vector<std::shared_ptr<const void>> kept_;
  const char* refused_ = nullptr;
  bool isOutOfMemory_ = false;
};

}  // namespace rectify
