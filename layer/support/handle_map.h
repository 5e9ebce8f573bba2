#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <memory>
#include <mutex>
#include <set>
#include <type_traits>
#include <vector>

#include "support/compiler.h"

namespace rectify {

// Non-dispatchable handles are pointers in a 64-bit build and integers in a 32-bit one.
template <typename Handle>
uint64_t keyOf(Handle handle) {
  if constexpr (std::is_pointer_v<Handle>) {
    return reinterpret_cast<uintptr_t>(handle);
  } else {
    return handle;
  }
}

// A hash table from handles to word-sized values, whose readers take no lock, never wait and write nothing.
//
// Vulkan forbids using an object while it is being created or destroyed, so a lookup never races with a change to its
// own key. It only has to survive changes to other keys, and does because entries never move. Each cell has a count of
// the keys whose probe passes it, and is a tombstone only while that is not 0. An outgrown table may still have
// readers, so it is kept; doubling bounds all of those to the size of the current one.
template <typename Value>
class HandleMap {
 public:
  // Gives `absent` for a key that is, as 0 always is.
  RECTIFY_ALWAYS_INLINE Value find(uint64_t key, Value absent = {}) const noexcept {
    const Table* table = current_.load(std::memory_order_acquire);
    if (table == nullptr) return absent;
    for (const Cell* cell = table->home(key); cell != nullptr; cell = table->after(cell)) {
      const uint64_t held = cell->key.load(std::memory_order_acquire);
      // Before the comparison, or the null handle would find a cell that another thread is filling.
      if (held == kFree) break;
      if (held == key) [[likely]]
        return cell->value.load(std::memory_order_relaxed);
    }
    return absent;
  }

  // Quicker than find(), for a key that is nearly always present, in a map that has had reserve() or a key. Gives
  // the place of its value, or null.
  RECTIFY_ALWAYS_INLINE const std::atomic<Value>* at(uint64_t key) const noexcept {
    const Table& table = *current_.load(std::memory_order_acquire);
    const Cell* cell = table.home(key);
    while (cell->key.load(std::memory_order_relaxed) != key) [[unlikely]] {
        if (cell = table.after(cell); cell == nullptr) return nullptr;
      }
    return &cell->value;
  }

  void reserve() {
    const std::scoped_lock lock(mutex_);
    if (!newest_) grow();
  }

  // Replaces the value of a key that is present. Throws std::bad_alloc, and then has changed nothing.
  void insert(uint64_t key, Value value) {
    const std::scoped_lock lock(mutex_);
    if (Cell* cell = newest_ ? newest_->locate(key) : nullptr) {
      return cell->value.store(value, std::memory_order_relaxed);
    }
    add(key, value);
  }

  // For a new object. Without privateData a driver may give equal objects one handle: then the first one's value holds,
  // the result is false, and the key stays until it has been erased once for each.
  bool share(uint64_t key, Value value) {
    const std::scoped_lock lock(mutex_);
    if (newest_ && newest_->locate(key) != nullptr) {
      if (!sharers_) sharers_ = std::make_unique<std::multiset<uint64_t>>();
      sharers_->insert(key);
      return false;
    }
    add(key, value);
    return true;
  }

  // Gives the value that was removed, or Value{}.
  Value erase(uint64_t key) noexcept {
    if (key == 0 || current_.load(std::memory_order_acquire) == nullptr) return Value{};
    const std::scoped_lock lock(mutex_);
    Cell* cell = newest_->locate(key);
    if (cell == nullptr) return Value{};
    if (sharers_ && sharers_->contains(key)) {
      sharers_->erase(sharers_->find(key));
      return Value{};
    }
    --size_;
    return newest_->remove(key, *cell);
  }

  // For a key that is present. Unlike insert(), this cannot fail.
  void changeKey(uint64_t from, uint64_t to) noexcept {
    const std::scoped_lock lock(mutex_);
    newest_->add(to, newest_->remove(from, *newest_->locate(from)));
  }

  template <typename Visit>
  void forEach(Visit visit) const {
    const std::scoped_lock lock(mutex_);
    if (!newest_) return;
    for (const Cell& cell : newest_->cells) {
      if (cell.isOccupied()) visit(cell.key.load(), cell.value.load());
    }
  }

 private:
  static constexpr size_t kFirstCapacity = 64;
  static constexpr uint64_t kFree = 0;
  static constexpr uint64_t kTombstone = UINT64_MAX;

  // A collision costs a lookup half as much again, so tables stay sparse while that takes little memory.
  static size_t roomIn(size_t capacity) { return capacity / (capacity < 2048 ? 16 : 2); }

  struct alignas(16) Cell {
    bool isOccupied() const { return key.load() != kFree && key.load() != kTombstone; }

    std::atomic<uint64_t> key{kFree};
    std::atomic<Value> value{};
  };

