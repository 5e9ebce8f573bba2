#pragma once

namespace rectify {

// A global that is never destroyed: the host may still call Vulkan from
// another thread, or from its own destructors, while the process exits.
template <typename T>
union Immortal {
  constexpr Immortal() : value() {}
  Immortal(const Immortal&) = delete;
  Immortal& operator=(const Immortal&) = delete;
  ~Immortal() {}  // NOLINT(modernize-use-equals-default): a union's defaulted destructor would be deleted.

  T* operator->() { return &value; }

  T value;
};

}  // namespace rectify
