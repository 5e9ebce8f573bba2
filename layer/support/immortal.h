#pragma once

namespace rectify {

// A global that is never destroyed: the host may still call Vulkan from
// another thread, or from its own destructors, while the process exits.
// For 32 bits, -O2 pads a variable to 8 bytes and -Os does not, and MinGW's linker would warn a program of each.
template <typename T>
union alignas(alignof(T) > 8 ? alignof(T) : 8) Immortal {
  constexpr Immortal() : value() {}
  Immortal(const Immortal&) = delete;
  Immortal& operator=(const Immortal&) = delete;
  ~Immortal() {}  // NOLINT(modernize-use-equals-default): a union's defaulted destructor would be deleted.

  T* operator->() { return &value; }

  T value;
};

}  // namespace rectify