  struct Table {
    // Fibonacci hashing, which spreads the evenly spaced addresses of an allocator evenly. The product is taken in a
    // word that ends 32 bits above the index, so that the shift is the same for every size.
    explicit Table(size_t size)
        : multiplier(0x9E3779B97F4A7C15U >> ((32 - std::countr_zero(size)) & 31) | 1U),
          indexMask(size - 1),
          cells(size),
          passingKeys(size) {}

    RECTIFY_ALWAYS_INLINE Cell* home(uint64_t key) const {
      return &cells[static_cast<size_t>(key * multiplier >> 32U) & indexMask];
    }

    std::atomic<uint32_t>& passing(const Cell* cell) const {
      return passingKeys[static_cast<size_t>(cell - cells.data())];
    }
    Cell* next(const Cell* cell) const { return cell != &cells.back() ? const_cast<Cell*>(cell) + 1 : cells.data(); }
    // Null if no probe goes on from this cell.
    Cell* after(const Cell* cell) const {
      return passing(cell).load(std::memory_order_relaxed) != 0 ? next(cell) : nullptr;
    }

    Cell* locate(uint64_t key) const {
      Cell* cell = home(key);
      for (size_t probes = 0; cell != nullptr && probes < cells.size(); ++probes, cell = after(cell)) {
        if (cell->key.load(std::memory_order_relaxed) == key) return cell;
      }
      return nullptr;
    }

    void add(uint64_t key, Value value) {
      Cell* cell = home(key);
      for (; cell->isOccupied(); cell = next(cell)) ++passing(cell);
      cell->value.store(value, std::memory_order_relaxed);
      cell->key.store(key, std::memory_order_release);
    }

    Value remove(uint64_t key, Cell& removed) {
      for (Cell* cell = home(key); cell != &removed; cell = next(cell)) {
        if (--passing(cell) == 0 && cell->key.load() == kTombstone) cell->key.store(kFree);
      }
      removed.key.store(passing(&removed) != 0 ? kTombstone : kFree);
      return removed.value.load(std::memory_order_relaxed);
    }

    uint64_t multiplier;
    size_t indexMask;
    mutable std::vector<Cell> cells;
    mutable std::vector<std::atomic<uint32_t>> passingKeys;
    std::unique_ptr<Table> outgrown;
  };

  void add(uint64_t key, Value value) {
    if (!newest_ || size_ >= roomIn(newest_->cells.size())) grow();
    newest_->add(key, value);
    ++size_;
  }

  void grow() {
    auto table = std::make_unique<Table>(newest_ ? newest_->cells.size() * 2 : kFirstCapacity);
    if (newest_) {
      for (const Cell& cell : newest_->cells) {
        if (cell.isOccupied()) table->add(cell.key.load(), cell.value.load());
      }
    }
    table->outgrown = std::move(newest_);
    newest_ = std::move(table);
    current_.store(newest_.get(), std::memory_order_release);
  }

  std::atomic<const Table*> current_{nullptr};
  std::unique_ptr<Table> newest_;
  size_t size_ = 0;
  // A key for each object past the first that has it. Made when needed, so that a global map needs no constructor.
  std::unique_ptr<std::multiset<uint64_t>> sharers_;
  mutable std::mutex mutex_;
};

// A HandleMap that owns what it points to.
template <typename T>
class ObjectMap {
 public:
  ObjectMap() = default;
  ObjectMap(const ObjectMap&) = delete;
  ObjectMap& operator=(const ObjectMap&) = delete;
  ~ObjectMap() {
    map_.forEach([](uint64_t, T* object) { delete object; });
  }

  T* find(uint64_t key) const noexcept { return map_.find(key); }

  // None is removed meanwhile.
  template <typename Visit>
  void forEach(Visit visit) const {
    map_.forEach(visit);
  }

  // Removes one that `matches`, if there is any.
  template <typename Matches>
  std::unique_ptr<T> take(Matches matches) noexcept {
    uint64_t found = 0;
    map_.forEach([&](uint64_t key, const T* object) { found = matches(key, *object) ? key : found; });
    return erase(found);
  }

  T& insert(uint64_t key, std::unique_ptr<T> object) {
    const std::unique_ptr<T> replaced = erase(key);
    map_.insert(key, object.get());
    return *object.release();
  }

  void share(uint64_t key, std::unique_ptr<T> object) {
    if (map_.share(key, object.get())) static_cast<void>(object.release());
  }

  void changeKey(uint64_t from, uint64_t to) noexcept {
    erase(to);
    map_.changeKey(from, to);
  }

  std::unique_ptr<T> erase(uint64_t key) noexcept {
    return std::unique_ptr<T>(find(key) != nullptr ? map_.erase(key) : nullptr);
  }

 private:
  HandleMap<T*> map_;
};

}  // namespace rectify
