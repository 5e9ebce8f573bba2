#pragma once

#include <windows.h>

#include <memory>
#include <string>

namespace rectify::launcher::os {

struct HandleCloser {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

// Null on failure, whichever way the function marks it.
inline Handle owned(HANDLE handle) {
  return Handle(handle != INVALID_HANDLE_VALUE ? handle : nullptr);  // NOLINT(performance-no-int-to-ptr)
}

// In the temporary folder, with a name that only this process uses.
std::string newTemporaryPath(const char* extension);

// Through void*, since no function type converts to another without a warning.
template <typename Function>
Function exportOf(HMODULE module, const char* name) {
  return reinterpret_cast<Function>(reinterpret_cast<void*>(GetProcAddress(module, name)));
}

}  // namespace rectify::launcher::os
