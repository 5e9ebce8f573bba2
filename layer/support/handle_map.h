#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <type_traits>
#include <vector>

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
// own key. It only has to survive changes to other keys, and does because entries never move: in place of tombstones,
// each cell has a count of the keys whose probe passes it. An outgrown table may still have readers, so it is kept;
// doubling bounds all of those to the size of the current one.
template <typename Value>
class HandleMap {
 public:
  // Gives Value{} for a key that is absent.
  [[gnu::always_inline]] Value find(uint64_t key) const noexcept {
    const Table* table = current_.load(std::memory_order_acquire);
    if (table == nullptr) return Value{};
    const Cell* cell = table->locate(key);
    return cell != nullptr ? cell->value.load(std::memory_order_relaxed) : Value{};
  }

  // Quicker than find() for a key that is present, in a map that is not empty.
  [[gnu::always_inline]] Value at(uint64_t key) const noexcept {
    const Table& table = *current_.load(std::memory_order_acquire);
    const Cell* cell = &table.cells[table.home(key)];
    while (cell->key.load(std::memory_order_relaxed) != key) [[unlikely]] {
        // Still, an absent key must not make this go round for ever.
        if (table.passingKeys[static_cast<size_t>(cell - table.cells.data())].load(std::memory_order_relaxed) == 0)
          return Value{};
        if (++cell == table.cells.data() + table.cells.size()) cell = table.cells.data();
      }
    return cell->value.load(std::memory_order_relaxed);
  }

  // Replaces the value of a key that is present. Throws std::bad_alloc, and then has changed nothing.
  void insert(uint64_t key, Value value) {
    const std::scoped_lock lock(mutex_);
    if (Cell* cell = newest_ ? newest_->locate(key) : nullptr) {
      return cell->value.store(value, std::memory_order_relaxed);
    }
    if (!newest_ || size_ >= roomIn(newest_->capacity)) grow();
    newest_->add(key, value);
    ++size_;
  }

  // Gives the value that was removed, or Value{}.
  Value erase(uint64_t key) noexcept {
    if (key == 0 || current_.load(std::memory_order_acquire) == nullptr) return Value{};
    const std::scoped_lock lock(mutex_);
    Cell* cell = newest_->locate(key);
    if (cell == nullptr) return Value{};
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
      if (const uint64_t key = cell.key.load(std::memory_order_relaxed)) {
        visit(key, cell.value.load(std::memory_order_relaxed));
      }
    }
  }

 private:
  static constexpr size_t kFirstCapacity = 64;

  // A collision costs a lookup half as much again, so tables stay sparse while that takes little memory.
  static size_t roomIn(size_t capacity) { return capacity / (capacity < 2048 ? 16 : 2); }

  struct Cell {
    std::atomic<uint64_t> key{0};
    std::atomic<Value> value{};
  };

  struct Table {
    explicit Table(size_t size) : capacity(size), mask(size - 1), cells(size), passingKeys(size) {}

    // The top bits of a Fibonacci product, which spread the evenly spaced addresses of an allocator evenly.
    size_t home(uint64_t key) const {
      return static_cast<size_t>(((key * 0x9E3779B97F4A7C15U) >> 32U) * capacity >> 32U);
    }

    [[gnu::always_inline]] Cell* locate(uint64_t key) const {
      const size_t start = home(key);
      size_t index = start;
      do {
        Cell& cell = cells[index];
        if (cell.key.load(std::memory_order_acquire) == key) [[likely]]
          return &cell;
        if (passingKeys[index].load(std::memory_order_relaxed) == 0) break;
        index = (index + 1) & mask;
      } while (index != start);
      return nullptr;
    }

    void add(uint64_t key, Value value) {
      size_t index = home(key);
      for (; cells[index].key.load(std::memory_order_relaxed) != 0; index = (index + 1) & mask) {
        passingKeys[index].fetch_add(1, std::memory_order_relaxed);
      }
      cells[index].value.store(value, std::memory_order_relaxed);
      cells[index].key.store(key, std::memory_order_release);
    }

    Value remove(uint64_t key, Cell& cell) {
      for (size_t index = home(key); &cells[index] != &cell; index = (index + 1) & mask) {
        passingKeys[index].fetch_sub(1, std::memory_order_relaxed);
      }
      cell.key.store(0, std::memory_order_release);
      // A lookup of the null handle lands on an empty cell, and must find nothing there.
      return cell.value.exchange(Value{}, std::memory_order_relaxed);
    }

    size_t capacity;
    size_t mask;
    mutable std::vector<Cell> cells;
    std::vector<std::atomic<uint32_t>> passingKeys;
    std::unique_ptr<Table> outgrown;
  };

  void grow() {
    auto table = std::make_unique<Table>(newest_ ? newest_->capacity * 2 : kFirstCapacity);
    if (newest_) {
      for (const Cell& cell : newest_->cells) {
        if (const uint64_t key = cell.key.load(std::memory_order_relaxed)) {
          table->add(key, cell.value.load(std::memory_order_relaxed));
        }
      }
    }
    table->outgrown = std::move(newest_);
    newest_ = std::move(table);
    current_.store(newest_.get(), std::memory_order_release);
  }

  std::atomic<const Table*> current_{nullptr};
  std::unique_ptr<Table> newest_;
  size_t size_ = 0;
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

  T& insert(uint64_t key, std::unique_ptr<T> object) {
    const std::unique_ptr<T> replaced = erase(key);
    map_.insert(key, object.get());
    return *object.release();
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
